import type { Accessor, Design, FileSource, Scalar, Value } from '../api/index.js';
import type { HostAccess, hostAccess } from '../support/host-access.js';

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
  to_vector(): Value[];
  get(accessors: readonly Accessor[]): Self;
  set(accessors: readonly Accessor[], source: Self): void;
  Add(operand: Self): Self;
  Add_(operand: Self): Self;
  Sub_(operand: Self): Self;
  Mul(operand: Self | Scalar | Value): Self;
  Div(operand: Scalar | Value): Self;
  Pow(exponent: number): Self;
  Sum(): Self;
  Conj(): Self;
  Norm(): Self;
  Trace(firstAxis: number, secondAxis: number): Self;
  Matmul(other: Self): Self;
  Save(): Uint8Array;
  Save(path: string): void;
  Tofile(): Uint8Array;
  Tofile(path: string): void;
}

/** The part of a design's module that UniTensor stands on. */
export interface BlockDesign<B> extends Pick<Design, 'Type' | 'Scope' | 'refusals_may_mutate'> {
  readonly Tensor: (abstract new (
    ...args: never
  ) => B) & { Fromfile(source: FileSource, dtype: number): B; readonly [hostAccess]?: HostAccess<B> };
  zeros(shape: readonly number[], dtype?: number, device?: number): B;
}
