import { leaveOpenIf, refuseIf } from '../outcomes.js';
import type { ModelTensor } from '../variables.js';
import { determinant, svd } from './factorize.js';
import { type Flaw, reachesFor, unlike, unlikeList } from './flaws.js';
import { adjoint, diagonal, largest, type Matrix, product, real, widthOf } from './matrices.js';
import { type Named, termOf } from './terms.js';
import { tensorOf, type View } from './views.js';

function singularValuesOf({ matrix }: View): readonly number[] {
  refuseIf(matrix.length !== widthOf(matrix), 'the matrix is not square');
  return svd(matrix).values;
}

/** The inverse, and by how many times the standard it may be off. */
function inverted(view: View): { matrix: Matrix; condition: number } {
  const values = singularValuesOf(view);
  // Only a row or a column of zeros gives a pivot of exactly zero in every order of elimination.
  refuseIf(
    [...view.matrix, ...adjoint(view.matrix)].some((line) => largest([line]) === 0),
    'the matrix is singular',
  );
  const condition = values[0] / values[values.length - 1];
  leaveOpenIf(!(condition * reachesFor(view, []).unit < 0.01), 'a matrix that is singular or nearly so');
  const { u, v } = svd(view.matrix);
  return { matrix: product(v, diagonal(values.map((value) => real(1 / value))), adjoint(u)), condition };
}

export const inverseOf = (view: View): ModelTensor =>
  tensorOf(view.dtype, [view.matrix.length, view.matrix.length], inverted(view).matrix.flat());

export function flawInInverse(view: View, results: readonly Named[]): Flaw | undefined {
  const { matrix, condition } = inverted(view);
  return unlike(termOf(results[0], 1), matrix, reachesFor(view, results).unit * condition * largest(matrix));
}

/** How much the determinant grows when each singular value does by `blur`, which bounds its error. */
function spreadOf(view: View, blur: number): number {
  const values = singularValuesOf(view);
  const most = values.reduce((total, value) => total * (value + blur), 1);
  const limit = view.dtype.endsWith('Float') ? 1e30 : 1e290;
  leaveOpenIf(
    values[0] > 0 && !(most < limit && most > 1 / limit),
    'a determinant near the limits of its dtype',
  );
  return most * values.reduce((sum, value) => sum + (blur === 0 ? 0 : blur / (value + blur)), 0);
}

export function determinantOf(view: View): ModelTensor {
  spreadOf(view, reachesFor(view, []).scaled);
  return tensorOf(view.dtype, [1], [determinant(view.matrix)]);
}

export function flawInDeterminant(view: View, results: readonly Named[]): Flaw | undefined {
  const reach = spreadOf(view, reachesFor(view, results).scaled);
  return unlikeList(results[0], [determinant(view.matrix)], reach);
}
