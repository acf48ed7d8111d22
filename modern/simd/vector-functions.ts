// The elementwise functions that SIMD can do. Each gives the same bits as its loop in JavaScript.
import { memoizePair } from '../core/memoize.js';
import {
  ComplexDouble,
  ComplexFloat,
  Double,
  Float,
  Int16,
  Int32,
  Int64,
  Uint16,
  Uint32,
  Uint64,
} from '../dtype/builtin.js';
import type { Dtype } from '../dtype/dtype.js';
import type { BinaryName } from '../dtype/operations.js';
import {
  type Code,
  convert,
  f32x4,
  f64x2,
  get,
  i16x8,
  i32x4,
  i64x2,
  type Operator,
  VECTOR_BYTES,
  v128,
} from './instructions.js';

export interface VectorFunction {
  /** Of the output, and then of each input. */
  readonly dtypes: readonly Dtype[];
  /** From the locals that hold the inputs. Elements fill a vector from its low end. */
  compute(first: number, second: number): Code;
}

const operators = new Map<Dtype, Partial<Record<BinaryName, Operator>>>([
  [ComplexDouble, { add: f64x2.add, sub: f64x2.sub }],
  [ComplexFloat, { add: f32x4.add, sub: f32x4.sub }],
  [Double, f64x2],
  [Float, f32x4],
  [Int64, i64x2],
  [Uint64, i64x2],
  [Int32, i32x4],
  [Uint32, i32x4],
  [Int16, i16x8],
  [Uint16, i16x8],
]);

/** With b as (re, im), a times b is a.re (re, im) + a.im (-im, re). */
const complexProduct = (a: number, b: number): Code =>
  f64x2.add(
    f64x2.mul(v128.spreadHalf(a, 0), get(b)),
    f64x2.mul(v128.spreadHalf(a, 1), v128.xor(v128.swapHalves(b), v128.const(Float64Array.of(-0, 0)))),
  );

/** Between two operands of one dtype. */
export const vectorOperation = memoizePair((name: BinaryName, dtype: Dtype): VectorFunction | null => {
  const dtypes = [dtype, dtype, dtype];
  if (name === 'mul' && dtype === ComplexDouble) return { dtypes, compute: complexProduct };
  const operator = operators.get(dtype)?.[name];
  return operator ? { dtypes, compute: (left, right) => operator(get(left), get(right)) } : null;
});

type Conversion = (value: Code) => Code;

const withZeroImaginary: Conversion = (value) => v128.and(value, v128.const(BigInt64Array.of(-1n, 0n)));

// biome-ignore format: one source dtype to a line
const casts = new Map<Dtype, Partial<Record<string, readonly Conversion[]>>>([
  [ComplexDouble, { ComplexFloat: [convert.f64ToF32] }],
  [ComplexFloat, { ComplexDouble: [convert.f32ToF64] }],
  [Double, { ComplexDouble: [withZeroImaginary], Float: [convert.f64ToF32], Int32: [convert.f64ToI32], Uint32: [convert.f64ToU32] }],
  [Float, { Double: [convert.f32ToF64], Int32: [convert.f32ToI32], Uint32: [convert.f32ToU32] }],
  [Int32, { Double: [convert.i32ToF64], Float: [convert.i32ToF32], Int64: [convert.i32ToI64] }],
  [Uint32, { Double: [convert.u32ToF64], Float: [convert.u32ToF32], Int64: [convert.u32ToI64], Uint64: [convert.u32ToI64] }],
  [Int16, { Double: [convert.i16ToI32, convert.i32ToF64], Float: [convert.i16ToI32, convert.i32ToF32], Int32: [convert.i16ToI32] }],
  [Uint16, { Double: [convert.u16ToI32, convert.i32ToF64], Float: [convert.u16ToI32, convert.i32ToF32], Int32: [convert.u16ToI32] }],
]);

/** A copy within any dtype that fits a vector, or a cast. */
export const vectorCopy = memoizePair((from: Dtype, to: Dtype): VectorFunction | null => {
  const steps = from === to && to.bytes <= VECTOR_BYTES ? [] : casts.get(from)?.[to.name];
  if (!Array.isArray(steps)) return null;
  return {
    dtypes: [to, from],
    compute: (source) => steps.reduce<Code>((value, step) => step(value), get(source)),
  };
});
