import { assume } from '../core/assume.js';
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

/** Copies the first `count` elements, bit for bit. */
export function copyLanes(dtype: Dtype, target: Lanes, source: Lanes, count: number): void {
  // Both are of the dtype's one class.
  target.set(assume(sublanes(dtype, source, 0, count)));
}

export function clearLanes(lanes: Lanes): void {
  const zero = typeof lanes[0] === 'bigint' ? 0n : 0;
  // The zero has the type of the lanes.
  lanes.fill(assume<never>(zero));
}

/** Node 20 has no Uint8Array of more than 4 GiB, so take a long tensor in pieces. */
export function bytesOf(lanes: Lanes): Uint8Array {
  try {
    return new Uint8Array(lanes.buffer, lanes.byteOffset, lanes.byteLength);
  } catch (cause) {
    throw refusal(`this engine cannot hold ${lanes.byteLength} bytes in one array.`, { cause });
  }
}
