// A user's module as a subject. It may hold any part of a design, and what it lacks is unsupported.
import { register } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Design } from '../../api/index.js';
import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';
import type { CallRecord } from '../calls/record.js';
import { dtypeNames, isDtypeName } from '../program/dtypes.js';
import { isTypedNumber } from '../program/types.js';
import { DesignSession } from './design-session.js';
import { type LocalSubject, localSubject, type Subject, Unsupported } from './subject.js';

let loadsTypeScript = false;

export async function importModule(path: string, name: string): Promise<object> {
  if (/\.(m?ts|tsx)$/.test(path) && !loadsTypeScript) {
    register('./typescript-hooks.js', import.meta.url);
    loadsTypeScript = true;
  }
  return import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new UsageError(`${name} cannot be loaded: ${messageOf(error)}`);
  });
}

const makers = ['Scalar', 'Storage', 'Tensor', 'zeros', 'ones', 'eye', 'arange'];
const wholeDesign = ['Type', 'Device', ...makers, 'Scope'];

const missingIn = (exports: object): string[] => wholeDesign.filter((name) => !(name in exports));
const isDesign = (exports: object): exports is Design => missingIn(exports).length === 0;

/** The module's own exports, or its default if that has more of a design. */
function exportsOf(module: object): object {
  const fallback = 'default' in module ? module.default : undefined;
  const isObject = typeof fallback === 'object' && fallback !== null;
  return isObject && missingIn(fallback).length < missingIn(module).length ? fallback : module;
}

function notADesign(name: string, exports: object, advice = ''): UsageError {
  return new UsageError(
    `${name} is not a design: it does not export ${missingIn(exports).join(', ')}.${advice}`,
  );
}

/** For a module that must be a whole design, as a step of the migration must. */
export function designIn(module: object, name: string): Design {
  const exports = exportsOf(module);
  if (isDesign(exports)) return exports;
  throw notADesign(name, exports);
}

const defaults = {
  Type: Object.fromEntries(['Void', ...dtypeNames].map((name, id) => [name, id])),
  Device: { cpu: -1 },
  Scope: class {
    keep = <T>(variable: T): T => variable;
    [Symbol.dispose](): void {}
  },
};

function completed(exports: object, name: string): Design {
  if (isDesign(exports)) return exports;
  if (!makers.some((maker) => maker in exports))
    throw notADesign(name, exports, ' One class or function that makes a variable is enough to start with.');
  const design = Object.create(exports);
  for (const [key, value] of Object.entries(defaults))
    if (!(key in exports)) Object.defineProperty(design, key, { value });
  for (const maker of makers.filter((key) => !(key in exports))) {
    const get = (): never => {
      throw new Unsupported(`The module has no ${maker}.`);
    };
    Object.defineProperty(design, maker, { get });
  }
  return design;
}

const harness = new URL('../../', import.meta.url);
const callers = ['parity/calls/', 'unitensor/', 'linalg/'].map((folder) => new URL(folder, harness).pathname);

class ModuleSession extends DesignSession {
  // A call that is not there is a lack if the harness made it, and a slip if the module did.
  protected override readonly framesKept = 1;

  protected override lacks(thrown: unknown): boolean {
    if (super.lacks(thrown)) return true;
    if (!(thrown instanceof TypeError && /is not a (function|constructor)$/.test(thrown.message)))
      return false;
    const frame = thrown.stack?.split('\n').at(-1) ?? '';
    // There the module has given something that is no Scalar.
    if (frame.includes('calls/results.')) return false;
    return callers.some((folder) => frame.includes(folder) || frame.includes(decodeURI(folder)));
  }

  protected override checkSupport(
    record: CallRecord,
    target: object | undefined,
    args: readonly unknown[],
  ): void {
    if (/^(set_)?index$/.test(record.name) && Reflect.get(target ?? {}, 0) === undefined)
      throw new Unsupported('The module has no brackets.');
    for (const argument of args) {
      const dtype = isTypedNumber(argument) ? argument.dtype : argument;
      if (isDtypeName(dtype) && this.design.Type[dtype] === undefined)
        throw new Unsupported(`The module has no Type.${dtype}.`);
    }
  }
}

export function moduleSubject(module: object, about: Pick<Subject, 'name' | 'resolves'>): LocalSubject {
  const design = completed(exportsOf(module), about.name);
  return localSubject(about, () => new ModuleSession(design, design.Device.cpu));
}
