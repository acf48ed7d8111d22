import type { Value } from '../../api/index.js';
import { allowanceFor } from '../program/allowance.js';
import { type DtypeName, isComplex, isFloating, isSingle } from '../program/dtypes.js';
import { permuted, requireDistinctAxes } from './layout.js';
import {
  arithmetic,
  cast,
  fromReal,
  hasNaN,
  magnitude,
  promote,
  realDtypeOf,
  realPart,
  toInteger,
} from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { countOf, ModelTensor, sameList, upTo } from './variables.js';

const finiteSizes = (values: readonly Value[]): number[] => values.map(magnitude).filter(Number.isFinite);

/** Adds up each list. Where the order of the additions could show beyond the allowance, nothing is claimed. */
function sums(
  dtype: DtypeName,
  shape: readonly number[],
  termLists: readonly (readonly Value[])[],
): ModelTensor {
  const add = arithmetic('Add', dtype, dtype);
  const totals = termLists.map((terms) =>
    terms.reduce((total, term) => add(total, term), fromReal(0, dtype)),
  );
  if (isFloating(dtype)) {
    const [epsilon, overflow] = isSingle(dtype) ? [2 ** -23, 1e38] : [2 ** -52, 1e308];
    const allowed = allowanceFor([dtype]) * Math.max(1, ...finiteSizes(totals));
    for (const terms of termLists) {
      const weight = finiteSizes(terms).reduce((total, size) => total + size, 0);
      leaveOpenIf(weight > overflow, 'a sum that may overflow on the way');
      leaveOpenIf((terms.length + 2) * epsilon * weight > allowed, 'a sum that cancels');
    }
  }
  return ModelTensor.of(dtype, shape.length === 0 ? [1] : shape, totals);
}

function rows(values: readonly Value[], length: number): Value[][] {
  return upTo(values.length / length).map((row) => values.slice(row * length, (row + 1) * length));
}

const refuseBool = ({ dtype }: ModelTensor): void => refuseIf(dtype === 'Bool', 'Bool has no such reduction');

/** The other axes' shape, and for each place in it the elements along the given axes. */
function split(tensor: ModelTensor, axes: readonly number[]): { shape: number[]; runs: Value[][] } {
  requireDistinctAxes(tensor, axes);
  const others = upTo(tensor.shape.length).filter((axis) => !axes.includes(axis));
  const { values } = permuted(tensor, [...others, ...axes]);
  const length = countOf(axes.map((axis) => tensor.shape[axis]));
  return { shape: others.map((axis) => tensor.shape[axis]), runs: rows(values, length) };
}

export function sum(tensor: ModelTensor): ModelTensor {
  refuseBool(tensor);
  return sums(tensor.dtype, [], [tensor.values]);
}

export function trace(tensor: ModelTensor, first: number, second: number): ModelTensor {
  refuseBool(tensor);
  const { shape, runs } = split(tensor, [first, second]);
  const extent = tensor.shape[first];
  refuseIf(extent !== tensor.shape[second], 'the axes differ in length');
  return sums(
    tensor.dtype,
    shape,
    runs.map((run) => upTo(extent).map((i) => run[i * extent + i])),
  );
}

export function tensordot(
  left: ModelTensor,
  right: ModelTensor,
  leftAxes: readonly number[],
  rightAxes: readonly number[],
): ModelTensor {
  const [a, b] = [split(left, leftAxes), split(right, rightAxes)];
  const extents = (tensor: ModelTensor, axes: readonly number[]): number[] =>
    axes.map((axis) => tensor.shape[axis]);
  refuseIf(!sameList(extents(left, leftAxes), extents(right, rightAxes)), 'the contracted axes differ');
  const dtype = promote(left.dtype, right.dtype);
  const times = arithmetic('Mul', dtype, dtype);
  const product = (x: Value, y: Value): Value => {
    const term = times(cast(x, left.dtype, dtype), cast(y, right.dtype, dtype));
    const overflowed = finiteSizes([x, y]).length === 2 && !Number.isFinite(magnitude(term));
    leaveOpenIf(overflowed, 'a product that a fused multiply-add would not overflow');
    return term;
  };
  const termLists = a.runs.flatMap((row) => b.runs.map((column) => row.map((x, i) => product(x, column[i]))));
  return sums(dtype, [...a.shape, ...b.shape], termLists);
}

export function matmul(left: ModelTensor, right: ModelTensor): ModelTensor {
  refuseIf(left.shape.length !== 2 || right.shape.length !== 2, 'both operands must be matrices');
  return tensordot(left, right, [1], [0]);
}

export function norm({ dtype, values }: ModelTensor): ModelTensor {
  const sizes = values.map(magnitude);
  const infinite = sizes.filter((size) => size === Infinity).length;
  leaveOpenIf(infinite > 1 || (infinite > 0 && values.some(hasNaN)), 'a norm of several non-finite values');
  const result = isFloating(dtype) ? realDtypeOf(dtype) : 'Double';
  return ModelTensor.of(result, [1], [fromReal(Math.hypot(...sizes), result)]);
}

export function extreme(which: 'Max' | 'Min', tensor: ModelTensor): ModelTensor {
  refuseBool(tensor);
  const { dtype, values } = tensor;
  leaveOpenIf(isComplex(dtype) && values.some(hasNaN), 'the extreme of complex NaN');
  const key = isFloating(dtype) ? realPart : toInteger;
  const beats = (a: Value, b: Value): boolean => (which === 'Max' ? key(a) > key(b) : key(a) < key(b));
  const best = values.find(hasNaN) ?? values.reduce((held, value) => (beats(value, held) ? value : held));
  const isRival = (value: Value): boolean =>
    typeof value === 'object' && typeof best === 'object' ? value.im !== best.im : !Object.is(value, best);
  leaveOpenIf(
    values.some((value) => key(value) === key(best) && isRival(value)),
    'a tie',
  );
  return ModelTensor.of(dtype, [1], [best]);
}
