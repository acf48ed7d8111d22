import { isBuiltin } from '../dtype/builtin.js';
import { idOf } from '../dtype/ids.js';
import { inMemoryOrder } from '../functions/views.js';
import { CPU } from '../storage/cpu-storage.js';
import { inverse } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { encodeParts } from './element-bytes.js';
import { NAMED_DTYPE, STORAGE_MARK, TENSOR_MARK } from './marks.js';

const u32 = (...values: number[]): Uint8Array => new Uint8Array(Uint32Array.from(values).buffer);
const u64 = (...values: number[]): Uint8Array => new Uint8Array(BigUint64Array.from(values, BigInt).buffer);

/** A .cyst file. It always names the CPU, so that it loads on any machine. */
export function storageFile(elements: TensorBase): Uint8Array[] {
  const { dtype, layout } = elements;
  const naming = isBuiltin(dtype)
    ? [u32(idOf(dtype), CPU)]
    : [u32(NAMED_DTYPE, CPU, dtype.name.length), new TextEncoder().encode(dtype.name)];
  return [u32(STORAGE_MARK), u64(layout.size), ...naming, ...encodeParts(elements)];
}

/** A .cytn file. */
export function tensorFile(tensor: TensorBase): Uint8Array[] {
  const { shape, mapper } = tensor.layout;
  const contiguous = mapper.every((place, axis) => place === axis);
  return [
    u32(TENSOR_MARK),
    u64(shape.length, Number(contiguous), ...shape, ...mapper, ...inverse(mapper)),
    ...storageFile(inMemoryOrder(tensor)),
  ];
}
