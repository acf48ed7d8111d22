import type { Accessor } from '../../api/index.js';
import { registerObject } from '../../profiler/hooks.js';
import { splitSubscript } from '../../support/subscripts.js';
import { call, refusal } from '../core/call.js';
import { show } from '../core/show.js';

/** What brackets give: a plain value or a Selection. Which one depends on the rank, which no type knows. */
// biome-ignore lint/suspicious/noExplicitAny: `x[i][j] = v` could not be written with any other type
export type Bracketed = any;

export interface BracketActions<Self> {
  read(self: Self, accessors: Accessor[]): unknown;
  write(self: Self, accessors: Accessor[], value: Bracketed): void;
  /** Shortcuts for one plain index. They never throw: undefined or false leaves the call to the two above. */
  readIndex?(self: Self, index: number): unknown;
  writeIndex?(self: Self, index: number, value: unknown): boolean;
}

type Subscript = number | string;

interface Brackets<Self> {
  get(self: Self, subscript: Subscript): unknown;
  set(self: Self, subscript: Subscript, value: unknown): void;
}

/** Keys that can only have been meant as accessors, including what a slip in arithmetic turns an index into. */
const ACCESSOR_KEY = /^\s*[-+\d:[,.]|^(?:NaN|Infinity|undefined|null|true|false|)$/;
const INTEGER = /^\s*[-+]?\d+\s*$/;

function parseIndex(text: string): number {
  if (!INTEGER.test(text))
    throw refusal(`${show(text.trim())} is not an index, a slice or a list of indices.`);
  return Number(text);
}

function parse(key: string): Accessor[] {
  return splitSubscript(key).map((part) => {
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

/** A key as an index, as text to parse, or undefined if it is an ordinary property's. */
function subscriptOf(key: string | symbol): Subscript | undefined {
  if (typeof key !== 'string') return undefined;
  const index = plainIndex(key);
  if (index >= 0) return index;
  return ACCESSOR_KEY.test(key) ? key : undefined;
}

function bracketsOf<Self>(
  name: string,
  { read, write, readIndex, writeIndex }: BracketActions<Self>,
): Brackets<Self> {
  const label = `${name}[]`;
  const accessors = (subscript: Subscript): Accessor[] =>
    typeof subscript === 'number' ? [subscript] : parse(subscript);
  const readChecked = (self: Self, subscript: Subscript): unknown =>
    call(label, () => read(self, accessors(subscript)));
  const writeChecked = (self: Self, subscript: Subscript, value: unknown): void =>
    call(label, () => write(self, accessors(subscript), value));
  const brackets: Brackets<Self> = {
    get: (self, subscript) =>
      (typeof subscript === 'number' ? readIndex?.(self, subscript) : undefined) ??
      readChecked(self, subscript),
    set(self, subscript, value) {
      if (typeof subscript !== 'number' || !writeIndex?.(self, subscript, value))
        writeChecked(self, subscript, value);
    },
  };
  registerObject(label, brackets);
  return brackets;
}

/**
 * The traps of a Proxy around one object. V8 writes through that twice as fast as through a Proxy among the
 * prototypes, but its methods meet the traps too and cannot have private fields.
 */
export function bracketTraps<Self extends object>(
  name: string,
  actions: BracketActions<Self>,
): ProxyHandler<Self> {
  const brackets = bracketsOf(name, actions);
  return {
    get(self, key) {
      const subscript = subscriptOf(key);
      return subscript === undefined ? Reflect.get(self, key) : brackets.get(self, subscript);
    },
    set(self, key, value) {
      const subscript = subscriptOf(key);
      if (subscript === undefined) return Reflect.set(self, key, value);
      brackets.set(self, subscript, value);
      return true;
    },
  };
}

/** An index below this gets a getter and a setter at its first use, which V8 reaches sooner than a Proxy. */
const OWN_INDICES = 4096;

/** The Proxy goes at the far end of the prototype chain, so methods and fields are found without meeting it. */
export function addBrackets<Self extends object>(
  name: string,
  prototype: Self,
  actions: BracketActions<Self>,
): void {
  const brackets = bracketsOf(name, actions);
  const remembered = (subscript: Subscript): Subscript => {
    if (typeof subscript === 'string' || subscript >= OWN_INDICES) return subscript;
    Reflect.defineProperty(prototype, subscript, {
      get(this: Self) {
        return brackets.get(this, subscript);
      },
      set(this: Self, value: unknown) {
        brackets.set(this, subscript, value);
      },
    });
    return subscript;
  };
  const traps: ProxyHandler<object> = {
    get(target, key, self) {
      const subscript = subscriptOf(key);
      return subscript === undefined
        ? Reflect.get(target, key, self)
        : brackets.get(self, remembered(subscript));
    },
    set(target, key, value, self) {
      const subscript = subscriptOf(key);
      if (subscript === undefined) return Reflect.set(target, key, value, self);
      brackets.set(self, remembered(subscript), value);
      return true;
    },
  };
  Object.setPrototypeOf(prototype, new Proxy({}, traps));
}
