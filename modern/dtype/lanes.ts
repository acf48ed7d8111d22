import { assume } from '../core/assume.js';
import { refusal } from '../core/call.js';
import type { Dtype, Lanes } from './dtype.js';

/** From this size on, glibc at first takes each block from the system anew. */
const MAPPED_BYTES = 2 ** 17;
/** The largest block that it can be led to keep. */
const KEPT_BYTES = 2 ** 25 - 2 ** 16;
let hasRaisedThreshold = false;

/**
 * The collector frees results in batches, which glibc hands back to the system, and fresh pages then cost several
 * times the arithmetic on them. But it keeps up to twice the largest block that was ever freed, if that is below
 * 32 MiB. So one such block is made and dropped. It is never touched, and does nothing under other allocators.
 */
function keepFreedMemory(): void {
  hasRaisedThreshold = true;
  new ArrayBuffer(KEPT_BYTES);
}

/** What new memory has to hold. Only a caller that sets every element before any is read asks for 'anything'. */
export type Initial = 'zeros' | 'anything';

/** Node has memory that is not zeroed. Below this size it is no quicker to get. */
const UNZEROED_BYTES = 2 ** 11;
const unzeroed = globalThis.process?.getBuiltinModule?.('node:buffer').Buffer.allocUnsafeSlow;

/** Room for `count` elements. */
export function newLanes(dtype: Dtype, count: number, initial: Initial = 'zeros'): Lanes {
  const bytes = count * dtype.bytes;
  try {
    if (!hasRaisedThreshold && bytes >= MAPPED_BYTES) keepFreedMemory();
    // Larger blocks come from the system, whose zeros cost nothing more.
    if (initial === 'anything' && bytes >= UNZEROED_BYTES && bytes < KEPT_BYTES && unzeroed)
      return new dtype.Lanes(unzeroed(bytes).buffer, 0, count * dtype.lanesPerElement);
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
