import type * as api from '../../api/index.js';
import { limitArguments } from '../../support/arguments.js';
import { Holding, held } from './holding.js';
import { closeFrame, extend, type Frame, leaseOf, openFrame } from './lifetime.js';

/** Fields under symbols count too: that is where a Selection keeps its tensor. */
function membersOf(value: object): Iterable<unknown> {
  if (value instanceof Set) return value;
  if (value instanceof Map) return [...value.keys(), ...value.values()];
  const hidden = Object.getOwnPropertySymbols(value).map((key): unknown => Reflect.get(value, key));
  return [...Object.values(value), ...hidden];
}

function handOn(variable: unknown, frame: Frame): void {
  // A Set's loop also meets what is added on the way, so no chain of objects is too deep.
  const found = new Set([variable]);
  for (const value of found) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    const lease = leaseOf(value);
    if (lease) extend(lease, frame);
    else if (held in value && value[held] instanceof Holding) value[held].handTo(frame);
    else for (const member of membersOf(value)) if (typeof member === 'object') found.add(member);
  }
}

/**
 * `using scope = new Scope()` frees, when the block ends, the device memory of the variables made inside it.
 * Memory that an outer or a kept variable shows survives. CPU memory is left to the garbage collector.
 */
export class Scope implements api.Scope {
  readonly #frame = openFrame();

  /** Hands a variable or a selection on to the enclosing scope, or all those in an array, a Map, a Set or an object's fields. */
  keep<T extends object>(variable: T): T {
    handOn(variable, this.#frame.parent ?? this.#frame);
    return variable;
  }

  [Symbol.dispose](): void {
    closeFrame(this.#frame);
  }
}

limitArguments('Scope', Scope);
