import { sizeOf } from '../../support/value-limits.js';
import type { Lanes } from '../dtype/dtype.js';
import { isRun } from '../tensor/layout.js';
import type { InnerLoop } from './loops.js';

/** One operand as a walk sees it, with a stride for each axis of the walk's shape. */
export interface Strided {
  readonly lanes: Lanes;
  readonly offset: number;
  readonly strides: readonly number[];
}

export interface Axis {
  length: number;
  /** One for each operand. */
  strides: readonly number[];
}

/**
 * So many cache lines of a transposed operand stay in the second-level cache from one pass to the next. A tile that
 * fits the first level is slower, since its short runs defeat the prefetcher on the other operands.
 */
const TILE = 1024;

/** Lines that are a round number of elements apart crowd into few of the cache's sets, and fewer of them stay. */
const tileFor = ({ strides }: Axis): number =>
  strides.some((stride) => stride !== 0 && stride % 256 === 0) ? TILE / 4 : TILE;

/** Whether every operand goes on from the end of `inner` with its next step along `outer`. */
function continues(outer: Axis, { length, strides }: Axis): boolean {
  for (let operand = 0; operand < strides.length; operand++)
    if (outer.strides[operand] !== strides[operand] * length) return false;
  return true;
}

/** Outermost first, and as few as possible: neighbours that every operand runs through evenly become one. */
export function mergeAxes(
  shape: readonly number[],
  operands: readonly Strided[],
  inLogicalOrder: boolean,
): Axis[] {
  if (operands.every(({ strides }) => isRun(shape, strides)))
    return [{ length: sizeOf(shape), strides: operands.map(() => 1) }];
  const axes: Axis[] = [];
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 1) continue;
    const added = { length: shape[axis], strides: operands.map(({ strides }) => strides[axis]) };
    let place = axes.length;
    for (; !inLogicalOrder && place > 0; place--) {
      if (Math.abs(axes[place - 1].strides[0]) >= Math.abs(added.strides[0])) break;
      axes[place] = axes[place - 1];
    }
    axes[place] = added;
  }
  let last = 0;
  for (let place = 1; place < axes.length; place++) {
    const axis = axes[place];
    if (continues(axes[last], axis)) axis.length *= axes[last].length;
    else last++;
    axes[last] = axis;
  }
  while (axes.length > last + 1) axes.pop();
  return axes;
}

/** If an input runs fastest along an outer axis, moves that axis next to the inner one and returns true. */
export function pairTransposed(outer: Axis[], inner: Axis): boolean {
  for (let operand = 1; operand < inner.strides.length; operand++) {
    let fastest = -1;
    let least = Math.abs(inner.strides[operand]);
    for (let place = 0; place < outer.length; place++) {
      const pace = Math.abs(outer[place].strides[operand]);
      if (pace === 0 || pace >= least) continue;
      fastest = place;
      least = pace;
    }
    if (fastest < 0) continue;
    const moved = outer[fastest];
    for (let place = fastest + 1; place < outer.length; place++) outer[place - 1] = outer[place];
    outer[outer.length - 1] = moved;
    return true;
  }
  return false;
}

/** The strides that show a reduction's output in the shape of its input: 0 on each of `axes`. */
export function reducedStrides(
  shape: readonly number[],
  axes: readonly number[],
  strides: readonly number[],
): number[] {
  let kept = 0;
  return shape.map((_, axis) => (axes.includes(axis) ? 0 : strides[kept++]));
}

export function advance(starts: number[], strides: readonly number[], steps: number): void {
  for (let operand = 0; operand < starts.length; operand++) starts[operand] += steps * strides[operand];
}

/** Hands every element to `loop` once, in whatever order suits the memory unless logical order is asked for. */
export function walk(
  shape: readonly number[],
  operands: readonly Strided[],
  loop: InnerLoop,
  inLogicalOrder = false,
): void {
  const outer = mergeAxes(shape, operands, inLogicalOrder);
  const inner = outer.pop() ?? { length: 1, strides: operands.map(() => 0) };
  const lanes = operands.map((operand) => operand.lanes);
  const starts = operands.map(({ offset }) => offset);
  if (outer.length === 0) {
    if (inner.length > 0) loop(lanes, starts, inner.strides, inner.length);
    return;
  }
  const descend = (depth: number, count: number): void => {
    const { length, strides } = outer[depth];
    for (let index = 0; index < length; index++) {
      if (depth + 1 < outer.length) descend(depth + 1, count);
      else loop(lanes, starts, inner.strides, count);
      advance(starts, strides, 1);
    }
    advance(starts, strides, -length);
  };
  const tile = !inLogicalOrder && pairTransposed(outer, inner) ? tileFor(inner) : inner.length;
  for (let done = 0; done < inner.length; done += tile) {
    descend(0, Math.min(tile, inner.length - done));
    advance(starts, inner.strides, tile);
  }
}
