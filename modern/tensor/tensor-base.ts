import type { Dtype, ElementOf } from '../dtype/dtype.js';
import type { Memory } from '../storage/storage-base.js';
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
  /** A contiguous tensor of zeros. */
  makeTensor(dtype: Dtype, shape: readonly number[], device: number): TensorBase;
}
