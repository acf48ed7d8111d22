// What a back end implements. A tensor has memory, and memory has kernels over tensors, so the three share a file.

import type { Constant } from '../dtype/constant.js';
import type { Dtype, ElementOf, Lanes } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import type { BinaryName, UnaryName } from '../dtype/operations.js';
import type { AxisPick } from './accessors.js';
import type { AxisRange, Layout } from './layout.js';

/**
 * All that a back end has to give. It needs no Storage and no pointer. The library checks every argument
 * first, and never changes a TensorBase's shape: a call such as `permute_` swaps it for another.
 */
export interface TensorBase<D extends Dtype = Dtype> {
  readonly dtype: D;
  readonly device: number;
  readonly layout: Layout;
  readonly memory: Memory;
  /** Makes the results of operations on this tensor. */
  readonly factory: TensorFactory;
  get(locator: readonly number[]): ElementOf<D>;
  set(locator: readonly number[], value: ElementOf<D>): void;
  /** A view of the same memory, as are the three below. */
  permute(axes: readonly number[]): TensorBase<D>;
  /** Only asked of a contiguous tensor. */
  reshape(shape: readonly number[]): TensorBase<D>;
  slice(ranges: readonly AxisRange[]): TensorBase<D>;
  /**
   * Lengthens the first axis of a contiguous tensor, so that its views go on sharing the memory. Without it, or
   * if it returns undefined, `append` moves the tensor to new memory.
   */
  grow?(shape: readonly number[]): TensorBase<D> | undefined;
}

export interface TensorFactory {
  /** A contiguous tensor of zeros, which may be left out if `initial` is 'anything'. */
  makeTensor(dtype: Dtype, shape: readonly number[], device: number, initial?: Initial): TensorBase;
}

/**
 * What the views of one tensor have in common: two tensors share data if they have the same Memory object.
 * Every member is optional, and only makes things faster or frees them sooner. Places are counted in elements.
 */
export interface Memory {
  /** How many elements there are now. A tensor that reaches past them is refused. */
  readonly size?: number;
  /** Operations that the back end runs itself. */
  readonly kernels?: Kernels;
  /** The contiguous iterator: the elements themselves, where a pointer reaches them. */
  data?(): Lanes;
  /** A copy of a run of elements, for memory that no pointer reaches. Comes with `write`. */
  read?(start: number, count: number): Lanes;
  write?(start: number, lanes: Lanes): void;
  /** For memory that cannot always be read at once, as on a GPU in a browser. */
  readAsync?(start: number, count: number): Promise<Lanes>;
  /** Called once, when no variable shows the memory any more or its Scope ends. */
  dispose?(): void;
}

/** An input of an operation. A tensor's shape broadcasts to the output's, by NumPy's rule. */
export type Input = TensorBase | Constant;

/**
 * Operations that a back end runs itself. Each writes into `out` and returns true, or returns false to leave
 * the call to the general path through the CPU. When one is called, all is checked, `out` has the result's dtype
 * and shape, and every tensor has these same kernels. An input shares memory with `out` only if it is the very
 * same view. Layouts are arbitrary.
 */
export interface Kernels {
  /** Fills, casts, clones and reorders. A Constant already has the dtype of `out`. */
  copy?(out: TensorBase, source: Input): boolean;
  unary?(name: UnaryName, out: TensorBase, source: TensorBase): boolean;
  /** The operands keep their own dtypes. Integer division by zero must throw, and may leave `out` half written. */
  binary?(name: BinaryName, out: TensorBase, left: Input, right: Input): boolean;
  /** `out = source[picks]`, with a pick for every axis, in one dtype. */
  gather?(out: TensorBase, source: TensorBase, picks: readonly AxisPick[]): boolean;
  /** `out[picks] = source`, in one dtype. Where a list repeats an index, the last write wins. */
  scatter?(out: TensorBase, picks: readonly AxisPick[], source: Input): boolean;
  /** Of all the elements, into shape [1]. */
  sum?(out: TensorBase, source: TensorBase): boolean;
  /** Likewise. Complex numbers compare by their real parts. A NaN wins, and so does the first of equals. */
  extreme?(which: 'max' | 'min', out: TensorBase, source: TensorBase): boolean;
  /** Likewise. It must not overflow or underflow where only the squares would. */
  norm?(out: TensorBase, source: TensorBase): boolean;
  /** Of two matrices that already have the dtype of `out`. */
  matmul?(out: TensorBase, left: TensorBase, right: TensorBase): boolean;
}
