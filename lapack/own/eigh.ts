import { lanesOf, type Matrix, transposed } from '../matrix.js';
import type { Eigh } from '../routines.js';
import { type Band, diagonalizeTridiagonal } from './bands.js';
import { clearColumn, productOf, type Reflection, reflectRows } from './reflections.js';
import { reordered } from './rotations.js';

function tridiagonalize(hermitian: Matrix): { band: Band; reflections: Reflection[] } {
  const { rows, data } = hermitian;
  const reflections = Array.from({ length: rows - 1 }, (_, at) => {
    const reflection = clearColumn(hermitian, at + 1, at);
    reflectRows(hermitian, at + 1, at + 1, reflection);
    return reflection;
  });
  const diagonal = Float64Array.from({ length: rows }, (_, at) => data[at * (rows + 1) * lanesOf(hermitian)]);
  return { band: { diagonal, beside: Float64Array.from(reflections, ({ beta }) => beta) }, reflections };
}

export function eigh(hermitian: Matrix): Eigh {
  const { band, reflections } = tridiagonalize(hermitian);
  const vectors = transposed(productOf(reflections, hermitian.rows, hermitian.rows, hermitian.complex));
  diagonalizeTridiagonal(band, vectors);
  const { diagonal } = band;
  const order = [...diagonal.keys()].sort((first, second) => diagonal[first] - diagonal[second]);
  return {
    values: Float64Array.from(order, (at) => diagonal[at]),
    vectors: transposed(reordered(vectors, order)),
  };
}

export function eigenvalues(hermitian: Matrix): Float64Array {
  const { band } = tridiagonalize(hermitian);
  diagonalizeTridiagonal(band);
  return band.diagonal.sort();
}
