// Runs the library's own elementwise functions: in SIMD where that is quicker, and else by a loop.
import { memoizePair } from '../core/memoize.js';
import type { Dtype } from '../dtype/dtype.js';
import { SIMD_ELEMENTS, simdWalk } from '../simd/elementwise.js';
import { type VectorFunction, vectorCopy } from '../simd/vector-functions.js';
import type { Input } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { castsByLane, copyLoop } from './copy-loop.js';
import { hostView, sendBack, viewToEdit } from './host-view.js';
import type { InnerLoop, Tiered } from './loops.js';
import { type Strided, walk } from './walk.js';

/** A function that sets each element of its output from the inputs alone. */
export interface Elementwise {
  readonly loop: Tiered<InnerLoop>;
  readonly vector?: VectorFunction | null;
  /** Whether the loop takes dense runs about as fast as they can be copied. */
  readonly loopIsQuick?: boolean;
}

export const copying = memoizePair(
  (from: Dtype, to: Dtype): Elementwise => ({
    loop: copyLoop(from, to),
    vector: vectorCopy(from, to),
    // V8 narrows floats one at a time.
    loopIsQuick: castsByLane(from, to) && to.bytes >= from.bytes,
  }),
);

/** Operand 0 is the output, which an input overlaps only by being the same view. */
export function apply(
  { loop, vector, loopIsQuick }: Elementwise,
  shape: readonly number[],
  size: number,
  operands: readonly Strided[],
): void {
  if (!vector || size < SIMD_ELEMENTS || !simdWalk(vector, shape, operands, loopIsQuick))
    walk(shape, operands, loop(size));
}

/** The same on tensors. */
export function overwrite(work: Elementwise, out: TensorBase, first: Input, second?: Input): void {
  const { shape, size } = out.layout;
  // The inputs come first, since one of them may be the output.
  const left = hostView(first, shape);
  const right = second && hostView(second, shape);
  const view = viewToEdit(out, 'overwrite');
  apply(work, shape, size, right ? [view, left, right] : [view, left]);
  sendBack(out, view);
}
