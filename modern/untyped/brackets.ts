import type { Accessor } from '../../api/index.js';
import { registerObject } from '../../profiler/hooks.js';
import { call, refusal } from '../core/call.js';
import { show } from '../core/show.js';

/** What brackets give: a plain value or a Selection. Which one depends on the rank, which no type knows. */
// biome-ignore lint/suspicious/noExplicitAny: `x[i][j] = v` could not be written with any other type
export type Bracketed = any;

export interface BracketActions<Self> {
  read(self: Self, accessors: Accessor[]): unknown;
  write(self: Self, accessors: Accessor[], value: Bracketed): void;
}

/** Keys that can only have been meant as accessors, including what a slip in arithmetic turns an index into. */
const ACCESSOR_KEY = /^\s*[-+\d:[,]|^(?:NaN|Infinity|undefined|null)$/;
const INTEGER = /^\s*[-+]?\d+\s*$/;

function parseIndex(text: string): number {
  if (!INTEGER.test(text))
    throw refusal(`${show(text.trim())} is not an index, a slice or a list of indices.`);
  return Number(text);
}

function parse(key: string): Accessor[] {
  return key.split(/,(?![^[]*\])/).map((part) => {
    const list = /^\s*\[(.*)\]\s*$/.exec(part);
    if (list) return list[1].split(',').map(parseIndex);
    return part.includes(':') ? part.trim() : parseIndex(part);
  });
}

/** The value of a key of up to nine digits alone, which nearly every key is, or else -1. */
function plainIndex(key: string): number {
  let index = key.length > 0 && key.length < 10 ? 0 : -1;
  for (let place = 0; index >= 0 && place < key.length; place++) {
    const digit = key.charCodeAt(place) - 48;
    index = digit >= 0 && digit <= 9 ? index * 10 + digit : -1;
  }
  return index;
}

/** The Proxy goes at the far end of the prototype chain, so methods and fields are found without meeting it. */
export function addBrackets<Self extends object>(
  name: string,
  prototype: Self,
  actions: BracketActions<Self>,
): void {
  const label = `${name}[]`;
  const handler: ProxyHandler<object> = {
    get(target, key, self) {
      if (typeof key === 'string') {
        const index = plainIndex(key);
        if (index >= 0 || ACCESSOR_KEY.test(key)) {
          return call(label, () => actions.read(self, index >= 0 ? [index] : parse(key)));
        }
      }
      return Reflect.get(target, key, self);
    },
    set(target, key, value, self) {
      if (typeof key === 'string') {
        const index = plainIndex(key);
        if (index >= 0 || ACCESSOR_KEY.test(key)) {
          call(label, () => actions.write(self, index >= 0 ? [index] : parse(key), value));
          return true;
        }
      }
      return Reflect.set(target, key, value, self);
    },
  };
  registerObject(label, handler);
  Object.setPrototypeOf(prototype, new Proxy({}, handler));
}
