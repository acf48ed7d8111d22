import { adjoint, type Matrix, transposed } from '../matrix.js';
import type { Svd } from '../routines.js';
import { type Band, diagonalizeBidiagonal } from './bands.js';
import { clearColumn, clearRow, productOf, type Reflection } from './reflections.js';
import { reordered } from './rotations.js';

/** The matrix is the product of `left`, the band, and the adjoint of the product of `right`. */
function bidiagonalize(tall: Matrix): { band: Band; left: Reflection[]; right: Reflection[] } {
  const [left, right]: Reflection[][] = [[], []];
  for (let at = 0; at < tall.columns; at++) {
    left.push(clearColumn(tall, at, at));
    if (at + 1 < tall.columns) right.push(clearRow(tall, at, at + 1));
  }
  const [diagonal, beside] = [left, right].map((side) => Float64Array.from(side, ({ beta }) => beta));
  return { band: { diagonal, beside }, left, right };
}

export function svd(matrix: Matrix): Svd {
  const { rows, columns, complex } = matrix;
  if (rows < columns) {
    const { values, u, vT } = svd(adjoint(matrix));
    return { values, u: adjoint(vT), vT: adjoint(u) };
  }
  const { band, left, right } = bidiagonalize(matrix);
  const uRows = transposed(productOf(left, rows, columns, complex));
  const vT = adjoint(productOf(right, columns, columns, complex));
  diagonalizeBidiagonal(band, uRows, vT);
  const magnitudes = band.diagonal.map(Math.abs);
  const order = [...magnitudes.keys()].sort((first, second) => magnitudes[second] - magnitudes[first]);
  const signs = Array.from(band.diagonal, (value) => (value < 0 ? -1 : 1));
  return {
    values: Float64Array.from(order, (at) => magnitudes[at]),
    u: transposed(reordered(uRows, order)),
    vT: reordered(vT, order, signs),
  };
}

export function singularValues(matrix: Matrix): Float64Array {
  const { band } = bidiagonalize(matrix.rows < matrix.columns ? adjoint(matrix) : matrix);
  diagonalizeBidiagonal(band);
  return band.diagonal.map(Math.abs).sort().reverse();
}
