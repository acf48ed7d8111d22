// A long sum of rounded terms has many right answers. One whose every partial sum is a float has just one, in
// whatever order it is added, so long sums are judged where that holds.
import type { Value } from '../../api/index.js';
import { type DtypeName, facts, isComplex, isFloating, isSingle } from '../program/dtypes.js';
import { castAll, imaginaryPart, realPart, toInteger } from './numbers.js';

/** How coarse some values are: each part is a whole number of grains, and at most `most` of them. */
interface Grain {
  readonly most: number;
  readonly grain: number;
}

/** Far from overflow and underflow, also when squared in single precision. */
const [finest, coarsest] = [2 ** -50, 2 ** 20];

function grainOf(values: readonly Value[]): Grain {
  let [grain, largest] = [coarsest, 0];
  for (const value of values) {
    const re = realPart(value);
    const im = imaginaryPart(value);
    largest = Math.max(largest, Math.abs(re), Math.abs(im));
    while (!Number.isInteger(re / grain) || !Number.isInteger(im / grain)) {
      grain /= 2;
      if (grain < finest) return { most: Infinity, grain };
    }
  }
  return { most: largest / grain, grain };
}

const wholeNumbersIn = (dtype: DtypeName): number => 2 ** (isSingle(dtype) ? 24 : 53);

/** Whether any `length` of these values add up without rounding. */
export const addsExactly = (values: readonly Value[], length: number, dtype: DtypeName): boolean =>
  grainOf(values).most * length <= wholeNumbersIn(dtype);

/** The same for products of one value from each list. It leaves room for a complex product in three multiplications. */
export function multipliesExactly(
  left: readonly Value[],
  right: readonly Value[],
  length: number,
  dtype: DtypeName,
): boolean {
  if (!isFloating(dtype)) return true;
  return (
    grainOf(left).most * grainOf(right).most * length * (isComplex(dtype) ? 4 : 1) <= wholeNumbersIn(dtype)
  );
}

/** Whether the squares of all parts add up without rounding. */
export function squaresExactly(values: readonly Value[], dtype: DtypeName): boolean {
  const { most, grain } = grainOf(values);
  let total = 0;
  for (const value of values) total += realPart(value) ** 2 + imaginaryPart(value) ** 2;
  return most < Infinity && total / grain ** 2 <= wholeNumbersIn(dtype);
}

function realDots(left: Float64Array, right: Float64Array, length: number): Float64Array {
  const dots = new Float64Array((left.length / length) * (right.length / length));
  let next = 0;
  for (let row = 0; row < left.length; row += length) {
    for (let column = 0; column < right.length; column += length) {
      let total = 0;
      for (let i = 0; i < length; i++) total += left[row + i] * right[column + i];
      dots[next++] = total;
    }
  }
  return dots;
}

/** Modulo 2^32, which is all that a narrow dtype keeps. */
function narrowDots(left: Int32Array, right: Int32Array, length: number): Int32Array {
  const dots = new Int32Array((left.length / length) * (right.length / length));
  let next = 0;
  for (let row = 0; row < left.length; row += length) {
    for (let column = 0; column < right.length; column += length) {
      let total = 0;
      for (let i = 0; i < length; i++) total = (total + Math.imul(left[row + i], right[column + i])) | 0;
      dots[next++] = total;
    }
  }
  return dots;
}

/** Modulo 2^64. */
function wideDots(left: BigInt64Array, right: BigInt64Array, length: number): BigInt64Array {
  const dots = new BigInt64Array((left.length / length) * (right.length / length));
  let next = 0;
  for (let row = 0; row < left.length; row += length) {
    for (let column = 0; column < right.length; column += length, next++) {
      for (let i = 0; i < length; i++)
        dots[next] = BigInt.asIntN(64, dots[next] + BigInt.asIntN(64, left[row + i] * right[column + i]));
    }
  }
  return dots;
}

/** The dot product of each run of `length` on the left with each on the right, where `multipliesExactly`. */
export function exactDots(
  left: readonly Value[],
  right: readonly Value[],
  length: number,
  dtype: DtypeName,
): Value[] {
  if (!isFloating(dtype) && facts[dtype].bits < 64) {
    const [a, b] = [left, right].map((values) => new Int32Array(values.map(realPart)));
    return castAll(Array.from(narrowDots(a, b, length)), 'Int32', dtype);
  }
  if (!isFloating(dtype)) {
    const [a, b] = [left, right].map((values) => new BigInt64Array(values.map(toInteger)));
    return castAll(Array.from(wideDots(a, b, length)), 'Int64', dtype);
  }
  const [a, b] = [left, right].map((values) => new Float64Array(values.map(realPart)));
  const reals = realDots(a, b, length);
  if (!isComplex(dtype)) return Array.from(reals);
  const [c, d] = [left, right].map((values) => new Float64Array(values.map(imaginaryPart)));
  const imaginaries = realDots(c, d, length);
  const both = realDots(
    a.map((re, i) => re + c[i]),
    b.map((re, i) => re + d[i]),
    length,
  );
  return Array.from(reals, (real, i) => ({ re: real - imaginaries[i], im: both[i] - real - imaginaries[i] }));
}
