import type { Value } from '../../api/index.js';
import { allowanceFor } from '../program/allowance.js';
import { type DtypeName, isComplex, isFloating, isSingle } from '../program/dtypes.js';
import { addsExactly, exactDots, multipliesExactly, squaresExactly } from './exact-sums.js';
import { permuted, requireDistinctAxes } from './layout.js';
import {
  arithmetic,
  castAll,
  fromReal,
  hasNaN,
  magnitude,
  promote,
  realDtypeOf,
  realPart,
} from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { countOf, ModelTensor, sameList, upTo } from './variables.js';

const epsilonOf = (dtype: DtypeName): number => (isSingle(dtype) ? 2 ** -23 : 2 ** -52);

const finiteSizes = (values: readonly Value[]): number[] => values.map(magnitude).filter(Number.isFinite);

/** Adds up each list. Where the order of the additions could show beyond the allowance, nothing is claimed. */
function sums(
  dtype: DtypeName,
  shape: readonly number[],
  termLists: readonly (readonly Value[])[],
  exact: boolean,
): ModelTensor {
  const add = arithmetic('Add', dtype, dtype);
  const totals = termLists.map((terms) =>
    terms.reduce((total, term) => add(total, term), fromReal(0, dtype)),
  );
  if (isFloating(dtype) && !exact) {
    const [epsilon, overflow] = [epsilonOf(dtype), isSingle(dtype) ? 1e38 : 1e308];
    const allowed = allowanceFor([dtype]) * finiteSizes(totals).reduce((a, b) => Math.max(a, b), 1);
    for (const terms of termLists) {
      const weight = finiteSizes(terms).reduce((total, size) => total + size, 0);
      leaveOpenIf(weight > overflow, 'a sum that may overflow on the way');
      leaveOpenIf((terms.length + 2) * epsilon * weight > allowed, 'a sum that cancels');
    }
  }
  return ModelTensor.of(dtype, shape.length === 0 ? [1] : shape, totals);
}

function plainSums(
  dtype: DtypeName,
  shape: readonly number[],
  termLists: readonly (readonly Value[])[],
): ModelTensor {
  const exact = !isFloating(dtype) || termLists.every((terms) => addsExactly(terms, terms.length, dtype));
  return sums(dtype, shape, termLists, exact);
}

function rows({ values, length }: Runs): Value[][] {
  return upTo(values.length / length).map((row) => values.slice(row * length, (row + 1) * length));
}

const refuseBool = ({ dtype }: ModelTensor): void => refuseIf(dtype === 'Bool', 'Bool has no such reduction');

interface Runs {
  readonly shape: readonly number[];
  readonly values: readonly Value[];
  readonly length: number;
}

/** The other axes' shape, and for each place in it a run of the elements along the given axes. */
function split(tensor: ModelTensor, axes: readonly number[]): Runs {
  requireDistinctAxes(tensor, axes);
  const others = upTo(tensor.shape.length).filter((axis) => !axes.includes(axis));
  const { values } = permuted(tensor, [...others, ...axes]);
  const length = countOf(axes.map((axis) => tensor.shape[axis]));
  return { shape: others.map((axis) => tensor.shape[axis]), values, length };
}

export function sum(tensor: ModelTensor): ModelTensor {
  refuseBool(tensor);
  return plainSums(tensor.dtype, [], [tensor.values]);
}

export function trace(tensor: ModelTensor, first: number, second: number): ModelTensor {
  refuseBool(tensor);
  const runs = split(tensor, [first, second]);
  const extent = tensor.shape[first];
  refuseIf(extent !== tensor.shape[second], 'the axes differ in length');
  return plainSums(
    tensor.dtype,
    runs.shape,
    rows(runs).map((run) => upTo(extent).map((i) => run[i * extent + i])),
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
  const shape = [...a.shape, ...b.shape];
  const [x, y] = [castAll(a.values, left.dtype, dtype), castAll(b.values, right.dtype, dtype)];
  if (multipliesExactly(x, y, a.length, dtype))
    return ModelTensor.of(dtype, shape.length === 0 ? [1] : shape, exactDots(x, y, a.length, dtype));
  leaveOpenIf(countOf(shape) * a.length > 2 ** 20, 'a large product that rounds');
  const times = arithmetic('Mul', dtype, dtype);
  const product = (first: Value, second: Value): Value => {
    const term = times(first, second);
    const overflowed = !Number.isFinite(magnitude(term)) && finiteSizes([first, second]).length === 2;
    leaveOpenIf(overflowed, 'a product that a fused multiply-add would not overflow');
    return term;
  };
  const columns = rows({ ...b, values: y });
  const termLists = rows({ ...a, values: x }).flatMap((row) =>
    columns.map((column) => row.map((value, i) => product(value, column[i]))),
  );
  return sums(dtype, shape, termLists, false);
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
  const mayDrift = (values.length / 4) * epsilonOf(result) > allowanceFor([result]);
  leaveOpenIf(mayDrift && !squaresExactly(values, result), 'a long sum of squares that rounds');
  const parts = upTo(Math.ceil(sizes.length / 1024)).map((i) =>
    Math.hypot(...sizes.slice(1024 * i, 1024 * (i + 1))),
  );
  return ModelTensor.of(result, [1], [fromReal(Math.hypot(...parts), result)]);
}

export function extreme(which: 'Max' | 'Min', tensor: ModelTensor): ModelTensor {
  refuseBool(tensor);
  const { dtype, values } = tensor;
  leaveOpenIf(isComplex(dtype) && values.some(hasNaN), 'the extreme of complex NaN');
  const key = (value: Value): number | bigint => (typeof value === 'bigint' ? value : realPart(value));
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
