// Copies between a block and its place in a matrix. Most blocks are small, so nothing here allocates for them.
import type { FloatLanes, Host, HostBlock } from '../support/host-access.js';
import type { Tiling } from './grids.js';
import { MAX_RANK } from './limits.js';

/** From so many elements on the design's own copy is the quicker, if the runs are long enough for its SIMD. */
const LARGE_TILE = 2 ** 12;
/** So many outgrow the cache, and that copy, which works in pieces, is the quicker whatever the runs. */
const HUGE_TILE = 2 ** 17;
/** An innermost axis shorter than this gives its place to a longer one. */
const SHORT_RUN = 16;
/** From this length on, a typed array's own `set` makes up for the view that it needs. */
const BULK_RUN = 96;

/** The axes of the copy in progress, innermost first, counted in numbers and not in elements. */
const [lengths, blockSteps, matrixSteps, counters] = [0, 1, 2, 3].map(() =>
  new Array<number>(MAX_RANK + 3).fill(0),
);

function swapAxes(first: number, second: number): void {
  for (const list of [lengths, blockSteps, matrixSteps]) {
    const moved = list[first];
    list[first] = list[second];
    list[second] = moved;
  }
}

/** V8 checks both arrays once in every turn of a loop, so it takes four numbers a turn. `| 0` spares an overflow check. */
function copyRun(
  target: FloatLanes,
  to: number,
  targetStep: number,
  source: FloatLanes,
  from: number,
  sourceStep: number,
  length: number,
): void {
  if (length >= BULK_RUN && targetStep === 1 && sourceStep === 1) {
    target.set(source.subarray(from, from + length), to);
    return;
  }
  let write = to;
  let read = from;
  let left = length;
  // biome-ignore format: one number to a line
  for (; left >= 4; left = (left - 4) | 0) {
    target[write] = source[read]; write = (write + targetStep) | 0; read = (read + sourceStep) | 0;
    target[write] = source[read]; write = (write + targetStep) | 0; read = (read + sourceStep) | 0;
    target[write] = source[read]; write = (write + targetStep) | 0; read = (read + sourceStep) | 0;
    target[write] = source[read]; write = (write + targetStep) | 0; read = (read + sourceStep) | 0;
  }
  for (; left > 0; left--, write += targetStep, read += sourceStep) target[write] = source[read];
}

function copy(
  rank: number,
  target: FloatLanes,
  targetStart: number,
  targetSteps: readonly number[],
  source: FloatLanes,
  sourceStart: number,
  sourceSteps: readonly number[],
): void {
  const length = lengths[0];
  const runs = lengths[1];
  const targetStep = targetSteps[0];
  const sourceStep = sourceSteps[0];
  let to = targetStart;
  let from = sourceStart;
  for (let axis = 2; axis < rank; axis++) counters[axis] = 0;
  for (;;) {
    for (let run = 0; run < runs; run++)
      copyRun(
        target,
        to + run * targetSteps[1],
        targetStep,
        source,
        from + run * sourceSteps[1],
        sourceStep,
        length,
      );
    let axis = 2;
    for (; axis < rank && ++counters[axis] === lengths[axis]; axis++) {
      counters[axis] = 0;
      to -= (lengths[axis] - 1) * targetSteps[axis];
      from -= (lengths[axis] - 1) * sourceSteps[axis];
    }
    if (axis >= rank) return;
    to += targetSteps[axis];
    from += sourceSteps[axis];
  }
}

/** Into the matrix if it `gathers`, and else out of it. The tile starts at `corner`, and rows are `stride` apart. */
export function moveTile(
  host: Host<unknown>,
  gathers: boolean,
  block: HostBlock,
  { axes, rowrank }: Pick<Tiling, 'axes' | 'rowrank'>,
  lanes: FloatLanes,
  corner: number,
  stride: number,
): void {
  const { shape, strides } = block;
  const { width } = host;
  // The parts of a complex element are an axis. Neighbours that both sides run through evenly become one.
  lengths[0] = width;
  blockSteps[0] = matrixSteps[0] = 1;
  let rank = width - 1;
  let size = 1;
  for (let at = axes.length - 1, step = width; at >= 0; at--) {
    if (at === rowrank - 1) step = stride * width;
    const length = shape[axes[at]];
    if (length === 1) continue;
    const blockStep = strides[axes[at]] * width;
    const inner = rank - 1;
    if (
      rank > 0 &&
      blockStep === blockSteps[inner] * lengths[inner] &&
      step === matrixSteps[inner] * lengths[inner]
    ) {
      lengths[inner] *= length;
    } else {
      lengths[rank] = length;
      blockSteps[rank] = blockStep;
      matrixSteps[rank++] = step;
    }
    step *= length;
    size *= length;
  }
  if (size >= (lengths[0] < SHORT_RUN ? HUGE_TILE : LARGE_TILE)) {
    moveLargeTile(host, gathers, block, axes, rowrank, lanes, corner, stride);
    return;
  }
  if (rank < 2) lengths[1] = 1;
  if (lengths[0] < SHORT_RUN) {
    let longest = 0;
    for (let axis = 1; axis < rank; axis++) if (lengths[axis] > lengths[longest]) longest = axis;
    for (let axis = longest; axis > 0; axis--) swapAxes(axis, axis - 1);
  }
  if (gathers) copy(rank, lanes, corner * width, matrixSteps, block.lanes, block.offset * width, blockSteps);
  else copy(rank, block.lanes, block.offset * width, blockSteps, lanes, corner * width, matrixSteps);
}

function moveLargeTile(
  host: Host<unknown>,
  gathers: boolean,
  block: HostBlock,
  axes: readonly number[],
  rowrank: number,
  lanes: FloatLanes,
  corner: number,
  stride: number,
): void {
  const strides = block.shape.map(() => 0);
  for (let at = axes.length - 1, step = 1; at >= 0; step *= block.shape[axes[at--]]) {
    if (at === rowrank - 1) step = stride;
    strides[axes[at]] = step;
  }
  const tile = { lanes, offset: corner, strides };
  if (gathers) host.copy(block.shape, tile, block);
  else host.copy(block.shape, block, tile);
}
