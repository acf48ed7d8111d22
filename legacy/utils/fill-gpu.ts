import type { Complex } from '../../api/index.js';
import { copy } from '../../gpu/index.js';
import type { VoidPtr } from '../memory.js';

export function Fill_gpu_cd(des: VoidPtr, value: Complex, len: number): void {
  copy({ buffer: des, type: 'c128', shape: [len] }, { type: 'c128', value });
}

export function Fill_gpu_cf(des: VoidPtr, value: Complex, len: number): void {
  copy({ buffer: des, type: 'c64', shape: [len] }, { type: 'c64', value });
}

export function Fill_gpu_d(des: VoidPtr, value: number, len: number): void {
  copy({ buffer: des, type: 'f64', shape: [len] }, { type: 'f64', value });
}

export function Fill_gpu_f(des: VoidPtr, value: number, len: number): void {
  copy({ buffer: des, type: 'f32', shape: [len] }, { type: 'f32', value });
}

export function Fill_gpu_i64(des: VoidPtr, value: bigint, len: number): void {
  copy({ buffer: des, type: 'i64', shape: [len] }, { type: 'i64', value });
}

export function Fill_gpu_u64(des: VoidPtr, value: bigint, len: number): void {
  copy({ buffer: des, type: 'u64', shape: [len] }, { type: 'u64', value });
}

export function Fill_gpu_i32(des: VoidPtr, value: number, len: number): void {
  copy({ buffer: des, type: 'i32', shape: [len] }, { type: 'i32', value });
}

export function Fill_gpu_u32(des: VoidPtr, value: number, len: number): void {
  copy({ buffer: des, type: 'u32', shape: [len] }, { type: 'u32', value });
}

export function Fill_gpu_i16(des: VoidPtr, value: number, len: number): void {
  copy({ buffer: des, type: 'i16', shape: [len] }, { type: 'i16', value });
}

export function Fill_gpu_u16(des: VoidPtr, value: number, len: number): void {
  copy({ buffer: des, type: 'u16', shape: [len] }, { type: 'u16', value });
}

export function Fill_gpu_b(des: VoidPtr, value: boolean, len: number): void {
  copy({ buffer: des, type: 'bool', shape: [len] }, { type: 'bool', value });
}
