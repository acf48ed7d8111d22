// One function for each dtype: each writes the elements of `src` to `des` in logical order.
import { copy } from '../../gpu/index.js';
import type { VoidPtr } from '../memory.js';
import { vec_map, vec_strides } from './vec.js';

export function Movemem_gpu_cd(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'c128', shape }, { buffer: src, type: 'c128', shape, strides });
}

export function Movemem_gpu_cf(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'c64', shape }, { buffer: src, type: 'c64', shape, strides });
}

export function Movemem_gpu_d(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'f64', shape }, { buffer: src, type: 'f64', shape, strides });
}

export function Movemem_gpu_f(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'f32', shape }, { buffer: src, type: 'f32', shape, strides });
}

export function Movemem_gpu_i64(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'i64', shape }, { buffer: src, type: 'i64', shape, strides });
}

export function Movemem_gpu_u64(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'u64', shape }, { buffer: src, type: 'u64', shape, strides });
}

export function Movemem_gpu_i32(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'i32', shape }, { buffer: src, type: 'i32', shape, strides });
}

export function Movemem_gpu_u32(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'u32', shape }, { buffer: src, type: 'u32', shape, strides });
}

export function Movemem_gpu_i16(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'i16', shape }, { buffer: src, type: 'i16', shape, strides });
}

export function Movemem_gpu_u16(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'u16', shape }, { buffer: src, type: 'u16', shape, strides });
}

export function Movemem_gpu_b(
  src: VoidPtr,
  des: VoidPtr,
  old_shape: readonly number[],
  mapper: readonly number[],
): void {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  copy({ buffer: des, type: 'bool', shape }, { buffer: src, type: 'bool', shape, strides });
}
