// An argument is honoured or refused. JavaScript itself drops those that a function does not name.
import { type Refusal, refusalOf } from './refusal.js';

/** Whether the list ends as map, forEach and their kin end it: an item, its key and the collection. */
function isCallback(args: readonly unknown[]): boolean {
  if (args.length < 3) return false;
  const [item, key, collection] = args.slice(-3);
  if (collection instanceof Map || collection instanceof Set) return collection.has(key);
  const isList = Array.isArray(collection) || ArrayBuffer.isView(collection);
  return isList && typeof key === 'number' && Object.is(Reflect.get(collection, key), item);
}

function tooMany(call: string, most: number, given: number): Error {
  const wanted = most === 0 ? 'no arguments' : `at most ${most} argument${most === 1 ? '' : 's'}`;
  return refusalOf(call)(`takes ${wanted}, and was given ${given}.`);
}

/** An undefined argument asks for nothing. */
const countGiven = (args: readonly unknown[]): number => args.findLastIndex((arg) => arg !== undefined) + 1;

export function checkCount(call: string, most: number, args: readonly unknown[]): void {
  if (args.length > most && countGiven(args) > most && !isCallback(args))
    throw tooMany(call, most, countGiven(args));
}

/** For a constructor, which names what follows its last parameter `...surplus: []`. */
export function checkSurplus(call: string, most: number, surplus: readonly unknown[]): void {
  if (surplus.length > 0 && countGiven(surplus) > 0) throw tooMany(call, most, most + countGiven(surplus));
}

/** Array.from(list, Tensor.from_storage) passes an index and no collection, and no receiver either. */
export function checkCall(call: string, most: number, receiver: unknown, ...args: unknown[]): void {
  if (receiver !== undefined || args.length !== 2 || !Number.isInteger(args[1])) checkCount(call, most, args);
}

export function limited<Args extends unknown[], Result>(
  call: string,
  most: number,
  body: (...args: Args) => Result,
): (...args: Args) => Result {
  return function (this: unknown, ...args) {
    // While the arguments are only ever spread, V8 makes no array of them.
    if (args.length > most) checkCall(call, most, this, ...args);
    return body.call(this, ...args);
  };
}

/**
 * How many arguments a class's methods take, for those with a default or a rest parameter, at which a function's
 * `length` stops. Infinity leaves a method to check for itself.
 */
export type Counts = Readonly<Record<string, number>>;

export function mostArguments(counts: Counts, key: string, method: { readonly length: number }): number {
  // JSON.stringify passes toJSON a key.
  if (key === 'toJSON') return Infinity;
  return Object.hasOwn(counts, key) ? counts[key] : method.length;
}

/** Has each of a class's methods, static ones too, refuse surplus arguments. */
export function limitArguments(
  name: string,
  type: { readonly prototype: object },
  counts: Counts = {},
): void {
  for (const holder of [type.prototype, type]) {
    for (const [key, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof method !== 'function' || key === 'constructor') continue;
      const most = mostArguments(counts, key, method);
      if (most < Infinity)
        Object.defineProperty(holder, key, { value: limited(`${name}.${key}`, most, method) });
    }
  }
}

/** A list as one argument, or spread over all of them as in Cytnx's `reshape(3, 2)`. */
export type Listed = [list: readonly number[]] | number[];

const isSpread = (args: Listed): args is number[] => typeof args[0] === 'number';

/** The caller checks the items. */
export function listOf(call: string, args: Listed): readonly number[] {
  if (isSpread(args)) return args;
  if (args.length > 1) checkCount(call, 1, args);
  return args[0];
}

/** A length stands for a shape of one axis, as in Cytnx's `zeros(3)`. */
export const shapeFrom = (shape: number | readonly number[]): readonly number[] =>
  typeof shape === 'number' ? [shape] : shape;

/** The start and the end. With no end, the first argument is a count, as in Cytnx's `arange(6)`. */
export function rangeFrom<Bound extends number | bigint>(
  first: Bound,
  end: Bound | undefined,
  refusal: Refusal,
): [Bound | 0, Bound] {
  if (end !== undefined) return [first, end];
  if (typeof first !== 'bigint' && !Number.isInteger(first))
    throw refusal('takes a start and an end, or a whole number alone.');
  return [0, first];
}

/** Refuses what is no object of options, and keys that would go unread. */
export function checkOptions(options: unknown, known: readonly string[], refusal: Refusal): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw refusal(`the options must be an object with any of ${known.join(', ')}.`);
  for (const key of Object.keys(options)) {
    if (!known.includes(key) && Reflect.get(options, key) !== undefined)
      throw refusal(`there is no option ${JSON.stringify(key)}. The options are ${known.join(', ')}.`);
  }
}
