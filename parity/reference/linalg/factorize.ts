// Slow methods that are short enough to check by eye: Jacobi's rotations, and reflections a column at a time.
import type { Complex } from '../../../api/index.js';
import { leaveOpenIf } from '../outcomes.js';
import { upTo } from '../variables.js';
import {
  adjoint,
  conj,
  identity,
  inner,
  largest,
  type Matrix,
  minus,
  norm,
  over,
  phase,
  product,
  real,
  size,
  tabulate,
  times,
  widthOf,
} from './matrices.js';

/** I - tau v v† */
export interface Reflection {
  readonly v: readonly Complex[];
  readonly tau: Complex;
}

export function reflected({ v, tau }: Reflection, x: readonly Complex[]): Complex[] {
  const weight = times(tau, inner(v, x));
  return x.map((z, i) => minus(z, times(weight, v[i])));
}

export const columnsOf = (matrix: Matrix): Complex[][] =>
  tabulate(widthOf(matrix), matrix.length, (i, j) => matrix[j][i]);

/** Thin. */
export function qr(matrix: Matrix): { q: Matrix; r: Matrix; reflections: Reflection[] } {
  const count = Math.min(matrix.length, widthOf(matrix));
  const negligible = 1e-30 * largest(matrix);
  let columns = columnsOf(matrix);
  const reflections = upTo(count).map((k): Reflection => {
    const x = columns[k].map((z, i) => (i < k ? real(0) : z));
    const beta = (x[k].re < 0 ? 1 : -1) * norm([x]);
    if (Math.abs(beta) <= negligible) return { v: x, tau: real(0) };
    const head = minus(x[k], real(beta));
    const v = x.map((z, i) => (i === k ? real(1) : over(times(z, conj(phase(head))), size(head))));
    const tau = over(head, -beta);
    columns = columns.map((column, j) => (j < k ? column : reflected({ v, tau: conj(tau) }, column)));
    return { v, tau };
  });
  const basis = identity(matrix.length)
    .slice(0, count)
    .map((unit) => reflections.reduceRight((x, h) => reflected(h, x), [...unit]));
  const r = tabulate(count, columns.length, (i, j) => (i > j ? real(0) : columns[j][i]));
  return { q: columnsOf(basis), r, reflections };
}

const MOST_SWEEPS = 60;

type Column = { re: number; im: number }[];

/** In place: y is twisted, and then the two are turned by the angle. */
function rotate(x: Column, y: Column, angle: number, twist: Complex): void {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  for (let i = 0; i < x.length; i++) {
    const { re, im } = times(y[i], twist);
    y[i].re = s * x[i].re + c * re;
    y[i].im = s * x[i].im + c * im;
    x[i].re = c * x[i].re - s * re;
    x[i].im = c * x[i].im - s * im;
  }
}

/** A unitary V such that the columns of `tall` V are orthogonal, the longest first, and their lengths. */
function orthogonalize(tall: Matrix): { v: Matrix; values: number[] } {
  // A power of two, so that a diagonal matrix keeps its exact values.
  const unit = 2 ** Math.round(Math.log2(largest(tall) || 1));
  const columns = columnsOf(tall).map((column) => column.map((z) => over(z, unit)));
  const basis = columnsOf(identity(columns.length));
  for (let sweep = 0, turned = true; turned; sweep++) {
    leaveOpenIf(sweep === MOST_SWEEPS, 'a matrix on which the reference does not converge');
    turned = false;
    for (let q = 1; q < columns.length; q++) {
      for (let p = 0; p < q; p++) {
        const first = inner(columns[p], columns[p]).re;
        const second = inner(columns[q], columns[q]).re;
        const overlap = inner(columns[p], columns[q]);
        if (size(overlap) <= 1e-15 * Math.sqrt(first * second) || Math.min(first, second) < 1e-60) continue;
        turned = true;
        const angle = Math.atan((2 * size(overlap)) / (second - first)) / 2;
        for (const side of [columns, basis]) rotate(side[p], side[q], angle, conj(phase(overlap)));
      }
    }
  }
  const lengths = columns.map((column) => norm([column]) * unit);
  const order = upTo(lengths.length).sort((p, q) => lengths[q] - lengths[p]);
  return { v: columnsOf(order.map((k) => basis[k])), values: order.map((k) => lengths[k]) };
}

/** The generator, the plan and the judging of each subject all ask about one matrix in turn. */
function remembering<Result>(work: (matrix: Matrix) => Result): (matrix: Matrix) => Result {
  const recent = new Map<string, Result>();
  return (matrix) => {
    const key = JSON.stringify(matrix);
    const result = recent.get(key) ?? work(matrix);
    if (recent.size > 200) recent.clear();
    recent.set(key, result);
    return result;
  };
}

export interface Factors {
  readonly values: readonly number[];
  readonly u: Matrix;
  readonly v: Matrix;
}

/** Thin: the matrix is u diag(values) v†. The values descend. */
export const svd: (matrix: Matrix) => Factors = remembering((matrix) => {
  if (matrix.length < widthOf(matrix)) {
    const { values, u, v } = svd(adjoint(matrix));
    return { values, u: v, v: u };
  }
  const { v, values } = orthogonalize(matrix);
  // Dividing by the values would fail where they are zero.
  const { q, r } = qr(product(matrix, v));
  return { values, u: q.map((row) => row.map((z, k) => times(z, phase(r[k][k])))), v };
});

/** The values ascend, and the vectors are columns. They are the singular ones of a shifted matrix that has no negative value. */
export function eigh(hermitian: Matrix): { values: number[]; vectors: Matrix } {
  const shift = 2 * norm(hermitian);
  const { values, v } = svd(
    hermitian.map((row, i) => row.map((z, j) => minus(real(i === j ? shift : 0), z))),
  );
  return { values: values.map((value) => shift - value), vectors: v };
}

export function determinant(square: Matrix): Complex {
  const { r, reflections } = qr(square);
  return reflections
    .map(({ v, tau }, k) => times(r[k][k], minus(real(1), times(tau, inner(v, v)))))
    .reduce(times);
}
