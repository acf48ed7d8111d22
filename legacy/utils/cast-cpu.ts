import { reinterpret, type VoidPtr } from '../memory.js';
import { dtype_table, is_complex, real_type, Type } from '../type.js';
import { to_float, to_int64 } from './convert.js';

type Cast = (src: VoidPtr, des: VoidPtr, len: number) => void;
type Loop = (from: any, to: any) => void;

function is_64_bit_integer(dtype: number): boolean {
  return dtype === Type.Int64 || dtype === Type.Uint64;
}

function copy(from: any, to: any): void {
  to.set(from);
}

function number_to_bool(from: Float64Array, to: Uint8Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i] !== 0 ? 1 : 0;
}

function number_to_bigint(from: Float64Array, to: BigInt64Array): void {
  // Writing the two words spares a bigint for each element of everyday size.
  const words = new Int32Array(to.buffer);
  for (let i = 0; i < from.length; i++) {
    const whole = Math.trunc(from[i]);
    if (Math.abs(whole) < 2 ** 53) {
      words[2 * i] = whole;
      words[2 * i + 1] = Math.floor(whole / 2 ** 32);
    } else to[i] = to_int64(whole);
  }
}

function bigint_to_bool(from: BigInt64Array, to: Uint8Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i] !== 0n ? 1 : 0;
}

function bigint_to_double(from: BigInt64Array, to: Float64Array): void {
  for (let i = 0; i < from.length; i++) to[i] = Number(from[i]);
}

function bigint_to_float(from: BigInt64Array, to: Float32Array): void {
  for (let i = 0; i < from.length; i++) to[i] = to_float(from[i]);
}

function bigint_to_narrow(from: BigInt64Array, to: Int32Array): void {
  const words = new Int32Array(from.buffer);
  for (let i = 0; i < from.length; i++) to[i] = words[2 * i];
}

function real_loop(from: number, to: number): Loop {
  if (is_64_bit_integer(from) && !is_64_bit_integer(to)) {
    if (to === Type.Bool) return bigint_to_bool;
    if (to === Type.Double) return bigint_to_double;
    return to === Type.Float ? bigint_to_float : bigint_to_narrow;
  }
  const loop = to === Type.Bool ? number_to_bool : number_to_bigint;
  if (is_64_bit_integer(from) || (to !== Type.Bool && !is_64_bit_integer(to))) return copy;
  // Widening first keeps these two loops on one array type, which V8 needs to keep them fast.
  return (source, target) => loop(from === Type.Double ? source : new Float64Array(source), target);
}

function real_to_complex(from: number, to: number): Loop {
  const loop = real_loop(from, real_type(to));
  return (source, target) => {
    loop(source, target);
    for (let i = source.length - 1; i >= 0; i--) {
      target[2 * i] = target[i];
      target[2 * i + 1] = 0;
    }
  };
}

function make_cast(from: number, to: number): Cast | null {
  if (is_complex(from) && !is_complex(to)) return null;
  let loop: Loop = copy;
  if (!is_complex(from)) loop = is_complex(to) ? real_to_complex(from, to) : real_loop(from, to);
  return (src, des, len) => loop(reinterpret(src, from, len), reinterpret(des, to, len));
}

/** Indexed by the source's dtype and then the target's. Complex to real has no entry. */
export const ElemCast_cpu = dtype_table((from) => dtype_table((to) => make_cast(from, to)));
