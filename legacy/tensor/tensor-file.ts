import { check_axes, check_rank, check_shape } from '../checks.js';
import { refuse, show } from '../error.js';
import type { FileReader } from '../file-reader.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import { read_storage, storage_bytes } from '../storage/storage-file.js';
import { vec_equal, vec_inverse, vec_product } from '../utils/vec.js';
import { Tensor_impl } from './tensor-impl.js';

const MAGIC = 888;

export function tensor_bytes(tensor: Tensor_impl): Uint8Array {
  const { _shape, _mapper, _invmapper, _contiguous } = tensor;
  const fields = [_shape.length, _contiguous ? 1 : 0, ..._shape, ..._mapper, ..._invmapper];
  const bytes = storage_bytes(tensor._storage, 4 + 8 * fields.length);
  const header = new DataView(bytes.buffer);
  header.setUint32(0, MAGIC, true);
  for (const [i, field] of fields.entries()) header.setBigUint64(4 + 8 * i, BigInt(field), true);
  return bytes;
}

export function read_tensor(file: FileReader): intrusive_ptr<Tensor_impl> {
  file.expect_magic(MAGIC, 'legacy tensor');
  const rank = file.u64();
  check_rank(file.call, rank);
  // The contiguous flag only repeats what the mapper says.
  file.u64();
  const [shape, mapper, invmapper] = [0, 1, 2].map(() => Array.from({ length: rank }, () => file.u64()));
  check_shape(file.call, shape);
  check_axes(file.call, mapper, rank);
  if (!vec_equal(vec_inverse(mapper), invmapper)) {
    refuse(file.call, `the file's mappers ${show(mapper)} and ${show(invmapper)} are not inverses.`);
  }
  const storage = read_storage(file);
  if (storage.size() !== vec_product(shape)) {
    refuse(file.call, `the file's shape ${show(shape)} does not fit its ${storage.size()} elements.`);
  }
  return new intrusive_ptr(new Tensor_impl(storage, shape, mapper));
}
