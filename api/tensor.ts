import type { Scalar } from './scalar.js';
import type { Storage } from './storage.js';
import type { FileSource, Value } from './value.js';

/** What to take of one axis: an index, a slice such as `'1:4:2'`, or a list of indices. */
export type Accessor = number | string | readonly number[];

export type Operand = Tensor | Selection | Scalar | Value;

/**
 * What brackets give when they name more than one element: a reference into the tensor, not a copy.
 * Further brackets go on with the next axis.
 */
export interface Selection {
  /** A copy of the selected elements. */
  get(): Tensor;
  set(source: Operand): void;
  Add_(operand: Operand): void;
  Sub_(operand: Operand): void;
  Mul_(operand: Operand): void;
  Div_(operand: Operand): void;
}

/**
 * Brackets take accessors for the leading axes: `x[3]`, `x[i][j]`, `x['1:3, 0']`. With an index on
 * every axis they read a plain value, and otherwise a Selection. Assigning to them is `set`.
 */
export interface Tensor {
  dtype(): number;
  device(): number;
  rank(): number;
  shape(): readonly number[];
  is_contiguous(): boolean;
  /** A copy of the elements, in logical row-major order. */
  to_vector(): Value[];

  permute(axes: readonly number[]): Tensor;
  permute_(axes: readonly number[]): this;
  reshape(shape: readonly number[]): Tensor;
  reshape_(shape: readonly number[]): this;
  contiguous(): Tensor;
  contiguous_(): this;
  flatten(): Tensor;
  flatten_(): this;
  astype(dtype: number): Tensor;
  clone(): Tensor;
  to(device: number): Tensor;
  to_(device: number): this;
  storage(): Storage;
  same_data(other: Tensor): boolean;
  append(operand: Operand | Storage): void;

  at(locator: readonly number[]): Scalar;
  set_at(locator: readonly number[], value: Scalar | Value): void;
  item(): Scalar;
  fill(value: Scalar | Value): void;
  get(accessors: readonly Accessor[]): Tensor;
  set(accessors: readonly Accessor[], source: Operand): void;
  slice_Add_(accessors: readonly Accessor[], operand: Operand): void;
  slice_Mul_(accessors: readonly Accessor[], operand: Operand): void;

  Add(operand: Operand): Tensor;
  Add_(operand: Operand): this;
  Sub(operand: Operand): Tensor;
  Sub_(operand: Operand): this;
  Mul(operand: Operand): Tensor;
  Mul_(operand: Operand): this;
  Div(operand: Operand): Tensor;
  Div_(operand: Operand): this;
  Mod(operand: Operand): Tensor;
  Cpr(operand: Operand): Tensor;
  rSub(left: Scalar | Value): Tensor;
  rDiv(left: Scalar | Value): Tensor;
  neg(): Tensor;

  real(): Tensor;
  imag(): Tensor;
  Conj(): Tensor;
  Conj_(): this;
  Abs(): Tensor;
  Exp(): Tensor;
  Pow(exponent: number): Tensor;
  Norm(): Tensor;
  Max(): Tensor;
  Min(): Tensor;
  Sum(): Tensor;
  Trace(firstAxis: number, secondAxis: number): Tensor;
  Matmul(other: Tensor): Tensor;
  Tensordot(other: Tensor, axes: readonly number[], otherAxes: readonly number[]): Tensor;

  /** Returns the text that Cytnx prints; it writes nothing itself. */
  print(): string;
  /** Without a path, returns the file's bytes. */
  Save(): Uint8Array;
  Save(path: string): void;
  Tofile(): Uint8Array;
  Tofile(path: string): void;
}

export interface TensorClass {
  new (shape: readonly number[], dtype?: number, device?: number): Tensor;
  from_values(dtype: number, shape: readonly number[], values: readonly Value[], device?: number): Tensor;
  from_storage(storage: Storage): Tensor;
  Load(source: FileSource): Tensor;
  /** A count of -1, the default, reads the whole file. */
  Fromfile(source: FileSource, dtype: number, count?: number): Tensor;
}
