// Gaussian elimination with partial pivoting.
import { diagonalOf, identity, lanesOf, type Matrix } from '../matrix.js';
import type { Pivots } from '../routines.js';
import { kernelsFor, multiplyBy } from './kernels.js';
import { columnOf, conjugateRowOf } from './reflections.js';

function rowOf(matrix: Matrix, row: number): Float64Array {
  const width = matrix.columns * lanesOf(matrix);
  return matrix.data.subarray(row * width, (row + 1) * width);
}

function exchangeRows(matrix: Matrix, first: number, second: number): void {
  const kept = rowOf(matrix, first).slice();
  rowOf(matrix, first).set(rowOf(matrix, second));
  rowOf(matrix, second).set(kept);
}

/** Undefined if the column is zero from the diagonal down. */
function pivotRow(square: Matrix, at: number): number | undefined {
  const [column, lanes] = [columnOf(square, at, at), lanesOf(square)];
  let [best, largest] = [0, 0];
  for (let lane = 0; lane < column.length; lane++)
    if (Math.abs(column[lane]) > largest) [best, largest] = [lane, Math.abs(column[lane])];
  return largest === 0 ? undefined : at + Math.floor(best / lanes);
}

function divideByPivot(vector: Float64Array, square: Matrix, at: number): void {
  const start = at * (square.columns + 1) * lanesOf(square);
  const [re, im] = [square.data[start], square.complex ? square.data[start + 1] : 0];
  const magnitude = Math.hypot(re, im);
  // A true division, so that equal rows cancel exactly.
  for (let lane = 0; lane < vector.length; lane++) vector[lane] /= magnitude;
  multiplyBy(vector, square.complex, re / magnitude, -im / magnitude);
}

/** Leaves U in the upper triangle, does the same to the rows of `follower`, and returns the number of exchanges. */
function eliminate(square: Matrix, follower?: Matrix): number {
  const { subtractOuter } = kernelsFor(square);
  let exchanges = 0;
  for (let at = 0; at < square.rows; at++) {
    const row = pivotRow(square, at);
    if (row === undefined) continue;
    if (row !== at) {
      exchanges++;
      exchangeRows(square, at, row);
      if (follower) exchangeRows(follower, at, row);
    }
    const multipliers = columnOf(square, at + 1, at);
    divideByPivot(multipliers, square, at);
    subtractOuter(square, at + 1, at + 1, multipliers, conjugateRowOf(square, at, at + 1));
    if (follower) subtractOuter(follower, at + 1, 0, multipliers, conjugateRowOf(follower, at, 0));
  }
  return exchanges;
}

export function pivots(square: Matrix): Pivots {
  const exchanges = eliminate(square);
  return { diagonal: diagonalOf(square), exchanges };
}

export function inverse(square: Matrix): Matrix | undefined {
  const result = identity(square.rows, square.rows, square.complex);
  eliminate(square, result);
  const { subtractOuter } = kernelsFor(square);
  const lanes = lanesOf(square);
  for (let at = square.rows - 1; at >= 0; at--) {
    const column = columnOf(square, 0, at);
    if (column[at * lanes] === 0 && column[at * lanes + lanes - 1] === 0) return undefined;
    divideByPivot(rowOf(result, at), square, at);
    subtractOuter({ ...result, rows: at }, 0, 0, column, conjugateRowOf(result, at, 0));
  }
  return result;
}
