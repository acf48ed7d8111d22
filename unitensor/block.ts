import type { Accessor, Design, Scalar, Value } from '../api/index.js';

/** The part of the public Tensor API that UniTensor stands on. */
export interface Block<Self> {
  dtype(): number;
  device(): number;
  shape(): readonly number[];
  is_contiguous(): boolean;
  permute(axes: readonly number[]): Self;
  permute_(axes: readonly number[]): Self;
  reshape(shape: readonly number[]): Self;
  contiguous(): Self;
  contiguous_(): Self;
  astype(dtype: number): Self;
  clone(): Self;
  to(device: number): Self;
  at(locator: readonly number[]): Scalar;
  set_at(locator: readonly number[], value: Scalar | Value): void;
  set(accessors: readonly Accessor[], source: Self): void;
  Add(operand: Self): Self;
  Add_(operand: Self): Self;
  Sub_(operand: Self): Self;
  Mul(operand: Scalar | Value): Self;
  Conj(): Self;
  Norm(): Self;
  Trace(firstAxis: number, secondAxis: number): Self;
  Tensordot(other: Self, axes: readonly number[], otherAxes: readonly number[]): Self;
}

/** The part of a design's module that UniTensor stands on. */
export interface BlockDesign<B> extends Pick<Design, 'Type' | 'Scope' | 'refusals_may_mutate'> {
  readonly Tensor: abstract new (...args: never) => B;
  zeros(shape: readonly number[], dtype?: number, device?: number): B;
}
