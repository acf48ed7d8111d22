// The inverse and the determinant of any finite square matrix. The argument stays as it is.
import type { Complex } from '../api/index.js';
import { lanesOf, type Matrix, zeroMatrix } from './matrix.js';
import { MatrixError, type MatrixRoutines } from './routines.js';
import { exponentOf, timesPowerOfTwo } from './scaling.js';

/** Rounding gives a singular matrix a condition number of about 1 / epsilon, and seldom an infinite one. */
const LARGEST_CONDITION = 0.25 / Number.EPSILON;

/** Element (i, j) times 2 ** -(rows[i] + columns[j]). */
function divided(matrix: Matrix, rows: readonly number[], columns: readonly number[]): Matrix {
  const result = zeroMatrix(matrix.rows, matrix.columns, matrix.complex);
  const lanes = lanesOf(matrix);
  let at = 0;
  for (const row of rows)
    for (const column of columns)
      for (const end = at + lanes; at < end; at++)
        result.data[at] = timesPowerOfTwo(matrix.data[at], -row - column);
  return result;
}

/** Scales each row and then each column to about 1, so that units alone make no matrix look singular. */
function equilibrate(square: Matrix): { balanced: Matrix; rows: number[]; columns: number[] } {
  const { rows: size, data } = square;
  const lanes = lanesOf(square);
  const indices = [...Array(size).keys()];
  const exponentAt = (row: number, column: number): number => {
    const at = (row * size + column) * lanes;
    return Math.floor(Math.log2(Math.max(Math.abs(data[at]), Math.abs(data[at + lanes - 1]))));
  };
  const largest = (exponent: (index: number) => number): number => {
    const found = indices.reduce((most, index) => Math.max(most, exponent(index)), -Infinity);
    return found === -Infinity ? 0 : found;
  };
  const rows = indices.map((row) => largest((column) => exponentAt(row, column)));
  const columns = indices.map((column) => largest((row) => exponentAt(row, column) - rows[row]));
  return { balanced: divided(square, rows, columns), rows, columns };
}

/** The largest sum of magnitudes in a row, with a complex element counted as its two parts. */
function rowNorm({ rows, data }: Matrix): number {
  const width = data.length / rows;
  let norm = 0;
  for (let start = 0; start < data.length; start += width) {
    let sum = 0;
    for (let at = start; at < start + width; at++) sum += Math.abs(data[at]);
    norm = Math.max(norm, sum);
  }
  return norm;
}

export function inverse(routines: MatrixRoutines, square: Matrix): Matrix {
  const { balanced, rows, columns } = equilibrate(square);
  const norm = rowNorm(balanced);
  const inverted = routines.inverse(balanced);
  if (!inverted) throw new MatrixError('the matrix is singular.');
  const condition = norm * rowNorm(inverted);
  if (!(condition < LARGEST_CONDITION)) {
    throw new MatrixError(
      `the matrix is singular to double precision: its condition number is about ${condition.toExponential(0)}.`,
    );
  }
  return divided(inverted, columns, rows);
}

/** The exponent is kept apart until the end, so that only the result itself can overflow. */
export function determinant(routines: MatrixRoutines, square: Matrix): Complex {
  const { balanced, rows, columns } = equilibrate(square);
  const { diagonal, exchanges } = routines.pivots(balanced);
  let exponent = [...rows, ...columns].reduce((sum, each) => sum + each, 0);
  let [re, im] = [exchanges % 2 ? -1 : 1, 0];
  for (let at = 0; at < diagonal.length; at += lanesOf(square)) {
    const [pivotRe, pivotIm] = [diagonal[at], square.complex ? diagonal[at + 1] : 0];
    if (pivotRe === 0 && pivotIm === 0) return { re: 0, im: 0 };
    [re, im] = [re * pivotRe - im * pivotIm, re * pivotIm + im * pivotRe];
    const grown = exponentOf(Math.max(Math.abs(re), Math.abs(im)));
    [re, im, exponent] = [timesPowerOfTwo(re, -grown), timesPowerOfTwo(im, -grown), exponent + grown];
  }
  return { re: timesPowerOfTwo(re, exponent), im: timesPowerOfTwo(im, exponent) };
}
