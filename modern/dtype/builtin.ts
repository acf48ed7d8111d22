import type { Dtype } from './dtype.js';
import { makeDtype } from './make-dtype.js';

export const ComplexDouble = makeDtype({
  name: 'ComplexDouble',
  kind: 'complex',
  bits: 64,
  Lanes: Float64Array,
  wgsl: 'c128',
  label: 'Complex Double (Complex Float64)',
});
export const ComplexFloat = makeDtype({
  name: 'ComplexFloat',
  kind: 'complex',
  bits: 32,
  Lanes: Float32Array,
  wgsl: 'c64',
  label: 'Complex Float (Complex Float32)',
  round: Math.fround,
});
export const Double = makeDtype({
  name: 'Double',
  kind: 'float',
  bits: 64,
  Lanes: Float64Array,
  wgsl: 'f64',
  label: 'Double (Float64)',
});
export const Float = makeDtype({
  name: 'Float',
  kind: 'float',
  bits: 32,
  Lanes: Float32Array,
  wgsl: 'f32',
  label: 'Float (Float32)',
  round: Math.fround,
});
export const Int64 = makeDtype({
  name: 'Int64',
  kind: 'signed',
  bits: 64,
  Lanes: BigInt64Array,
  wgsl: 'i64',
});
export const Uint64 = makeDtype({
  name: 'Uint64',
  kind: 'unsigned',
  bits: 64,
  Lanes: BigUint64Array,
  wgsl: 'u64',
});
export const Int32 = makeDtype({ name: 'Int32', kind: 'signed', bits: 32, Lanes: Int32Array, wgsl: 'i32' });
export const Uint32 = makeDtype({
  name: 'Uint32',
  kind: 'unsigned',
  bits: 32,
  Lanes: Uint32Array,
  wgsl: 'u32',
});
export const Int16 = makeDtype({ name: 'Int16', kind: 'signed', bits: 16, Lanes: Int16Array, wgsl: 'i16' });
export const Uint16 = makeDtype({
  name: 'Uint16',
  kind: 'unsigned',
  bits: 16,
  Lanes: Uint16Array,
  wgsl: 'u16',
});
export const Bool = makeDtype({
  name: 'Bool',
  kind: 'bool',
  bits: 8,
  Lanes: Uint8Array,
  wgsl: 'bool',
  read: (lanes, index) => lanes[index] !== 0,
  write(lanes, index, value) {
    lanes[index] = value ? 1 : 0;
  },
});

export type ComplexDouble = typeof ComplexDouble;
export type ComplexFloat = typeof ComplexFloat;
export type Double = typeof Double;
export type Float = typeof Float;
export type Int64 = typeof Int64;
export type Uint64 = typeof Uint64;
export type Int32 = typeof Int32;
export type Uint32 = typeof Uint32;
export type Int16 = typeof Int16;
export type Uint16 = typeof Uint16;
export type Bool = typeof Bool;

/** The order means nothing. */
export const builtinDtypes = [
  ComplexDouble,
  ComplexFloat,
  Double,
  Float,
  Int64,
  Uint64,
  Int32,
  Uint32,
  Int16,
  Uint16,
  Bool,
] as const;
export type BuiltinDtype = (typeof builtinDtypes)[number];

export function isBuiltin(dtype: Dtype): boolean {
  return builtinDtypes.some((builtin) => builtin === dtype);
}
