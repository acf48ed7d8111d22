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
import type { Routine } from './assemble.js';
import {
  advance,
  f32x4,
  f64x2,
  get,
  i16x8,
  i32x4,
  i64x2,
  type Operator,
  repeatBelow,
  VECTOR_BYTES,
  v128,
} from './instructions.js';

/** A cache line, and what the routine handles in one step. */
export const LINE_BYTES = 64;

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

/** `run(out, outEnd, left, right)`, in whole lines. Undefined where no one instruction does the operation. */
export function binaryRoutine(name: BinaryName, dtype: Dtype): Routine | undefined {
  const operator = operators.get(dtype)?.[name];
  if (!operator) return undefined;
  const [out, outEnd, left, right] = [0, 1, 2, 3];
  const offsets = Array.from({ length: LINE_BYTES / VECTOR_BYTES }, (_, vector) => vector * VECTOR_BYTES);
  const body = repeatBelow(
    out,
    outEnd,
    offsets.map((offset) =>
      v128.store(get(out), offset, operator(v128.load(get(left), offset), v128.load(get(right), offset))),
    ),
    [out, left, right].map((address) => advance(address, LINE_BYTES)),
  );
  return { parameters: 4, integers: 0, vectors: 0, body };
}
