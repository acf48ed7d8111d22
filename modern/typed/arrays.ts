// To and from nested arrays and typed arrays.
import type { Value } from '../../api/index.js';
import { refusal, UnsupportedError } from '../core/call.js';
import { checkList, checkShape, MAX_RANK } from '../core/checks.js';
import { show } from '../core/show.js';
import type { Dtype, Lanes } from '../dtype/dtype.js';
import { bytesOf, newLanes, sublanes } from '../dtype/lanes.js';
import { fillLanes, fillValues, fromValues, readBytes, toValues } from '../functions/elements.js';
import { resolveIndex } from '../tensor/accessors.js';
import { allocate, type Place } from '../tensor/allocate.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import type { Nested } from './types.js';

const isNested = (item: Value | Nested<Value>): item is Nested<Value> => Array.isArray(item);

export function fromNested(place: Place, dtype: Dtype, nested: Nested<Value>): TensorBase {
  checkList(nested, 'the values');
  const shape: number[] = [];
  for (let item: Value | Nested<Value> = nested; isNested(item) && shape.length <= MAX_RANK; item = item[0]) {
    shape.push(item.length);
  }
  checkShape(shape);
  const values: Value[] = [];
  const collect = (item: Value | Nested<Value>, axis: number): void => {
    if (!isNested(item) && axis === shape.length) values.push(item);
    else if (isNested(item) && item.length === shape[axis])
      for (const inner of item) collect(inner, axis + 1);
    else
      throw refusal(
        `the arrays are ragged: ${show(item)} at depth ${axis} does not fit shape ${show(shape)}.`,
      );
  };
  collect(nested, 0);
  return fromValues(place, dtype, shape, values);
}

export function toNested(tensor: TensorBase): Nested<Value> {
  let items: Nested<Value> = toValues(tensor);
  for (const length of tensor.layout.shape.slice(1).reverse()) {
    const inner = items;
    items = Array.from({ length: inner.length / length }, (_, row) =>
      inner.slice(row * length, (row + 1) * length),
    );
  }
  return items;
}

export function fromLanes(place: Place, dtype: Dtype, lanes: Lanes, wanted?: readonly number[]): TensorBase {
  if (!ArrayBuffer.isView(lanes) || lanes[Symbol.toStringTag] !== dtype.Lanes.name) {
    throw refusal(`${dtype.name} takes a ${dtype.Lanes.name}, not ${show(lanes)}.`);
  }
  const shape = wanted ?? [Math.ceil(lanes.length / dtype.lanesPerElement)];
  const needed = checkShape(shape) * dtype.lanesPerElement;
  if (lanes.length !== needed) {
    throw refusal(
      `shape ${show(shape)} of ${dtype.name} takes an array of length ${needed}, not ${lanes.length}.`,
    );
  }
  const out = allocate(place, dtype, shape);
  // Any byte but 0 is true, and is stored as 1.
  if (dtype.kind === 'bool') return fillValues(out, (index) => lanes[index]);
  return fillLanes(out, (target) => bytesOf(target).set(bytesOf(lanes)));
}

export function toLanes(tensor: TensorBase): Lanes {
  const lanes = newLanes(tensor.dtype, tensor.layout.size);
  bytesOf(lanes).set(readBytes(tensor));
  return lanes;
}

export function ownLanes({ dtype, layout, memory }: TensorBase, row?: number): Lanes {
  if (!memory.data)
    throw new UnsupportedError("no pointer reaches this tensor's memory. Use toTypedArray for a copy.");
  if (memory.dispose)
    throw new UnsupportedError("an array could outlive this tensor's memory. Use toTypedArray for a copy.");
  if (!layout.isContiguous)
    throw refusal('the tensor is not contiguous. Use contiguous() first, or toTypedArray.');
  if (row === undefined) return sublanes(dtype, memory.data(), layout.offset, layout.size);
  const count = layout.size / layout.shape[0];
  return sublanes(dtype, memory.data(), layout.offset + resolveIndex(row, layout.shape[0], 0) * count, count);
}
