import { check_dtype, check_size } from '../checks.js';
import { Device } from '../device.js';
import { refuse, show } from '../error.js';
import type { FileReader } from '../file-reader.js';
import { Download } from '../memory-gpu.js';
import { TYPE_SIZES, Type } from '../type.js';
import { Storage } from './storage.js';

const MAGIC = 999;
const HEADER_BYTES = 20;

/** A file that ends early loads with zeros for the rest, but a false size may not claim much memory. */
const MAX_MISSING_BYTES = 2 ** 20;

/** The elements, which on the CPU are a view and no copy. */
export function raw_bytes(storage: Storage): Uint8Array {
  const { Mem, len, dtype, device } = storage._impl.get();
  const bytes = len * TYPE_SIZES[dtype];
  return new Uint8Array(device === Device.cpu ? Mem : Download(Mem, 0, bytes), 0, bytes);
}

/** A `.cyst` file, after `offset` bytes that are left for the caller to fill. */
export function storage_bytes(storage: Storage, offset = 0): Uint8Array {
  const elements = raw_bytes(storage);
  const bytes = new Uint8Array(offset + HEADER_BYTES + elements.length);
  const header = new DataView(bytes.buffer, offset);
  header.setUint32(0, MAGIC, true);
  header.setBigUint64(4, BigInt(storage.size()), true);
  header.setUint32(12, storage.dtype(), true);
  header.setInt32(16, Device.cpu, true);
  bytes.set(elements, offset + HEADER_BYTES);
  return bytes;
}

function storage_of_bytes(bytes: Uint8Array, size: number, dtype: number): Storage {
  const out = new Storage(size, dtype);
  const elements = raw_bytes(out);
  elements.set(bytes.subarray(0, elements.length));
  if (dtype === Type.Bool) for (let i = 0; i < size; i++) elements[i] = elements[i] === 0 ? 0 : 1;
  return out;
}

/** Always loads to the CPU, whatever device the file names. */
export function read_storage(file: FileReader): Storage {
  file.expect_magic(MAGIC, 'storage');
  const size = file.u64();
  const dtype = file.u32();
  file.u32();
  check_dtype(file.call, dtype);
  check_size(file.call, size, dtype);
  const elements = file.rest();
  if (size * TYPE_SIZES[dtype] - elements.length > MAX_MISSING_BYTES) {
    refuse(file.call, `the file claims ${size} elements but holds only ${elements.length} bytes of them.`);
  }
  return storage_of_bytes(elements, size, dtype);
}

export function read_raw(call: string, bytes: Uint8Array, dtype: number, count: number): Storage {
  check_dtype(call, dtype);
  const size = bytes.length / TYPE_SIZES[dtype];
  if (!Number.isInteger(size)) {
    refuse(call, `${bytes.length} bytes are not a whole number of ${Type.getname(dtype)} elements.`);
  }
  check_size(call, size, dtype);
  if (count !== -1 && count !== size) {
    refuse(call, `the count is ${show(count)} but the file holds ${size} elements. Use -1 to read it whole.`);
  }
  return storage_of_bytes(bytes, size, dtype);
}
