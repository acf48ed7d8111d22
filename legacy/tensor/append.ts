import { check_cast, check_same_device, check_size } from '../checks.js';
import { Device } from '../device.js';
import { refuse, show } from '../error.js';
import { Memcpy_cpu } from '../memory.js';
import { Memcpy_gpu } from '../memory-gpu.js';
import type { Scalar } from '../scalar/scalar.js';
import type { Storage } from '../storage/storage.js';
import { TYPE_SIZES } from '../type.js';
import { vec_equal } from '../utils/vec.js';
import type { Tensor_impl } from './tensor-impl.js';

const CALL = 'Tensor.append';

/** The shape grows before the storage looks at the value, so a complex value leaves a real tensor broken. */
export function append_scalar(tensor: Tensor_impl, scalar: Scalar): void {
  const storage = tensor._storage;
  if (tensor._shape.length !== 1) {
    refuse(CALL, `a number can only be appended at rank 1, not to shape ${show(tensor._shape)}.`);
  }
  check_size(CALL, storage.size() + 1, storage.dtype());
  tensor._shape[0] += 1;
  storage.append(scalar);
}

/** Adds one slab along the first axis. Its elements are copied as they lie in memory, whatever their layout. */
export function append_slab(tensor: Tensor_impl, slab: Storage, shape: readonly number[]): void {
  const storage = tensor._storage;
  if (!vec_equal(tensor._shape.slice(1), shape)) {
    refuse(CALL, `cannot append shape ${show(shape)} to shape ${show(tensor._shape)}.`);
  }
  check_cast(CALL, slab.dtype(), storage.dtype());
  check_same_device(CALL, storage.device(), slab.device());
  const old_size = storage.size();
  const added = slab.size();
  check_size(CALL, old_size + added, storage.dtype());
  const source = slab.astype(storage.dtype())._impl.get();
  tensor.contiguous_();
  storage.resize(old_size + added);
  tensor._shape[0] += 1;
  const { Mem, dtype, device } = storage._impl.get();
  if (device === Device.cpu)
    Memcpy_cpu(Mem, old_size * TYPE_SIZES[dtype], source.Mem, added * TYPE_SIZES[dtype]);
  else Memcpy_gpu(Mem, old_size, source.Mem, added, dtype);
}
