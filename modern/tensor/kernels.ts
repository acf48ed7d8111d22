import type { Input, Kernels, TensorBase } from './tensor-base.js';

export type { Input, Kernels };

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
