// Both calls read the lower triangle only, and do not check that the matrix is Hermitian.
import type { Complex, Scalar, Value } from '../api/index.js';
import { eigenvalues, eigh, type Matrix, matrixRoutines } from '../lapack/index.js';
import { adjoint, asComplex, lanesOf } from '../lapack/matrix.js';
import { multiplyBy } from '../lapack/own/kernels.js';
import type { Block } from '../unitensor/block.js';
import { type Call, checkFlags, coefficientOf, refusal } from './checks.js';
import { type Operand, squareFormOf } from './form.js';
import { realKind } from './host.js';

export function Eigh<T extends Block<T>>(
  call: Call<T>,
  Tin: Operand<T>,
  is_V = true,
  row_v = false,
): Operand<T>[] {
  checkFlags(call, { is_V, row_v });
  const given = squareFormOf(call, Tin);
  if (given.symmetric && row_v && is_V)
    throw refusal(call, 'row_v is for dense input. With a symmetry, take Dagger() of V.');
  // As in Cytnx, a dense UniTensor loses its bonds.
  const form = given.symmetric ? given : given.bare();
  const labels = given.symmetric ? (['_aux_L', '_aux_R'] as const) : (['0', '1'] as const);
  const routines = matrixRoutines();
  const found = is_V ? form.sectors.map((matrix) => eigh(routines, matrix)) : [];
  const values = form.sectors.map((matrix, at) => found[at]?.values ?? eigenvalues(routines, matrix));
  const e = form.diagonal(realKind(form.kind), values, labels);
  if (!is_V) return [e];
  const bases = found.map(({ vectors }) => (row_v ? adjoint(vectors) : vectors));
  return [e, form.symmetric ? form.left(bases, '_aux_L') : form.alike(form.kind, bases)];
}

const complexOf = (value: number | Complex): Complex =>
  typeof value === 'number' ? { re: value, im: 0 } : value;

function exponential(hermitian: Matrix, a: Complex, b: Complex, complex: boolean): Matrix {
  const routines = matrixRoutines();
  const { values, vectors } = eigh(routines, hermitian);
  const basis = complex ? asComplex(vectors) : vectors;
  const weighted = adjoint(basis);
  const width = weighted.columns * lanesOf(weighted);
  for (const [row, value] of values.entries()) {
    const [size, angle] = [Math.exp(a.re * value + b.re), a.im * value + b.im];
    multiplyBy(
      weighted.data.subarray(row * width, (row + 1) * width),
      complex,
      size * Math.cos(angle),
      size * Math.sin(angle),
    );
  }
  return routines.multiply(basis, weighted);
}

export function ExpH<T extends Block<T>>(
  call: Call<T>,
  Tin: Operand<T>,
  a: Scalar | Value = 1,
  b: Scalar | Value = 0,
): Operand<T> {
  const coefficients = [coefficientOf(call, 'a', a), coefficientOf(call, 'b', b)];
  const [factor, shift] = coefficients.map(complexOf);
  const { sectors, kind, alike } = squareFormOf(call, Tin);
  const isReal = coefficients.every((value) => typeof value === 'number');
  // As in Cytnx, of the single-precision dtypes only ComplexFloat stays, and only with real coefficients.
  const result = { ...kind, complex: kind.complex || !isReal, single: kind.single && kind.complex && isReal };
  return alike(
    result,
    sectors.map((matrix) => exponential(matrix, factor, shift, result.complex)),
  );
}
