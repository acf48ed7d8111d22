import type { Complex } from '../../api/index.js';
import type { VoidPtr } from '../memory.js';

export function Fill_cpu_cd(des: VoidPtr, value: Complex, len: number): void {
  const to = new Float64Array(des);
  for (let i = 0; i < len; i++) {
    to[2 * i] = value.re;
    to[2 * i + 1] = value.im;
  }
}

export function Fill_cpu_cf(des: VoidPtr, value: Complex, len: number): void {
  const to = new Float32Array(des);
  for (let i = 0; i < len; i++) {
    to[2 * i] = value.re;
    to[2 * i + 1] = value.im;
  }
}

export function Fill_cpu_d(des: VoidPtr, value: number, len: number): void {
  new Float64Array(des, 0, len).fill(value);
}

export function Fill_cpu_f(des: VoidPtr, value: number, len: number): void {
  new Float32Array(des, 0, len).fill(value);
}

export function Fill_cpu_i64(des: VoidPtr, value: bigint, len: number): void {
  new BigInt64Array(des, 0, len).fill(value);
}

export function Fill_cpu_u64(des: VoidPtr, value: bigint, len: number): void {
  new BigUint64Array(des, 0, len).fill(value);
}

export function Fill_cpu_i32(des: VoidPtr, value: number, len: number): void {
  new Int32Array(des, 0, len).fill(value);
}

export function Fill_cpu_u32(des: VoidPtr, value: number, len: number): void {
  new Uint32Array(des, 0, len).fill(value);
}

export function Fill_cpu_i16(des: VoidPtr, value: number, len: number): void {
  new Int16Array(des, 0, len).fill(value);
}

export function Fill_cpu_u16(des: VoidPtr, value: number, len: number): void {
  new Uint16Array(des, 0, len).fill(value);
}

export function Fill_cpu_b(des: VoidPtr, value: boolean, len: number): void {
  new Uint8Array(des, 0, len).fill(value ? 1 : 0);
}
