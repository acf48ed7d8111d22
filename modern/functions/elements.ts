// Moves whole tensors to and from the host: as lanes, as plain values, and between devices.
import type { Value } from '../../api/index.js';
import { checkListable } from '../../support/value-limits.js';
import { refusal } from '../core/call.js';
import { checkShape } from '../core/checks.js';
import { show } from '../core/show.js';
import { toElement } from '../dtype/constant.js';
import type { Dtype, Lanes } from '../dtype/dtype.js';
import { bytesOf, copyLanes, newLanes, sublanes } from '../dtype/lanes.js';
import { editOnHost, hostView } from '../iterator/host-view.js';
import { apply, copying } from '../iterator/overwrite.js';
import type { Strided } from '../iterator/walk.js';
import { CPU } from '../storage/cpu-storage.js';
import { allocate, type Place } from '../tensor/allocate.js';
import { isRun, Layout } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { defaultTensorFactory } from '../tensor/tensor-implementation.js';
import { inMemoryOrder } from './views.js';

/** The elements in logical order, from place 0 on. It may be the view's own memory, and may be longer. */
export function packed(dtype: Dtype, shape: readonly number[], view: Strided): Lanes {
  const size = shape.reduce((count, length) => count * length);
  if (isRun(shape, view.strides))
    return view.offset === 0 ? view.lanes : sublanes(dtype, view.lanes, view.offset, size);
  const lanes = newLanes(dtype, size, 'anything');
  const { strides } = Layout.rowMajor(shape);
  apply(copying(dtype, dtype), shape, size, [{ lanes, offset: 0, strides }, view]);
  return lanes;
}

/** The same of a tensor. */
export function readLanes(tensor: TensorBase): Lanes {
  return packed(tensor.dtype, tensor.layout.shape, hostView(tensor, tensor.layout.shape));
}

/** The bytes of the elements in logical order, which may be the tensor's own memory. */
export function readBytes(tensor: TensorBase): Uint8Array {
  return bytesOf(sublanes(tensor.dtype, readLanes(tensor), 0, tensor.layout.size));
}

/** Has `fill` write every element of a tensor that was just allocated, in memory order from place 0 on. */
export function fillLanes(tensor: TensorBase, fill: (lanes: Lanes) => void): TensorBase {
  editOnHost(tensor, 'overwrite', ({ lanes, offset }) =>
    fill(offset === 0 ? lanes : sublanes(tensor.dtype, lanes, offset, tensor.layout.size)),
  );
  return tensor;
}

/** Sets each element of a tensor that was just allocated to the value at its place in memory. */
export function fillValues(tensor: TensorBase, valueAt: (index: number) => Value): TensorBase {
  const { dtype, layout } = tensor;
  return fillLanes(tensor, (lanes) => {
    for (let index = 0; index < layout.size; index++)
      dtype.write(lanes, index, toElement(dtype, valueAt(index)));
  });
}

export function fromValues(
  place: Place,
  dtype: Dtype,
  shape: readonly number[],
  values: ArrayLike<Value>,
): TensorBase {
  const size = checkShape(shape);
  if (countValues(values) !== size)
    throw refusal(`shape ${show(shape)} takes ${size} values, not ${values.length}.`);
  return fillValues(allocate(place, dtype, shape), (index) => values[index]);
}

export function countValues(values: ArrayLike<Value>): number {
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
    throw refusal(`the values must be an array, not ${show(values)}.`);
  }
  return values.length;
}

/** An array that has held other values boxes its numbers, and V8 makes the next one from that place the same. */
function numbersIn(dtype: Dtype, lanes: Lanes, count: number): Value[] {
  const numbers: Value[] = [];
  for (let index = 0; index < count; index++) numbers.push(dtype.read(lanes, index));
  return numbers;
}

export function toValues(tensor: TensorBase): Value[] {
  const { dtype, layout } = tensor;
  checkListable(dtype.zero, [layout.size], refusal);
  const lanes = readLanes(tensor);
  if (typeof dtype.zero === 'number') return numbersIn(dtype, lanes, layout.size);
  const values: Value[] = [];
  for (let index = 0; index < layout.size; index++) values.push(dtype.read(lanes, index));
  return values;
}

export function item(tensor: TensorBase): Value {
  const { shape, size } = tensor.layout;
  if (size !== 1) throw refusal(`needs a tensor of one element, and shape ${show(shape)} has ${size}.`);
  return tensor.get(shape.map(() => 0));
}

/** Copies the memory of `source` into a tensor of its dtype and layout that was just allocated on any device. */
export function sendElements(out: TensorBase, source: TensorBase): TensorBase {
  return fillLanes(out, (lanes) =>
    copyLanes(out.dtype, lanes, readLanes(inMemoryOrder(source)), out.layout.size),
  );
}

/** A copy on another device, with the same layout. */
export function transfer(tensor: TensorBase, device: number): TensorBase {
  const { dtype, factory, layout } = tensor;
  return sendElements(allocate({ factory, device }, dtype, layout.shape, layout.mapper), tensor);
}

/** The values of this moment on the CPU, read in the way that memory on a browser's GPU has to be. */
export async function readAsync(tensor: TensorBase): Promise<TensorBase> {
  const { dtype, layout, memory } = tensor;
  const { shape, strides, offset, start, end, size, mapper } = layout;
  const out = allocate({ factory: defaultTensorFactory, device: CPU }, dtype, shape, mapper);
  // Nothing is awaited before the read is under way, or the caller's next writes would get in first.
  const view = memory.readAsync
    ? { lanes: await memory.readAsync(start, end - start), offset: offset - start, strides }
    : hostView(tensor, shape);
  editOnHost(out, 'overwrite', (target) => apply(copying(dtype, dtype), shape, size, [target, view]));
  return out;
}
