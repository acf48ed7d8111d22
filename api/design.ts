import type { ScalarClass } from './scalar.js';
import type { StorageClass } from './storage.js';
import type { Tensor, TensorClass } from './tensor.js';
import type { DtypeName } from './value.js';

export type TypeTable = { readonly [Name in DtypeName | 'Void']: number } & {
  /** The short name, as in `'ComplexFloat'`. */
  getname(dtype: number): string;
};

export interface DeviceTable {
  /** -1 */
  readonly cpu: number;
  /** 0, the first GPU */
  readonly gpu: number;
}

/**
 * `using scope = new Scope()` frees, when the block ends, the tensors and storages made while it was the
 * innermost open scope. Memory that an outer or a kept variable still shows is never freed.
 */
export interface Scope extends Disposable {
  /** Hands a variable on to the enclosing scope. */
  keep<T extends object>(variable: T): T;
}

/** What a design's module exports. The dtype defaults to Double and the device to the CPU. */
export interface Design {
  readonly Type: TypeTable;
  readonly Device: DeviceTable;
  readonly Scalar: ScalarClass;
  readonly Storage: StorageClass;
  readonly Tensor: TensorClass;
  readonly Scope: new () => Scope;
  zeros(shape: readonly number[], dtype?: number, device?: number): Tensor;
  ones(shape: readonly number[], dtype?: number, device?: number): Tensor;
  eye(size: number, dtype?: number, device?: number): Tensor;
  arange(start: number, end: number, step?: number, dtype?: number, device?: number): Tensor;
  /** Allocations not yet freed, in a design that frees memory itself. */
  live_allocations?(): number;
  /**
   * Set by a design in which, as in Cytnx, a refused call may already have changed its receiver. UniTensor then also
   * lets a block contraction move its operands in memory, as Cytnx does.
   */
  readonly refusals_may_mutate?: boolean;
}
