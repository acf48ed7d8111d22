import { refusal } from '../core/call.js';
import { checkAxes, checkShape, sameList } from '../core/checks.js';
import { memoize } from '../core/memoize.js';
import { show } from '../core/show.js';
import { arithmeticOf } from '../dtype/arithmetic.js';
import { Double, isBuiltin } from '../dtype/builtin.js';
import { type Dtype, isInexact, type Lanes } from '../dtype/dtype.js';
import { newLanes } from '../dtype/lanes.js';
import { promote } from '../dtype/promotion.js';
import { hostView } from '../iterator/host-view.js';
import { tiered } from '../iterator/loops.js';
import { checkSameDevice, copy } from '../iterator/tensor-iterator.js';
import type { Strided } from '../iterator/walk.js';
import { simdMatmul } from '../simd/matmul.js';
import { allocate } from '../tensor/allocate.js';
import { kernelsFor } from '../tensor/kernels.js';
import { axesOf } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fillLanes, packed } from './elements.js';
import { binaryLoopFor } from './elementwise.js';
import { matmulLoop } from './matmul-loop.js';
import { SHORT_SUM } from './summation.js';
import { reshape } from './views.js';

const loopFor = memoize((dtype: Dtype) =>
  tiered(matmulLoop, dtype.write, dtype.read, arithmeticOf(dtype).addProduct, dtype.zero),
);

/** Below so many products, or so many elements of the result, SIMD saves less than its copies cost. */
const SIMD_PRODUCTS = 8192;
const SIMD_ELEMENTS = 16;

/** A longer sum of float products is added in halves, which keeps the error of a Float below 1e-4. */
const SHORT_PRODUCT = 1024;

type Sizes = readonly [rows: number, columns: number, depth: number];

const shifted = ({ lanes, offset, strides }: Strided, axis: number, steps: number): Strided => ({
  lanes,
  offset: offset + steps * strides[axis],
  strides,
});

/** `out` is row-major. */
function multiplyInOrder(dtype: Dtype, out: Lanes, left: Strided, right: Strided, sizes: Sizes): void {
  const [rows, columns, depth] = sizes;
  const products = rows * columns * depth;
  const simd = products >= SIMD_PRODUCTS && rows * columns >= SIMD_ELEMENTS && simdMatmul(dtype);
  if (simd) simd({ lanes: out, offset: 0, strides: [columns, 1] }, left, right, rows, columns, depth);
  else {
    const transposed = { ...right, strides: right.strides.toReversed() };
    const [first, second] = [packed(dtype, [rows, depth], left), packed(dtype, [columns, depth], transposed)];
    loopFor(dtype)(products)(out, first, second, rows, columns, depth);
  }
}

function multiplyOnHost(out: TensorBase, left: TensorBase, right: TensorBase): void {
  const { dtype, layout } = out;
  const [rows, columns] = layout.shape;
  const [first, second] = [left, right].map((tensor) => hostView(tensor, tensor.layout.shape));
  const spares: Lanes[] = [];
  const multiply = (total: Lanes, start: number, depth: number): void => {
    if (depth <= SHORT_PRODUCT || !isInexact(dtype)) {
      multiplyInOrder(dtype, total, shifted(first, 1, start), shifted(second, 0, start), [
        rows,
        columns,
        depth,
      ]);
      return;
    }
    const half = Math.ceil(depth / 2);
    multiply(total, start, half);
    const rest = spares.pop() ?? newLanes(dtype, layout.size);
    multiply(rest, start + half, depth - half);
    binaryLoopFor('add', dtype, dtype)(layout.size)([total, total, rest], [0, 0, 0], [1, 1, 1], layout.size);
    spares.push(rest);
  };
  fillLanes(out, (lanes) => multiply(lanes, 0, left.layout.shape[1]));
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
  // A float from outside may be so narrow that a sum in it stalls after a few hundred terms.
  if (dtype.kind === 'float' && !isBuiltin(dtype) && depth > SHORT_SUM) {
    const widened = (tensor: TensorBase): TensorBase => copy(copy(tensor, dtype), Double);
    return copy(matmul(widened(first), widened(second)), dtype);
  }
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
