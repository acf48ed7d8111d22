// Decompositions of any finite matrix, by either set of routines. The argument stays as it is.
import { copyOf, lanesOf, largestMagnitude, type Matrix } from './matrix.js';
import type { Eigh, MatrixRoutines, Qr, Svd } from './routines.js';
import { exponentOf, scale } from './scaling.js';

const MODERATE_EXPONENT = 64;

/** Brings a matrix to a moderate size in place, and returns the exponent that brings it back. */
function moderate({ data }: Matrix): number {
  const exponent = exponentOf(largestMagnitude(data));
  if (Math.abs(exponent) <= MODERATE_EXPONENT) return 0;
  scale(data, -exponent);
  return exponent;
}

/** Runs a routine on a scratch matrix, and scales back the part of the result that grows with the matrix. */
function moderated<Result>(
  scratch: Matrix,
  routine: (matrix: Matrix) => Result,
  growing: (result: Result) => Float64Array,
): Result {
  const exponent = moderate(scratch);
  const result = routine(scratch);
  scale(growing(result), exponent);
  return result;
}

function hermitianFromLower(matrix: Matrix): Matrix {
  const result = copyOf(matrix);
  const { data, rows, complex } = result;
  const lanes = lanesOf(matrix);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column <= row; column++) {
      const [lower, upper] = [(row * rows + column) * lanes, (column * rows + row) * lanes];
      data[upper] = data[lower];
      if (complex) data[upper + 1] = row === column ? 0 : -data[lower + 1];
    }
  }
  return result;
}

export const svd = (routines: MatrixRoutines, matrix: Matrix): Svd =>
  moderated(copyOf(matrix), routines.svd, ({ values }) => values);

export const singularValues = (routines: MatrixRoutines, matrix: Matrix): Float64Array =>
  moderated(copyOf(matrix), routines.singularValues, (values) => values);

export const qr = (routines: MatrixRoutines, matrix: Matrix): Qr =>
  moderated(copyOf(matrix), routines.qr, ({ r }) => r.data);

/** Reads the lower triangle only, as `eigenvalues` does. */
export const eigh = (routines: MatrixRoutines, square: Matrix): Eigh =>
  moderated(hermitianFromLower(square), routines.eigh, ({ values }) => values);

export const eigenvalues = (routines: MatrixRoutines, square: Matrix): Float64Array =>
  moderated(hermitianFromLower(square), routines.eigenvalues, (values) => values);
