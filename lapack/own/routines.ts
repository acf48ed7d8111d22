import { conjugate, type Matrix, zeroMatrix } from '../matrix.js';
import type { MatrixRoutines } from '../routines.js';
import { eigenvalues, eigh } from './eigh.js';
import { inverse, pivots } from './elimination.js';
import { kernelsFor } from './kernels.js';
import { qr } from './qr.js';
import { conjugateRowOf } from './reflections.js';
import { singularValues, svd } from './svd.js';

function multiply(left: Matrix, right: Matrix): Matrix {
  const product = zeroMatrix(left.rows, right.columns, left.complex);
  const width = product.data.length / product.rows;
  for (let row = 0; row < left.rows; row++) {
    const target = product.data.subarray(row * width, (row + 1) * width);
    kernelsFor(right).addAdjointTimes(right, 0, 0, conjugateRowOf(left, row, 0), target);
  }
  if (product.complex) conjugate(product.data);
  return product;
}

/** Plain JavaScript, which needs no set-up and runs in a browser. */
export const ownRoutines: MatrixRoutines = {
  name: "tensorshift's own",
  svd,
  singularValues,
  qr,
  eigh,
  eigenvalues,
  pivots,
  inverse,
  multiply,
};
