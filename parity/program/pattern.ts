// Long lists of values, in a form short enough to print, save and shrink. See docs/protocol.md.
import type { Value } from '../../api/index.js';
import { type DtypeName, facts, isSingle } from './dtypes.js';
import { decode, isValueOf } from './encoding.js';
import type { Encoded, Pattern } from './types.js';

/** A list of at most so many values is written out. */
export const longestList = 24;
export const longestPattern = 2 ** 21;

// Squares modulo a prime do not repeat at any stride that code would use, and take one line in any language.
const [factor, prime] = [997, 1_000_003];

export const isPattern = (argument: unknown): argument is Pattern =>
  typeof argument === 'object' && argument !== null && 'span' in argument;

const isWide = (dtype: DtypeName): boolean => dtype === 'Int64' || dtype === 'Uint64';

/** The value that the pattern has for each k from 0 up to its span. */
export function ladderOf({ dtype, first, step, span }: Pattern): (k: number) => Value {
  if (dtype === 'Bool') return (k) => k === 0;
  if (isWide(dtype)) {
    const [start, stride] = [BigInt(first), BigInt(step)];
    return (k) => start + stride * BigInt(k);
  }
  const [start, stride] = [Number(first), Number(step)];
  if (facts[dtype].kind !== 'complex') return (k) => start + stride * k;
  return (k) => ({ re: start + stride * k, im: start + stride * ((5 * k + 1) % span) });
}

function rounded(value: Value, dtype: DtypeName): Value {
  if (!isSingle(dtype)) return value;
  return typeof value === 'object'
    ? { re: Math.fround(value.re), im: Math.fround(value.im) }
    : Math.fround(Number(value));
}

/** Equal elements are one object, which spares the garbage collector. */
function expanded(pattern: Pattern): Value[] {
  const { dtype, count, seed, span, except = [] } = pattern;
  const ladder = ladderOf(pattern);
  const rungs = Array.from({ length: span }, (_, k) => rounded(ladder(k), dtype));
  const values = new Array<Value>(count);
  // By differences, which stay small integers.
  let square = ((factor * seed * seed) % prime) | 0;
  let rise = ((factor * (2 * seed + 1)) % prime) | 0;
  for (let i = 0; i < count; i++) {
    values[i] = rungs[square % span];
    square += rise;
    if (square >= prime) square -= prime;
    rise += 2 * factor;
    if (rise >= prime) rise -= prime;
  }
  for (const [index, value] of except)
    values[index < 0 ? index + count : index] = rounded(decode(dtype, value), dtype);
  return values;
}

// The reference and each subject in this process ask for the same few in turn.
const recent = new Map<Pattern, readonly Value[]>();

export function valuesOf(pattern: Pattern): Value[] {
  const values = recent.get(pattern) ?? expanded(pattern);
  recent.set(pattern, values);
  if (recent.size > 4) recent.delete([...recent.keys()][0]);
  return values.slice();
}

/** An expression that gives the same values. */
export function patternCode(pattern: Pattern, valueCode: (value: Encoded) => string): string {
  const { dtype, count, seed, span, first, step, except = [] } = pattern;
  const rung = (k: string): string =>
    isWide(dtype) ? `${first}n + ${step}n * BigInt(${k})` : `${first} + ${step} * ${k}`;
  const complex = `({ re: ${rung('k')}, im: ${rung(`((5 * k + 1) % ${span})`)} })`;
  const value = dtype === 'Bool' ? 'k === 0' : facts[dtype].kind === 'complex' ? complex : rung('k');
  return [
    `Array.from({ length: ${count} }, (_, i) => ${factor} * (i + ${seed}) ** 2 % ${prime} % ${span})`,
    `map((k) => ${value})`,
    ...except.map(([index, other]) => `with(${index}, ${valueCode(other)})`),
  ].join('.');
}

/** What is wrong with a pattern whose keys each have the right type, if anything. */
export function flawIn({ dtype, count, span, first, step, except = [] }: Pattern): string | undefined {
  const real = dtype === 'Bool' ? 'Int16' : facts[dtype].kind === 'complex' ? 'Double' : dtype;
  if (![first, step].every((part) => isValueOf(real, part) && Number.isFinite(Number(part))))
    return `first and step must be finite values of dtype ${real}`;
  const last = isWide(real)
    ? String(BigInt(first) + BigInt(step) * BigInt(span - 1))
    : Number(first) + Number(step) * (span - 1);
  if (!isValueOf(real, last)) return `the pattern reaches ${last}, which is not a value of dtype ${real}`;
  const stray = except.find(([index, value]) => index < -count || index >= count || !isValueOf(dtype, value));
  return stray && `${JSON.stringify(stray)} is not an index below ${count} with a value of dtype ${dtype}`;
}
