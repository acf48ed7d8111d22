import type { Dtype, ElementOf, Lanes } from '../dtype/dtype.js';
import type { Kernels } from '../tensor/kernels.js';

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
  /** The same for a caller that will set every element, so that memory which is zeroed late need not be. */
  dataToOverwrite?(): Lanes;
  /** A copy of a run of elements, for memory that no pointer reaches. Comes with `write`. */
  read?(start: number, count: number): Lanes;
  write?(start: number, lanes: Lanes): void;
  /** For memory that cannot always be read at once, as on a GPU in a browser. */
  readAsync?(start: number, count: number): Promise<Lanes>;
  /** Called once, when no variable shows the memory any more or its Scope ends. */
  dispose?(): void;
}

/** A flat run of elements that knows nothing of shapes. The library checks indices and values first. */
export interface StorageBase<D extends Dtype = Dtype> extends Memory {
  readonly dtype: D;
  readonly device: number;
  readonly size: number;
  readonly capacity: number;
  get(index: number): ElementOf<D>;
  set(index: number, value: ElementOf<D>): void;
  /** New elements are zero. */
  resize(size: number): void;
  reserve(capacity: number): void;
}

export interface StorageFactory {
  /** A storage of `size` zeros. */
  makeStorage(dtype: Dtype, size: number, device: number): StorageBase;
}
