// One copy of the loop for each dtype: each writes the elements of `src` to `des` in logical order.
import type { VoidPtr } from '../memory.js';
import { permuted_rows } from './rows.js';

export function Movemem_cpu_cd(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Float64Array(src);
  const to = new Float64Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) {
      to[n++] = from[2 * (start + i * stride)];
      to[n++] = from[2 * (start + i * stride) + 1];
    }
  }
}

export function Movemem_cpu_cf(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Float32Array(src);
  const to = new Float32Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) {
      to[n++] = from[2 * (start + i * stride)];
      to[n++] = from[2 * (start + i * stride) + 1];
    }
  }
}

export function Movemem_cpu_d(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Float64Array(src);
  const to = new Float64Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_f(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Float32Array(src);
  const to = new Float32Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_i64(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new BigInt64Array(src);
  const to = new BigInt64Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_u64(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new BigUint64Array(src);
  const to = new BigUint64Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_i32(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Int32Array(src);
  const to = new Int32Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_u32(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Uint32Array(src);
  const to = new Uint32Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_i16(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Int16Array(src);
  const to = new Int16Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_u16(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Uint16Array(src);
  const to = new Uint16Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}

export function Movemem_cpu_b(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const from = new Uint8Array(src);
  const to = new Uint8Array(des);
  const { starts, length, stride } = permuted_rows(old_shape, mapper);
  let n = 0;
  for (const start of starts) {
    for (let i = 0; i < length; i++) to[n++] = from[start + i * stride];
  }
}
