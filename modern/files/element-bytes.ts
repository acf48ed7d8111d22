// A built-in dtype's lanes are its file form as they stand, since JavaScript engines are little-endian.
import { refusal } from '../core/call.js';
import { isBuiltin } from '../dtype/builtin.js';
import type { Dtype, FileHooks } from '../dtype/dtype.js';
import { bytesOf, sublanes } from '../dtype/lanes.js';
import { fillLanes, readLanes } from '../functions/elements.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { joined, type OpenFile } from './file-access.js';

/** Undefined for a built-in dtype. */
export function hooksOf(dtype: Dtype): FileHooks | undefined {
  if (!dtype.file && !isBuiltin(dtype)) {
    throw refusal(`${dtype.name} has no file form. Give defineDtype its file.encode and file.decode.`);
  }
  return dtype.file;
}

/** In Node 20 a Uint8Array holds at most 4 GiB, which a tensor may exceed. So elements move in parts. */
const PART_BYTES = 2 ** 26;

function partsOf({ dtype, layout }: TensorBase): { start: number; count: number }[] {
  const most = Math.ceil(PART_BYTES / dtype.bytes);
  return Array.from({ length: Math.ceil(layout.size / most) }, (_, part) => ({
    start: part * most,
    count: Math.min(most, layout.size - part * most),
  }));
}

/** The elements in logical order. The parts may be the tensor's own memory. */
export function encodeParts(tensor: TensorBase): Uint8Array[] {
  const { dtype } = tensor;
  const hooks = hooksOf(dtype);
  const lanes = readLanes(tensor);
  return partsOf(tensor).map(({ start, count }) => {
    if (!hooks) return bytesOf(sublanes(dtype, lanes, start, count));
    const view = new DataView(new ArrayBuffer(count * dtype.bytes));
    for (let index = 0; index < count; index++)
      hooks.encode(view, index * dtype.bytes, dtype.read(lanes, start + index));
    return new Uint8Array(view.buffer);
  });
}

/** The same in one array, as the migration's later steps take them. */
export function encodeElements(tensor: TensorBase): Uint8Array {
  const parts = encodeParts(tensor);
  return parts.length === 1 ? parts[0] : joined(parts);
}

/** Reverses the byte order in place, lane by lane, so each part of a complex element on its own. */
export function swapBytes(bytes: Uint8Array, { Lanes }: Dtype): Uint8Array {
  const width = Lanes.BYTES_PER_ELEMENT;
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
  return bytes;
}

/** Into a tensor that was just allocated, in memory order. */
export function decodeElements(
  tensor: TensorBase,
  file: OpenFile,
  position: number,
  bigEndian = false,
): TensorBase {
  const { dtype } = tensor;
  const hooks = hooksOf(dtype);
  return fillLanes(tensor, (lanes) => {
    for (const { start, count } of partsOf(tensor)) {
      const bytes = hooks
        ? new Uint8Array(count * dtype.bytes)
        : bytesOf(sublanes(dtype, lanes, start, count));
      file.readInto(bytes, position + start * dtype.bytes);
      if (bigEndian) swapBytes(bytes, dtype);
      if (hooks) {
        const view = new DataView(bytes.buffer);
        for (let index = 0; index < count; index++)
          dtype.write(lanes, start + index, hooks.decode(view, index * dtype.bytes));
      } else if (dtype.kind === 'bool') {
        for (let index = 0; index < bytes.length; index++) bytes[index] &&= 1;
      }
    }
  });
}
