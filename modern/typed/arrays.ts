// To and from nested arrays and typed arrays.
import type { Value } from '../../api/index.js';
import { checkListable } from '../../support/value-limits.js';
import { refusal, UnsupportedError } from '../core/call.js';
import { checkList, checkShape, MAX_RANK } from '../core/checks.js';
import { show } from '../core/show.js';
import { toElement } from '../dtype/constant.js';
import type { Dtype, Lanes } from '../dtype/dtype.js';
import { copyLanes, newLanes, sublanes } from '../dtype/lanes.js';
import { fillLanes, fillValues, readLanes, toValues } from '../functions/elements.js';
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
  let next = 0;
  const collect = (lanes: Lanes, item: Value | Nested<Value>, axis: number): void => {
    if (!isNested(item) && axis === shape.length) dtype.write(lanes, next++, toElement(dtype, item));
    else if (isNested(item) && item.length === shape[axis])
      for (const inner of item) collect(lanes, inner, axis + 1);
    else
      throw refusal(
        `the arrays are ragged: ${show(item)} at depth ${axis} does not fit shape ${show(shape)}.`,
      );
  };
  return fillLanes(allocate(place, dtype, shape), (lanes) => collect(lanes, nested, 0));
}

export function toNested(tensor: TensorBase): Nested<Value> {
  const { shape } = tensor.layout;
  checkListable(tensor.dtype.zero, shape, refusal);
  const values = toValues(tensor);
  let next = 0;
  const nest = (axis: number): Nested<Value> => {
    if (axis < shape.length - 1) return Array.from({ length: shape[axis] }, () => nest(axis + 1));
    next += shape[axis];
    return values.slice(next - shape[axis], next);
  };
  return shape.length === 1 ? values : nest(0);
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
  return fillLanes(out, (target) => copyLanes(dtype, target, lanes, out.layout.size));
}

export function toLanes(tensor: TensorBase): Lanes {
  const lanes = newLanes(tensor.dtype, tensor.layout.size);
  copyLanes(tensor.dtype, lanes, readLanes(tensor), tensor.layout.size);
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
