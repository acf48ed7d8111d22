import type { Value } from './value.js';

export interface Scalar {
  dtype(): number;
  value(): Value;
  astype(dtype: number): Scalar;
  Add(other: Scalar | Value): Scalar;
  Sub(other: Scalar | Value): Scalar;
  Mul(other: Scalar | Value): Scalar;
  Div(other: Scalar | Value): Scalar;
  less(other: Scalar | Value): boolean;
  equals(other: Scalar | Value): boolean;
  conj(): Scalar;
  real(): Scalar;
  imag(): Scalar;
  abs(): Scalar;
}

export interface ScalarClass {
  new (value: Value, dtype?: number): Scalar;
}
