// Matrices as lists of rows of complex numbers. Nothing here comes from lapack/ or linalg/, which it is there to check.
import type { Complex } from '../../../api/index.js';
import { upTo } from '../variables.js';

export type Matrix = readonly (readonly Complex[])[];

export const real = (re: number): Complex => ({ re, im: 0 });
export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});
export const conj = ({ re, im }: Complex): Complex => ({ re, im: -im });
export const over = ({ re, im }: Complex, divisor: number): Complex => ({
  re: re / divisor,
  im: im / divisor,
});

export function size({ re, im }: Complex): number {
  const square = re * re + im * im;
  // Math.hypot is slow, and needed only where the square leaves the range.
  return im === 0 ? Math.abs(re) : square > 1e-280 && square < 1e280 ? Math.sqrt(square) : Math.hypot(re, im);
}

/** 1 for 0. */
export const phase = (z: Complex): Complex => (size(z) === 0 ? real(1) : over(z, size(z)));

export const widthOf = (matrix: Matrix): number => matrix[0]?.length ?? 0;

export const tabulate = (
  rows: number,
  columns: number,
  element: (i: number, j: number) => Complex,
): Complex[][] => upTo(rows).map((i) => upTo(columns).map((j) => element(i, j)));

export const diagonal = (values: readonly Complex[]): Matrix =>
  tabulate(values.length, values.length, (i, j) => (i === j ? values[i] : real(0)));
export const identity = (length: number): Matrix => diagonal(upTo(length).map(() => real(1)));
export const adjoint = (matrix: Matrix): Complex[][] =>
  tabulate(widthOf(matrix), matrix.length, (i, j) => conj(matrix[j][i]));

export const part = (matrix: Matrix, rows: readonly number[], columns: readonly number[]): Matrix =>
  rows.map((i) => columns.map((j) => matrix[i][j]));

/** Conjugates the first. */
export function inner(x: readonly Complex[], y: readonly Complex[]): Complex {
  let [re, im] = [0, 0];
  for (let k = 0; k < x.length; k++) {
    re += x[k].re * y[k].re + x[k].im * y[k].im;
    im += x[k].re * y[k].im - x[k].im * y[k].re;
  }
  return { re, im };
}

export const product = (...factors: readonly Matrix[]): Matrix =>
  factors.reduce((left, right) => {
    const columns = adjoint(right);
    return left.map((row) => columns.map((column) => inner(column, row)));
  });

export function largest(matrix: Matrix): number {
  let most = 0;
  for (const row of matrix) for (const z of row) most = Math.max(most, size(z));
  return most;
}

/** Frobenius's. */
export function norm(matrix: Matrix): number {
  const unit = 2 ** Math.round(Math.log2(largest(matrix) || 1));
  let sum = 0;
  for (const row of matrix) for (const { re, im } of row) sum += (re / unit) ** 2 + (im / unit) ** 2;
  return unit * Math.sqrt(sum);
}

export const fromLowerTriangle = (square: Matrix): Matrix =>
  tabulate(square.length, square.length, (i, j) =>
    i === j ? real(square[i][i].re) : i > j ? square[i][j] : conj(square[j][i]),
  );

export const isHermitian = (square: Matrix): boolean =>
  square.every((row, i) => row.every((z, j) => size(minus(z, conj(square[j][i]))) === 0));
