// Sums of floats whose error does not grow with their length. The order of the additions follows from the logical
// order of the terms alone, so no layout changes a result.
import { assume } from '../core/assume.js';
import { memoize, memoizePair } from '../core/memoize.js';
import { ComplexDouble, Double, isBuiltin } from '../dtype/builtin.js';
import { toElement } from '../dtype/constant.js';
import { type Dtype, isInexact } from '../dtype/dtype.js';
import { newLanes, sublanes } from '../dtype/lanes.js';
import { copyLoop } from '../iterator/copy-loop.js';
import { type InnerLoop, tiered } from '../iterator/loops.js';
import { reducedStrides, type Strided, walk } from '../iterator/walk.js';
import { SUM_BLOCK, simdSum } from '../simd/sum.js';
import { isRun, Layout } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fillLanes } from './elements.js';
import { blockLoop, type Floats, runningLoop } from './sum-loops.js';

/** A sum up to this length is added in order and in its own dtype, as a plain loop would. */
export const SHORT_SUM = 64;

/** Elements on the host. */
export interface Terms {
  readonly dtype: Dtype;
  readonly shape: readonly number[];
  readonly size: number;
  readonly view: Strided;
}

/** Terms that are not a run of built-in floats are copied into one, so many at a time. */
const STAGED = 8 * SUM_BLOCK;
/** The loop counts in 32 bits, which the lanes of the largest complex tensor exceed. */
const LONGEST_RUN = 2 ** 28;

const plainLoop = memoize((_lanes: unknown) => tiered(blockLoop, SUM_BLOCK, (value) => value));
const squaresLoop = memoizePair((_lanes: unknown, scale: number) =>
  tiered(blockLoop, SUM_BLOCK, (value) => value * scale * (value * scale)),
);
// Operand 0 is the Float64Array that `sumAlong` makes.
const alongLoop = memoize((dtype: Dtype) => tiered(runningLoop, dtype.read, assume<Float64Array>));

/** Hands the terms' real numbers to `add` in logical order. Every run but the last is of whole blocks. */
function forEachRun(terms: Terms, add: (lanes: Floats, count: number) => void): void {
  const { dtype, shape, size, view } = terms;
  if (isInexact(dtype) && isBuiltin(dtype) && isRun(shape, view.strides)) {
    for (let done = 0; done < size; done += LONGEST_RUN) {
      const run = sublanes(dtype, view.lanes, view.offset + done, Math.min(LONGEST_RUN, size - done));
      // The lanes of a built-in inexact dtype.
      add(assume(run), run.length);
    }
    return;
  }
  const wide = dtype.kind === 'complex' ? ComplexDouble : Double;
  const stage = new Float64Array(Math.min(STAGED, size) * wide.lanesPerElement);
  const copy = copyLoop(dtype, wide)(size);
  let filled = 0;
  const collect: InnerLoop = (_lanes, [start], [stride], count) => {
    for (let done = 0; done < count; ) {
      const taken = Math.min(count - done, STAGED - filled);
      copy([stage, view.lanes], [filled, start + done * stride], [1, stride], taken);
      done += taken;
      filled = (filled + taken) % STAGED;
      if (filled === 0) add(stage, stage.length);
    }
  };
  walk(shape, [view], collect, true);
  add(stage, filled * wide.lanesPerElement);
}

/** What was lost means nothing once the sum is infinite. */
const restored = (sum: number, lost: number): number => (Number.isFinite(lost) ? sum + lost : sum);

/** With a `scale`, of the squares of the numbers times it. */
function evenAndOdd(terms: Terms, scale?: number): [number, number] {
  const totals = new Float64Array(4);
  forEachRun(terms, (lanes, count) => {
    const taken = (scale ?? 1) === 1 ? simdSum(totals, lanes, count, scale === 1) : 0;
    const loop = scale ? squaresLoop(lanes.constructor, scale) : plainLoop(lanes.constructor);
    loop(count - taken)(totals, lanes, taken, count);
  });
  return [restored(totals[0], totals[2]), restored(totals[1], totals[3])];
}

/** Of the real and imaginary parts, each times `scale`. */
export function sumOfSquares(terms: Terms, scale: number): number {
  const [even, odd] = evenAndOdd(terms, scale);
  return even + odd;
}

function sumAlong(out: TensorBase, { dtype, shape, size, view }: Terms, axes: readonly number[]): void {
  const count = out.layout.size;
  const isComplex = dtype.kind === 'complex';
  const totals = newLanes(ComplexDouble, isComplex ? 2 * count : count);
  const strides = reducedStrides(shape, axes, Layout.rowMajor(out.layout.shape).strides);
  walk(shape, [{ lanes: totals, offset: 0, strides }, view], alongLoop(dtype)(size), true);
  const part = (at: number): number => restored(Number(totals[2 * at]), Number(totals[2 * at + 1]));
  fillLanes(out, (lanes) => {
    for (let index = 0; index < count; index++) {
      const total = isComplex ? { re: part(2 * index), im: part(2 * index + 1) } : part(index);
      dtype.write(lanes, index, toElement(dtype, total));
    }
  });
}

/** Adds floats or complex numbers along `axes` in double precision, and rounds once into a new `out`. */
export function sumAccurately(out: TensorBase, terms: Terms, axes: readonly number[]): void {
  if (out.layout.size === 1) {
    const [even, odd] = evenAndOdd(terms);
    // Huge terms of alternating sign overflow the interleaved sums, but not one that takes them in order.
    if (Number.isFinite(even + odd)) {
      const total = terms.dtype.kind === 'complex' ? { re: even, im: odd } : even + odd;
      fillLanes(out, (lanes) => out.dtype.write(lanes, 0, toElement(out.dtype, total)));
      return;
    }
  }
  sumAlong(out, terms, axes);
}
