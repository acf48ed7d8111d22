// Operands, and the right answers worked out from their formulas alone.
import { type Dense, type DenseDtype, dense, scattered } from './dense.js';

export const left = scattered(1);
export const right = scattered(2);

export const square = (dtype: DenseDtype, n: number, lane: (index: number) => number): Dense =>
  dense(dtype, [n, n], lane);

export const pairOf =
  (dtype: DenseDtype) =>
  (n: number): Dense[] => [square(dtype, n, left), square(dtype, n, right)];

export const sumOf =
  (dtype: DenseDtype) =>
  (n: number): Dense =>
    square(dtype, n, (index) => left(index) + right(index));

/** Where an element of the transpose comes from. */
export const mirrored = (index: number, n: number): number => (index % n) * n + Math.floor(index / n);

/** One element of the product of two n x n matrices. */
export function productAt(index: number, n: number, first = left, second = right): number {
  const [row, column] = [index - (index % n), index % n];
  let sum = 0;
  for (let k = 0; k < n; k++) sum += first(row + k) * second(k * n + column);
  return sum;
}

export const productOf =
  (dtype: DenseDtype) =>
  (n: number): Dense =>
    square(dtype, n, (index) => productAt(index, n));

export function complexProduct(n: number): Dense {
  const part = (lane: typeof left, offset: number) => (index: number) => lane(2 * index + offset);
  const [leftRe, leftIm, rightRe, rightIm] = [part(left, 0), part(left, 1), part(right, 0), part(right, 1)];
  return square('ComplexDouble', n, (lane) =>
    lane % 2 === 0
      ? productAt(lane >> 1, n, leftRe, rightRe) - productAt(lane >> 1, n, leftIm, rightIm)
      : productAt(lane >> 1, n, leftRe, rightIm) + productAt(lane >> 1, n, leftIm, rightRe),
  );
}
