// `static_cast` of one value. The caller has already refused complex to real.
import type { Complex, Value } from '../../api/index.js';

export function to_double(value: Value): number {
  return Number(value);
}

export function to_float(value: Value): number {
  if (typeof value !== 'bigint') return Math.fround(Number(value));
  const magnitude = value < 0n ? -value : value;
  if (magnitude < 2n ** 53n) return Math.fround(Number(value));
  // Going through a double would round twice, so the bits that it would drop are folded into one.
  const sticky = (magnitude & 0x7ffn) === 0n ? magnitude : (magnitude & ~0x7ffn) | 0x800n;
  return Math.fround(Number(value < 0n ? -sticky : sticky));
}

export function to_complex_double(value: Value): Complex {
  return typeof value === 'object' ? { re: value.re, im: value.im } : { re: Number(value), im: 0 };
}

export function to_complex_float(value: Value): Complex {
  if (typeof value !== 'object') return { re: to_float(value), im: 0 };
  return { re: Math.fround(value.re), im: Math.fround(value.im) };
}

/** C++ leaves a float outside the integer's range open. Here it wraps, and NaN and the infinities give 0. */
function truncate(value: Value): bigint {
  if (typeof value === 'bigint') return value;
  const number = Number(value);
  return Number.isFinite(number) ? BigInt(Math.trunc(number)) : 0n;
}

export function to_int64(value: Value): bigint {
  return BigInt.asIntN(64, truncate(value));
}

export function to_uint64(value: Value): bigint {
  return BigInt.asUintN(64, truncate(value));
}

export function to_int32(value: Value): number {
  return typeof value === 'bigint' ? Number(BigInt.asIntN(32, value)) : Number(value) | 0;
}

export function to_uint32(value: Value): number {
  return to_int32(value) >>> 0;
}

export function to_int16(value: Value): number {
  return (to_int32(value) << 16) >> 16;
}

export function to_uint16(value: Value): number {
  return to_int32(value) & 0xffff;
}

export function to_bool(value: Value): boolean {
  return Number(value) !== 0;
}
