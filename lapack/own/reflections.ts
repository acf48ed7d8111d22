// Householder reflections, with LAPACK's choice of signs.
import { conjugate, identity, lanesOf, largestMagnitude, type Matrix } from '../matrix.js';
import { kernelsFor, multiplyBy } from './kernels.js';

/** H = I - tau v v†, where v starts with 1. H† takes the vector that it was made for to (beta, 0, ..., 0). */
export interface Reflection {
  readonly v: Float64Array;
  readonly tauRe: number;
  readonly tauIm: number;
  readonly beta: number;
}

/** Overwrites `v`. */
function reflectionFor(v: Float64Array, complex: boolean): Reflection {
  if (v.every((part, at) => at === 0 || part === 0)) return { v, tauRe: 0, tauIm: 0, beta: v[0] };
  // The squares of a small column would underflow.
  const largest = largestMagnitude(v);
  let squares = 0;
  for (let at = 0; at < v.length; at++) {
    v[at] /= largest;
    squares += v[at] * v[at];
  }
  const [re, im] = [v[0], complex ? v[1] : 0];
  const beta = re < 0 ? Math.sqrt(squares) : -Math.sqrt(squares);
  const divisor = (re - beta) ** 2 + im ** 2;
  multiplyBy(v, complex, (re - beta) / divisor, -im / divisor);
  v[0] = 1;
  if (complex) v[1] = 0;
  return { v, tauRe: (beta - re) / beta, tauIm: -im / beta, beta: beta * largest };
}

/** A column from row `top` down. */
export function columnOf(matrix: Matrix, top: number, column: number): Float64Array {
  const lanes = lanesOf(matrix);
  const part = new Float64Array((matrix.rows - top) * lanes);
  for (let at = 0, from = (top * matrix.columns + column) * lanes; at < part.length; at += lanes) {
    part[at] = matrix.data[from];
    part[at + lanes - 1] = matrix.data[from + lanes - 1];
    from += matrix.columns * lanes;
  }
  return part;
}

/** The conjugate of a row from column `left` on. */
export function conjugateRowOf(matrix: Matrix, row: number, left: number): Float64Array {
  const { columns, data } = matrix;
  const part = data.slice((row * columns + left) * lanesOf(matrix), (row + 1) * columns * lanesOf(matrix));
  if (matrix.complex) conjugate(part);
  return part;
}

/** M = H M, or with `sign` -1, M = H† M. M is the matrix from (top, left) on. */
function reflectColumns(matrix: Matrix, top: number, left: number, h: Reflection, sign: 1 | -1): void {
  if (h.tauRe === 0) return;
  const kernels = kernelsFor(matrix);
  const weights = new Float64Array((matrix.columns - left) * lanesOf(matrix));
  kernels.addAdjointTimes(matrix, top, left, h.v, weights);
  multiplyBy(weights, matrix.complex, h.tauRe, -sign * h.tauIm);
  kernels.subtractOuter(matrix, top, left, h.v, weights);
}

/** M = M H */
export function reflectRows(matrix: Matrix, top: number, left: number, h: Reflection): void {
  if (h.tauRe === 0) return;
  const kernels = kernelsFor(matrix);
  const weights = new Float64Array((matrix.rows - top) * lanesOf(matrix));
  kernels.times(matrix, top, left, h.v, weights);
  multiplyBy(weights, matrix.complex, h.tauRe, h.tauIm);
  kernels.subtractOuter(matrix, top, left, weights, h.v);
}

/** Applies to the later columns the H† that would clear a column below row `top`. The column itself is left as it was. */
export function clearColumn(matrix: Matrix, top: number, column: number): Reflection {
  const reflection = reflectionFor(columnOf(matrix, top, column), matrix.complex);
  reflectColumns(matrix, top, column + 1, reflection, -1);
  return reflection;
}

/** Applies to the later rows the H that would clear a row beyond column `left`. */
export function clearRow(matrix: Matrix, row: number, left: number): Reflection {
  const reflection = reflectionFor(conjugateRowOf(matrix, row, left), matrix.complex);
  reflectRows(matrix, row + 1, left, reflection);
  return reflection;
}

/** The first columns of the product of reflections, each of which is shorter than the one before. */
export function productOf(
  reflections: readonly Reflection[],
  rows: number,
  columns: number,
  complex: boolean,
): Matrix {
  const product = identity(rows, columns, complex);
  for (const reflection of reflections.toReversed()) {
    const start = rows - reflection.v.length / lanesOf(product);
    reflectColumns(product, start, start, reflection, 1);
  }
  return product;
}
