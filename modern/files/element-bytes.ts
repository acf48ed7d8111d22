// A built-in dtype's lanes are its file form as they stand, since JavaScript engines are little-endian.
import { refusal } from '../core/call.js';
import { isBuiltin } from '../dtype/builtin.js';
import type { Dtype, FileHooks } from '../dtype/dtype.js';
import { bytesOf, sublanes } from '../dtype/lanes.js';
import { fillLanes, readBytes, readLanes } from '../functions/elements.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import type { OpenFile } from './file-access.js';

/** Undefined for a built-in dtype. */
export function hooksOf(dtype: Dtype): FileHooks | undefined {
  if (!dtype.file && !isBuiltin(dtype)) {
    throw refusal(`${dtype.name} has no file form. Give defineDtype its file.encode and file.decode.`);
  }
  return dtype.file;
}

/** In logical order. */
export function encodeElements(tensor: TensorBase): Uint8Array {
  const { dtype, layout } = tensor;
  const hooks = hooksOf(dtype);
  if (!hooks) return readBytes(tensor);
  const lanes = readLanes(tensor);
  const view = new DataView(new ArrayBuffer(layout.size * dtype.bytes));
  for (let index = 0; index < layout.size; index++)
    hooks.encode(view, index * dtype.bytes, dtype.read(lanes, index));
  return new Uint8Array(view.buffer);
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
  const { dtype, layout } = tensor;
  const hooks = hooksOf(dtype);
  return fillLanes(tensor, (lanes) => {
    const bytes = hooks
      ? new Uint8Array(layout.size * dtype.bytes)
      : bytesOf(sublanes(dtype, lanes, 0, layout.size));
    file.readInto(bytes, position);
    if (bigEndian) swapBytes(bytes, dtype);
    if (hooks) {
      const view = new DataView(bytes.buffer);
      for (let index = 0; index < layout.size; index++)
        dtype.write(lanes, index, hooks.decode(view, index * dtype.bytes));
    } else if (dtype.kind === 'bool') {
      for (let index = 0; index < bytes.length; index++) bytes[index] &&= 1;
    }
  });
}
