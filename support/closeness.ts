// Whether two tensors hold the same values, or nearly. Dtypes, layouts and devices do not count.
import type { Complex, Value } from '../api/index.js';
import { checkOptions } from './arguments.js';
import type { Refusal } from './refusal.js';
import { sizeOf } from './value-limits.js';

/** As in NumPy, `a` is close to `b` if |a - b| <= atol + rtol |b|. */
export interface Tolerance {
  /** By default 1e-5. */
  readonly rtol?: number;
  /** By default 1e-8. */
  readonly atol?: number;
  /** Whether NaN is close to NaN. By default it is not. */
  readonly equalNan?: boolean;
}

export interface Elements {
  readonly shape: readonly number[];
  /** By its place in row-major order. */
  at(index: number): Value;
}

type Match = (mine: Value, theirs: Value) => boolean;

const realPart = (value: Value): number | bigint =>
  typeof value === 'object' ? value.re : typeof value === 'boolean' ? Number(value) : value;
const imagPart = (value: Value): number => (typeof value === 'object' ? value.im : 0);
const asComplex = (value: Value): Complex => ({ re: Number(realPart(value)), im: imagPart(value) });
const isWhole = (value: Value): boolean =>
  typeof value === 'bigint' || (typeof value === 'number' && Number.isInteger(value));

/** A bigint and a number compare by their true values under <= and >=. */
export function sameValue(mine: Value, theirs: Value): boolean {
  const [left, right] = [realPart(mine), realPart(theirs)];
  return left <= right && left >= right && imagPart(mine) === imagPart(theirs);
}

export function closeValue(tolerance: Tolerance = {}, refusal: Refusal): Match {
  checkOptions(tolerance, ['rtol', 'atol', 'equalNan'], refusal);
  const { rtol = 1e-5, atol = 1e-8, equalNan = false } = tolerance;
  if (![rtol, atol].every((bound) => Number.isFinite(bound) && bound >= 0))
    throw refusal('rtol and atol must be finite numbers of at least 0.');
  if (typeof equalNan !== 'boolean') throw refusal('equalNan must be true or false.');
  const hasNaN = ({ re, im }: Complex): boolean => Number.isNaN(re) || Number.isNaN(im);
  return (mine, theirs) => {
    if (sameValue(mine, theirs)) return true;
    const [a, b] = [asComplex(mine), asComplex(theirs)];
    if (hasNaN(a) || hasNaN(b)) return equalNan && hasNaN(a) && hasNaN(b);
    // As doubles, two 64-bit integers that differ may be one number.
    const exact =
      (typeof mine === 'bigint' || typeof theirs === 'bigint') && isWhole(mine) && isWhole(theirs);
    const gap = exact ? Number(BigInt(realPart(mine)) - BigInt(realPart(theirs))) : a.re - b.re;
    const distance = Math.hypot(gap, a.im - b.im);
    return distance < Infinity && distance <= atol + Math.hypot(rtol * b.re, rtol * b.im);
  };
}

/** False for two shapes: nothing is broadcast. */
export function allMatch(mine: Elements, theirs: Elements, match: Match): boolean {
  if (String(mine.shape) !== String(theirs.shape)) return false;
  const size = sizeOf(mine.shape);
  for (let index = 0; index < size; index++) if (!match(mine.at(index), theirs.at(index))) return false;
  return true;
}
