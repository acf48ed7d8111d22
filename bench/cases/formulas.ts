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

/** The product of two n x n matrices, element by element. */
export function product(n: number, first = left, second = right): (index: number) => number {
  const rows = Float64Array.from({ length: n * n }, (_, index) => first(index));
  const columns = Float64Array.from({ length: n * n }, (_, index) => second(mirrored(index, n)));
  return (index) => {
    const [row, column] = [index - (index % n), (index % n) * n];
    let sum = 0;
    for (let k = 0; k < n; k++) sum += rows[row + k] * columns[column + k];
    return sum;
  };
}

export const productOf =
  (dtype: DenseDtype) =>
  (n: number): Dense =>
    square(dtype, n, product(n));

export function complexProduct(n: number): Dense {
  const ofParts = (first: number, second: number): ((index: number) => number) =>
    product(
      n,
      (index) => left(2 * index + first),
      (index) => right(2 * index + second),
    );
  const [reRe, reIm, imRe, imIm] = [ofParts(0, 0), ofParts(0, 1), ofParts(1, 0), ofParts(1, 1)];
  return square('ComplexDouble', n, (lane) =>
    lane % 2 === 0 ? reRe(lane >> 1) - imIm(lane >> 1) : reIm(lane >> 1) + imRe(lane >> 1),
  );
}
