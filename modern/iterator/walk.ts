import type { Lanes } from '../dtype/dtype.js';
import type { InnerLoop } from './loops.js';

/** One operand as a walk sees it, with a stride for each axis of the walk's shape. */
export interface Strided {
  readonly lanes: Lanes;
  readonly offset: number;
  readonly strides: readonly number[];
}

interface Axis {
  length: number;
  /** One for each operand. */
  strides: readonly number[];
}

/**
 * So many cache lines of a transposed operand stay in the second-level cache from one pass to the next. A tile that
 * fits the first level is slower, since its short runs defeat the prefetcher on the other operands.
 */
const TILE = 1024;

/** Outermost first, and as few as possible: neighbours that every operand runs through evenly become one. */
function mergeAxes(shape: readonly number[], operands: readonly Strided[], inLogicalOrder: boolean): Axis[] {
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
  const merged: Axis[] = [];
  for (const { length, strides } of axes) {
    const outer = merged.at(-1);
    if (outer?.strides.every((stride, operand) => stride === strides[operand] * length)) {
      outer.length *= length;
      outer.strides = strides;
    } else merged.push({ length, strides });
  }
  return merged;
}

/** If an input runs fastest along an outer axis, moves that axis next to the inner one and returns true. */
function pairTransposed(outer: Axis[], inner: Axis): boolean {
  for (let operand = 1; operand < inner.strides.length; operand++) {
    const pace = ({ strides }: Axis): number => Math.abs(strides[operand]);
    const fastest = outer.reduce(
      (best, axis) => (pace(axis) > 0 && pace(axis) < pace(best) ? axis : best),
      inner,
    );
    if (fastest !== inner) {
      outer.push(...outer.splice(outer.indexOf(fastest), 1));
      return true;
    }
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

function advance(starts: number[], strides: readonly number[], steps: number): void {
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
  const descend = (depth: number, count: number): void => {
    if (depth === outer.length) {
      loop(lanes, starts, inner.strides, count);
      return;
    }
    const { length, strides } = outer[depth];
    for (let index = 0; index < length; index++) {
      descend(depth + 1, count);
      advance(starts, strides, 1);
    }
    advance(starts, strides, -length);
  };
  const tile = !inLogicalOrder && outer.length > 0 && pairTransposed(outer, inner) ? TILE : inner.length;
  for (let done = 0; done < inner.length; done += tile) {
    descend(0, Math.min(tile, inner.length - done));
    advance(starts, inner.strides, tile);
  }
}
