import { defineKernel } from './elements.js';
import { float } from './float.js';

/** Moves bits between views of one type. Argument 0 is 1 to flip the sign of imaginary parts. */
export const moveShader = defineKernel(
  1,
  /* wgsl */ `
fn run(thread: u32) {
  let result = view(0);
  let source = view(1);
  let write_at = locate(result, thread);
  let read_at = locate(source, thread);
  for (var part = 0u; part < result.parts; part++) {
    let flip = (part & argument(0)) << 31;
    store(result, write_at + part, load0(source, read_at + part) ^ select(U64(flip, 0), U64(0, flip), result.bits == 64));
  }
}`,
);

export const castShader = defineKernel(
  1,
  /* wgsl */ `
${float}
// Truncates and saturates; NaN gives 0.
fn to_integer_bits(a: Real, v: View) -> U64 {
  let value_bits = v.bits - u32(v.kind == SIGNED);
  let largest = shift_right64(~ZERO64, 64 - value_bits);
  let truncated = negate_if64(shift_right64(a.significand, u32(63 - a.exponent)), a.negative);
  let bits = select(truncated, select(largest, ~largest, a.negative), a.exponent >= i32(value_bits));
  return select(bits, ZERO64, is_nan(a) | (a.negative & (v.kind != SIGNED)));
}

fn convert(bits: U64, source: View, result: View) -> U64 {
  let integer = to_integer(source, bits);
  // Every 64-bit integer fits a significand, so it is rounded only once.
  let value = choose(normalize_real(integer.negative, 63, magnitude(integer)), unpack(bits, source.bits), source.kind == FLOAT);
  if (result.kind == FLOAT) { return pack(value, result.bits); }
  if (result.kind == BOOL) { return U64(u32(!is_zero(value)), 0); }
  return select(integer.bits, to_integer_bits(value, result), source.kind == FLOAT);
}

fn run(thread: u32) {
  let result = view(0);
  let source = view(1);
  let write_at = locate(result, thread);
  let read_at = locate(source, thread);
  for (var part = 0u; part < result.parts; part++) {
    let bits = select(ZERO64, load0(source, read_at + min(part, source.parts - 1)), part < source.parts);
    store(result, write_at + part, convert(bits, source, result));
  }
}`,
);
