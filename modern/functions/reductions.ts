import type { Complex, Value } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { checkAxes } from '../core/checks.js';
import { memoize, memoizePair } from '../core/memoize.js';
import { show } from '../core/show.js';
import { arithmeticOf } from '../dtype/arithmetic.js';
import { Double } from '../dtype/builtin.js';
import { identity, partOf } from '../dtype/cast.js';
import { Constant } from '../dtype/constant.js';
import { type Binary, type Dtype, isInexact } from '../dtype/dtype.js';
import { editOnHost, hostView } from '../iterator/host-view.js';
import { type InnerLoop, reduceLoop, type Tiered, tiered } from '../iterator/loops.js';
import { assign, TensorIterator } from '../iterator/tensor-iterator.js';
import { reducedStrides, walk } from '../iterator/walk.js';
import { pickedShape } from '../tensor/accessors.js';
import { allocate } from '../tensor/allocate.js';
import { kernelsFor } from '../tensor/kernels.js';
import { axesOf } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { binaryInPlace } from './elementwise.js';
import { SHORT_SUM, sumAccurately, sumOfSquares, type Terms } from './summation.js';
import { rangesAt } from './views.js';

function refuseBool({ dtype }: TensorBase): void {
  if (dtype.kind === 'bool')
    throw refusal('is not defined for Bool. Cast to an integer dtype with astype first.');
}

function foldLoop(dtype: Dtype, step: Binary): Tiered<InnerLoop> {
  return tiered(reduceLoop, dtype.write, dtype.read, step, identity, dtype.read);
}

const sumLoop = memoize((dtype: Dtype) => foldLoop(dtype, arithmeticOf(dtype).add));

function termsOf(tensor: TensorBase): Terms {
  const { shape, size } = tensor.layout;
  return { dtype: tensor.dtype, shape, size, view: hostView(tensor, shape) };
}

/** Into a new tensor of zeros. */
function sumOnHost(out: TensorBase, terms: Terms, axes: readonly number[]): void {
  const { dtype, shape, size, view } = terms;
  if (isInexact(dtype) && size > SHORT_SUM * out.layout.size) sumAccurately(out, terms, axes);
  else {
    editOnHost(out, 'update', (total) => {
      const strides = reducedStrides(shape, axes, total.strides);
      walk(shape, [{ ...total, strides }, view], sumLoop(dtype)(size), true);
    });
  }
}

export function sum(tensor: TensorBase, axes: readonly number[] = axesOf(tensor.layout.shape)): TensorBase {
  refuseBool(tensor);
  const { out } = TensorIterator.reduce(tensor.dtype, tensor, axes);
  if (out.layout.size > 1 || !kernelsFor(out, tensor)?.sum?.(out.reshape([1]), tensor))
    sumOnHost(out, termsOf(tensor), axes);
  return out;
}

const hasNaN = ({ re, im }: Complex): boolean => Number.isNaN(re) || Number.isNaN(im);

const extremeLoop = memoizePair((which: 'max' | 'min', dtype: Dtype) => {
  const beats = which === 'max' ? (a: Value, b: Value) => a > b : (a: Value, b: Value) => a < b;
  const step: Binary =
    dtype.kind === 'complex'
      ? (best: Complex, value: Complex) =>
          !hasNaN(best) && (hasNaN(value) || beats(value.re, best.re)) ? value : best
      : (best, value) => (beats(value, best) || Number.isNaN(value) ? value : best);
  return foldLoop(dtype, step);
});

/** Complex numbers compare by their real parts. A NaN wins, and so does the first of equals. */
export function extreme(
  which: 'max' | 'min',
  tensor: TensorBase,
  axes: readonly number[] = axesOf(tensor.layout.shape),
): TensorBase {
  refuseBool(tensor);
  const iterator = TensorIterator.reduce(tensor.dtype, tensor, axes);
  const { out } = iterator;
  if (out.layout.size === 1 && kernelsFor(out, tensor)?.extreme?.(which, out.reshape([1]), tensor))
    return out;
  assign(out, tensor.slice(rangesAt(tensor, axes, 0)));
  iterator.run(extremeLoop(which, tensor.dtype));
  return out;
}

export function norm(tensor: TensorBase): TensorBase {
  const out = allocate(tensor, isInexact(tensor.dtype) ? partOf(tensor.dtype) : Double, [1]);
  if (kernelsFor(out, tensor)?.norm?.(out, tensor)) return out;
  const terms = termsOf(tensor);
  const scaledNorm = (scale: number): number => Math.sqrt(sumOfSquares(terms, scale)) / scale;
  let value = scaledNorm(1);
  // The squares overflow or underflow long before the norm does.
  if (value === Infinity) value = scaledNorm(2 ** -600);
  else if (value < 2 ** -450) value = scaledNorm(2 ** 600);
  assign(out, new Constant(Double, value));
  return out;
}

/** A pairwise sum that stays on the tensors' device. It keeps one spare tensor for each level. */
function addSlices(
  total: TensorBase,
  sliceAt: (index: number) => TensorBase,
  [first, end]: readonly [number, number],
  leaf: number,
  spares: TensorBase[],
): void {
  if (end - first <= leaf) {
    for (let index = first; index < end; index++) binaryInPlace('add', total, sliceAt(index));
    return;
  }
  const middle = Math.floor((first + end) / 2);
  addSlices(total, sliceAt, [first, middle], leaf, spares);
  const rest = spares.pop() ?? allocate(total, total.dtype, total.layout.shape);
  assign(rest, new Constant(rest.dtype, rest.dtype.zero));
  addSlices(rest, sliceAt, [middle, end], leaf, spares);
  binaryInPlace('add', total, rest);
  spares.push(rest);
}

export function trace(tensor: TensorBase, firstAxis: number, secondAxis: number): TensorBase {
  const { shape } = tensor.layout;
  const axes = [firstAxis, secondAxis];
  refuseBool(tensor);
  checkAxes(axes, shape.length);
  if (shape[firstAxis] !== shape[secondAxis]) {
    throw refusal(`axes ${firstAxis} and ${secondAxis} of shape ${show(shape)} differ in length.`);
  }
  const out = allocate(tensor, tensor.dtype, pickedShape(rangesAt(tensor, axes, 0)));
  const length = shape[firstAxis];
  if (!tensor.memory.data) {
    const leaf = isInexact(tensor.dtype) && length > SHORT_SUM ? 4 : length;
    addSlices(out, (index) => tensor.slice(rangesAt(tensor, axes, index)), [0, length], leaf, []);
    return out;
  }
  const { lanes, offset, strides } = hostView(tensor, shape);
  const others = (list: readonly number[]): number[] => list.filter((_, axis) => !axes.includes(axis));
  const diagonal = {
    dtype: tensor.dtype,
    shape: [...others(shape), length],
    size: out.layout.size * length,
    view: { lanes, offset, strides: [...others(strides), strides[firstAxis] + strides[secondAxis]] },
  };
  sumOnHost(out, diagonal, [shape.length - 2]);
  return out;
}
