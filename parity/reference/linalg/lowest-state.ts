// Lanczos, on the function that multiplies a state's first axis by a Hermitian matrix.
import { isSingle } from '../../program/dtypes.js';
import { sameBond, turned } from '../bonds.js';
import { realDtypeOf } from '../numbers.js';
import { leaveOpenIf } from '../outcomes.js';
import { upTo } from '../variables.js';
import { eigh } from './factorize.js';
import { type Flaw, notOrthonormal, unequal, unlikeList, wrongSize } from './flaws.js';
import { adjoint, isHermitian, type Matrix, norm, over, part, product, real, widthOf } from './matrices.js';
import { inputTerm, type Named, termOf } from './terms.js';
import { listOf, matrixOf, type Operand, resultOf, tensorOf, type View, viewOf } from './views.js';

/** The function contracts a UniTensor's second bond, whatever its rowrank. */
export function operatorView(operand: Operand): View {
  const rank = operand.kind === 'Tensor' ? operand.shape.length : operand.requireIntact().bonds.length;
  leaveOpenIf(rank !== 2, 'a function that is not Hermitian');
  return viewOf(operand.kind === 'Tensor' ? operand : operand.permuted(operand.labels, 1));
}

function fits({ operand, bonds }: View, start: Operand): boolean {
  if (operand.kind === 'Tensor' || start.kind === 'Tensor')
    return (
      operand.kind === 'Tensor' &&
      start.kind === 'Tensor' &&
      operand.shape.every((extent) => start.shape.join() === String(extent))
    );
  const [row, column] = operand.labels;
  const meets =
    start.labels[0] === column && !start.labels.includes(row) && sameBond(start.bonds[0], bonds[0]);
  return (
    bonds.length === 2 && !start.requireIntact().diagonal && meets && sameBond(turned(bonds[0]), bonds[1])
  );
}

/** Nothing is claimed unless every iteration is sure to find it soon. */
function lowest(view: View, start: Operand): { value: number; state: Matrix } {
  leaveOpenIf(!fits(view, start) || !isHermitian(view.matrix), 'a function that is not Hermitian');
  leaveOpenIf(start.dtype !== view.operand.dtype, 'a state of another dtype than the function');
  const { values, vectors } = eigh(view.matrix);
  const scale = norm(view.matrix);
  const level = upTo(values.length).filter((k) => values[k] - values[0] <= 1e-13 * scale);
  const gap = (values[level.length] ?? Infinity) - values[0];
  const basis = part(vectors, upTo(values.length), level);
  const given = matrixOf(start, 1);
  leaveOpenIf(
    !(norm(given) > 1e-9 && norm(given) < 1e9),
    'a start that is zero, or near the limits of Float',
  );
  const state = product(basis, adjoint(basis), given);
  leaveOpenIf(
    !(scale > 0.5 && scale < 1e3 && gap > 0.02 * scale && norm(state) > 0.05 * norm(given)),
    'a state that is hard to find',
  );
  return { value: values[0], state: state.map((row) => row.map((z) => over(z, norm(state)))) };
}

export function lowestState(view: View, start: Operand, withState: boolean): Operand[] {
  const { value, state } = lowest(view, start);
  const v =
    start.kind === 'Tensor'
      ? tensorOf(view.dtype, start.shape, state.flat())
      : resultOf(view, view.dtype, start, state);
  return [listOf(start, realDtypeOf(view.dtype), [real(value)]), ...(withState ? [v] : [])];
}

export function flawInLowestState(
  name: string,
  view: View,
  start: Operand,
  results: readonly Named[],
): Flaw | undefined {
  const [e, state] = [results[0], results.at(1)];
  const { value, state: right } = lowest(view, start);
  // The iteration stops when the value has settled, and the state is then good to its square root.
  const settled = isSingle(start.dtype) ? 1e-4 : 1e-10;
  const inValue = unlikeList(e, [real(value)], settled * norm(view.matrix));
  if (inValue !== undefined || state === undefined) return inValue;
  // Cytnx's 'SA' gives a Tensor's state as the one row of a matrix.
  const v = termOf(state, state[1].kind === 'Tensor' ? 'column' : 1);
  return (
    wrongSize(v, right.length, widthOf(right)) ??
    notOrthonormal(termOf(state, 'column'), settled) ??
    unequal([inputTerm(name, view), v], [v], Math.sqrt(settled) * norm(view.matrix), value)
  );
}
