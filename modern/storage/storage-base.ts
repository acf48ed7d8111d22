import type { Dtype, ElementOf } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import type { Memory } from '../tensor/tensor-base.js';

export type { Memory };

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
  /** A storage of `size` zeros, which may be left out if `initial` is 'anything'. */
  makeStorage(dtype: Dtype, size: number, device: number, initial?: Initial): StorageBase;
}
