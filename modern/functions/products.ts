import { refusal } from '../core/call.js';
import { checkAxes, checkShape, sameList } from '../core/checks.js';
import { memoize } from '../core/memoize.js';
import { show } from '../core/show.js';
import { arithmeticOf } from '../dtype/arithmetic.js';
import type { Dtype } from '../dtype/dtype.js';
import { promote } from '../dtype/promotion.js';
import { editOnHost, hostView } from '../iterator/host-view.js';
import { tiered } from '../iterator/loops.js';
import { checkSameDevice, copy } from '../iterator/tensor-iterator.js';
import { simdMatmul } from '../simd/matmul.js';
import { allocate } from '../tensor/allocate.js';
import { kernelsFor } from '../tensor/kernels.js';
import { axesOf } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fillLanes, readLanes } from './elements.js';
import { matmulLoop } from './matmul-loop.js';
import { reshape } from './views.js';

const loopFor = memoize((dtype: Dtype) =>
  tiered(matmulLoop, dtype.write, dtype.read, arithmeticOf(dtype).addProduct, dtype.zero),
);

/** Below so many products, or so many elements of the result, SIMD saves less than its copies cost. */
const SIMD_PRODUCTS = 8192;
const SIMD_ELEMENTS = 16;

function multiplyOnHost(out: TensorBase, left: TensorBase, right: TensorBase): void {
  const [rows, columns] = out.layout.shape;
  const depth = left.layout.shape[1];
  const products = rows * columns * depth;
  const simd = products >= SIMD_PRODUCTS && rows * columns >= SIMD_ELEMENTS && simdMatmul(out.dtype);
  if (simd) {
    const [first, second] = [left, right].map((tensor) => hostView(tensor, tensor.layout.shape));
    editOnHost(out, 'overwrite', (view) => simd(view, first, second, rows, columns, depth));
  } else {
    const loop = loopFor(out.dtype)(products);
    fillLanes(out, (lanes) =>
      loop(lanes, readLanes(left), readLanes(right.permute([1, 0])), rows, columns, depth),
    );
  }
}

export function matmul(first: TensorBase, second: TensorBase): TensorBase {
  const [rows, depth] = first.layout.shape;
  const [otherDepth, columns] = second.layout.shape;
  if (first.layout.shape.length !== 2 || second.layout.shape.length !== 2 || depth !== otherDepth) {
    const shapes = `${show(first.layout.shape)} and ${show(second.layout.shape)}`;
    throw refusal(`needs shapes [m, k] and [k, n], not ${shapes}.`);
  }
  checkSameDevice(first, second);
  const dtype = promote(first.dtype, second.dtype);
  const out = allocate(first, dtype, [rows, columns]);
  const [left, right] = [first, second].map((tensor) =>
    tensor.dtype === dtype ? tensor : copy(tensor, dtype),
  );
  if (!kernelsFor(out, left, right)?.matmul?.(out, left, right)) multiplyOnHost(out, left, right);
  return out;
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
