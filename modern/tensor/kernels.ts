import type { Constant } from '../dtype/constant.js';
import type { BinaryName, UnaryName } from '../dtype/operations.js';
import type { AxisPick } from './accessors.js';
import type { TensorBase } from './tensor-base.js';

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

/** The kernels of `out`, unless an input belongs to another back end. */
export function kernelsFor(out: TensorBase, ...inputs: Input[]): Kernels | undefined {
  const { kernels } = out.memory;
  // Only an empty Storage has no elements, and no back end should have to think of that.
  return kernels &&
    out.layout.size > 0 &&
    inputs.every((input) => !('memory' in input) || input.memory.kernels === kernels)
    ? kernels
    : undefined;
}
