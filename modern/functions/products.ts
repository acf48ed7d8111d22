import { refusal } from '../core/call.js';
import { checkAxes, checkShape, sameList } from '../core/checks.js';
import { show } from '../core/show.js';
import { Double, isBuiltin } from '../dtype/builtin.js';
import { promote } from '../dtype/promotion.js';
import { hostView } from '../iterator/host-view.js';
import { checkSameDevice, copy } from '../iterator/tensor-iterator.js';
import { allocateResult } from '../tensor/allocate.js';
import { kernelsFor } from '../tensor/kernels.js';
import { axesOf } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fillLanes } from './elements.js';
import { multiplyOnHost } from './host-product.js';
import { SHORT_SUM } from './summation.js';
import { reshape } from './views.js';

export function matmul(first: TensorBase, second: TensorBase): TensorBase {
  const [rows, depth] = first.layout.shape;
  const [otherDepth, columns] = second.layout.shape;
  if (first.layout.shape.length !== 2 || second.layout.shape.length !== 2 || depth !== otherDepth) {
    const shapes = `${show(first.layout.shape)} and ${show(second.layout.shape)}`;
    throw refusal(`needs shapes [m, k] and [k, n], not ${shapes}.`);
  }
  checkSameDevice(first, second);
  const dtype = promote(first.dtype, second.dtype);
  // A float from outside may be so narrow that a sum in it stalls after a few hundred terms.
  if (dtype.kind === 'float' && !isBuiltin(dtype) && depth > SHORT_SUM) {
    const widened = (tensor: TensorBase): TensorBase => copy(copy(tensor, dtype), Double);
    return copy(matmul(widened(first), widened(second)), dtype);
  }
  const out = allocateResult(first, dtype, [rows, columns]);
  const left = first.dtype === dtype ? first : copy(first, dtype);
  const right = second.dtype === dtype ? second : copy(second, dtype);
  if (kernelsFor(out, left, right)?.matmul?.(out, left, right)) return out;
  const leftView = hostView(left, left.layout.shape);
  const rightView = hostView(right, right.layout.shape);
  return fillLanes(out, (lanes) => multiplyOnHost(dtype, lanes, leftView, rightView, rows, columns, depth));
}

/** The result has the free axes of `first` and then those of `second`, or shape [1] if there are none. */
export function tensordot(
  first: TensorBase,
  second: TensorBase,
  firstAxes: readonly number[],
  secondAxes: readonly number[],
): TensorBase {
  const split = ({ layout: { shape } }: TensorBase, axes: readonly number[]) => {
    checkAxes(axes, shape.length);
    const free = axesOf(shape).filter((axis) => !axes.includes(axis));
    return { free, freeShape: free.map((axis) => shape[axis]), summedShape: axes.map((axis) => shape[axis]) };
  };
  const [left, right] = [split(first, firstAxes), split(second, secondAxes)];
  if (!sameList(left.summedShape, right.summedShape)) {
    throw refusal(
      `axes ${show(firstAxes)} of shape ${show(first.layout.shape)} do not match ` +
        `axes ${show(secondAxes)} of shape ${show(second.layout.shape)}.`,
    );
  }
  const free = [...left.freeShape, ...right.freeShape];
  const shape = free.length > 0 ? free : [1];
  checkShape(shape);
  const depth = left.summedShape.reduce((size, length) => size * length, 1);
  return matmul(
    reshape(first.permute([...left.free, ...firstAxes]), [-1, depth]),
    reshape(second.permute([...secondAxes, ...right.free]), [depth, -1]),
  ).reshape(shape);
}
