import { refusal } from '../core/call.js';
import type { Dtype, Lanes } from './dtype.js';

/** Room for `count` elements, all zero. */
export function newLanes(dtype: Dtype, count: number): Lanes {
  try {
    return new dtype.Lanes(count * dtype.lanesPerElement);
  } catch (cause) {
    throw refusal(`there is not enough memory for ${count} elements of ${dtype.name}.`, { cause });
  }
}

/** A view of `count` elements from `start` on. */
export function sublanes(dtype: Dtype, lanes: Lanes, start: number, count: number): Lanes {
  return lanes.subarray(start * dtype.lanesPerElement, (start + count) * dtype.lanesPerElement);
}

export function bytesOf(lanes: Lanes): Uint8Array {
  return new Uint8Array(lanes.buffer, lanes.byteOffset, lanes.byteLength);
}
