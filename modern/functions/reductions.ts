import type { Complex, Value } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { checkAxes } from '../core/checks.js';
import { memoize, memoizePair } from '../core/memoize.js';
import { show } from '../core/show.js';
import { arithmeticOf } from '../dtype/arithmetic.js';
import { Double } from '../dtype/builtin.js';
import { caster, identity, partOf } from '../dtype/cast.js';
import { Constant } from '../dtype/constant.js';
import { type Binary, type Dtype, isInexact } from '../dtype/dtype.js';
import { type InnerLoop, reduceLoop, type Tiered, tiered } from '../iterator/loops.js';
import { assign, TensorIterator } from '../iterator/tensor-iterator.js';
import { pickedShape } from '../tensor/accessors.js';
import { allocate } from '../tensor/allocate.js';
import { kernelsFor } from '../tensor/kernels.js';
import { axesOf } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { binaryInPlace } from './elementwise.js';
import { rangesAt } from './views.js';

function refuseBool({ dtype }: TensorBase): void {
  if (dtype.kind === 'bool')
    throw refusal('is not defined for Bool. Cast to an integer dtype with astype first.');
}

function foldLoop(dtype: Dtype, step: Binary): Tiered<InnerLoop> {
  return tiered(reduceLoop, dtype.write, dtype.read, step, identity, dtype.read);
}

const sumLoop = memoize((dtype: Dtype) => foldLoop(dtype, arithmeticOf(dtype).add));

export function sum(tensor: TensorBase, axes: readonly number[] = axesOf(tensor.layout.shape)): TensorBase {
  refuseBool(tensor);
  const iterator = TensorIterator.reduce(tensor.dtype, tensor, axes);
  const { out } = iterator;
  if (out.layout.size > 1 || !kernelsFor(out, tensor)?.sum?.(out.reshape([1]), tensor))
    iterator.run(sumLoop(tensor.dtype));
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

const squaresLoop = memoizePair((dtype: Dtype, scale: number) => {
  const isComplex = dtype.kind === 'complex';
  const step: Binary = isComplex
    ? (total: number, { re, im }: Complex) => total + (re * scale) ** 2 + (im * scale) ** 2
    : (total: number, value: number) => total + (value * scale) ** 2;
  return tiered(
    reduceLoop,
    Double.write,
    Double.read,
    step,
    isComplex ? identity : caster(dtype, Double),
    dtype.read,
  );
});

function scaledNorm(tensor: TensorBase, scale: number): number {
  const iterator = TensorIterator.reduce(Double, tensor, axesOf(tensor.layout.shape));
  iterator.run(squaresLoop(tensor.dtype, scale));
  return Math.sqrt(Number(iterator.out.get([0]))) / scale;
}

export function norm(tensor: TensorBase): TensorBase {
  const out = allocate(tensor, isInexact(tensor.dtype) ? partOf(tensor.dtype) : Double, [1]);
  if (kernelsFor(out, tensor)?.norm?.(out, tensor)) return out;
  let value = scaledNorm(tensor, 1);
  // The squares overflow or underflow long before the norm does.
  if (value === Infinity) value = scaledNorm(tensor, 2 ** -600);
  else if (value < 2 ** -450) value = scaledNorm(tensor, 2 ** 600);
  assign(out, new Constant(Double, value));
  return out;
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
  for (let index = 0; index < shape[firstAxis]; index++) {
    binaryInPlace('add', out, tensor.slice(rangesAt(tensor, axes, index)));
  }
  return out;
}
