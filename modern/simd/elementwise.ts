// Elementwise functions in WebAssembly SIMD, on operands of any layout.
import { assume } from '../core/assume.js';
import { memoize } from '../core/memoize.js';
import { FILL_PIECE_BYTES } from '../iterator/copy-loop.js';
import { type Axis, advance, mergeAxes, pairTransposed, type Strided } from '../iterator/walk.js';
import type { Compiled, Routine } from './assemble.js';
import { DENSE, perTurn, planeRoutine, REPEATED, STRIDED } from './plane-routine.js';
import type { VectorFunction } from './vector-functions.js';
import { STAGING_BYTES, type Workspace, workspaceFor } from './workspace.js';

/** On fewer elements a loop in JavaScript has finished before this has begun. */
export const SIMD_ELEMENTS = 128;
/** The same where staging copies them there and back, and the loop would meet them in one run. */
const STAGED_RUN = 1024;
/**
 * Operands are staged in pieces of about so many elements, which stay in the second-level cache. It is no round
 * number, since some processors copy ten times more slowly between certain places in a page, and every piece
 * would meet them.
 */
const PIECE = 8200;

/** How many rows of a transposed operand are read at once. Rows a multiple of 1 KiB apart crowd into few cache sets. */
const tileFor = (stepBytes: number): number => (stepBytes % 1024 === 0 ? 16 : 128);

const modeOf = (stride: number | undefined): number => (!stride ? REPEATED : stride === 1 ? DENSE : STRIDED);

const planFor = memoize((vector: VectorFunction) => ({
  turn: perTurn(vector),
  routine: memoize((modes: number): Routine => planeRoutine(vector, [modes % 3, Math.floor(modes / 3)])),
}));

const ONE_ROW: Axis = { length: 1, strides: [0, 0, 0] };

/** Runs the routine over the two innermost axes, for each index of the others. `starts` are addresses. */
function sweep(run: Compiled, vector: VectorFunction, axes: readonly Axis[], starts: number[]): void {
  const { dtypes } = vector;
  const outer = axes.slice(0, -1);
  const inner = axes[outer.length];
  const isTransposed = pairTransposed(outer, inner);
  const rows = outer.pop() ?? ONE_ROW;
  const { turn } = planFor(vector);
  const last = dtypes.length - 1;
  const outBytes = dtypes[0].bytes;
  const leftBytes = dtypes[1].bytes;
  const rightBytes = dtypes[last].bytes;
  const leftStep = inner.strides[1] * leftBytes;
  const rightStep = inner.strides[last] * rightBytes;
  const tile = isTransposed ? tileFor(Math.max(Math.abs(leftStep), Math.abs(rightStep))) : inner.length;

  const descend = (depth: number, out: number, left: number, right: number): void => {
    if (depth < outer.length) {
      const { length, strides } = outer[depth];
      for (let index = 0; index < length; index++) {
        descend(depth + 1, out, left, right);
        out += strides[0] * outBytes;
        left += strides[1] * leftBytes;
        right += strides[last] * rightBytes;
      }
      return;
    }
    for (let done = 0; done < inner.length; done += tile) {
      const count = Math.min(tile, inner.length - done);
      // biome-ignore format: one operand to a line
      run(
        rows.length, (count - (count % turn)) * outBytes, count * outBytes,
        out + done * outBytes, rows.strides[0] * outBytes,
        left + done * leftStep, leftStep, rows.strides[1] * leftBytes,
        right + done * rightStep, rightStep, rows.strides[last] * rightBytes,
      );
    }
  };
  descend(0, starts[0], starts[1], starts[last]);
}

/** How far an operand's elements reach below its first one, and how many places they span. */
function extent(axes: readonly Axis[], operand: number): { below: number; span: number } {
  let below = 0;
  let span = 1;
  for (const { length, strides } of axes) {
    const reach = (length - 1) * strides[operand];
    span += Math.abs(reach);
    if (reach < 0) below -= reach;
  }
  return { below, span };
}

const sizeOf = (axes: readonly Axis[]): number => axes.reduce((size, { length }) => size * length, 1);
const inLines = (bytes: number): number => (bytes + 63) & ~63;

/** Whether the staging area holds these elements, and not much else has to be copied with them. */
function canStage({ dtypes }: VectorFunction, axes: readonly Axis[], outside: readonly boolean[]): boolean {
  const size = sizeOf(axes);
  let bytes = 0;
  for (let operand = 0; operand < dtypes.length; operand++) {
    if (!outside[operand]) continue;
    const { span } = extent(axes, operand);
    // What lies between the output's elements must not be overwritten.
    if (span > (operand === 0 ? size : 2 * size)) return false;
    bytes += span * dtypes[operand].bytes + 64;
  }
  return bytes <= STAGING_BYTES;
}

function sweepStaged(
  workspace: Workspace,
  run: Compiled,
  vector: VectorFunction,
  axes: Axis[],
  operands: readonly Strided[],
  outside: readonly boolean[],
): boolean {
  const { length, strides } = axes[0];
  let piece = Math.min(length, Math.ceil((PIECE * length) / sizeOf(axes)));
  axes[0] = { length: piece, strides };
  if (!canStage(vector, axes, outside)) {
    // A piece of a transposed operand spans nearly all of it.
    piece = axes[0].length = length;
    if (!canStage(vector, axes, outside)) return false;
  }
  const offsets = operands.map(({ offset }) => offset);
  const starts = offsets.slice();
  for (let done = 0; done < length; done += piece) {
    axes[0].length = Math.min(piece, length - done);
    let free = 0;
    for (let operand = 0; operand < operands.length; operand++) {
      const { lanes } = operands[operand];
      const { bytes, Lanes, lanesPerElement } = vector.dtypes[operand];
      if (!outside[operand]) {
        starts[operand] = lanes.byteOffset + offsets[operand] * bytes;
        continue;
      }
      const { below, span } = extent(axes, operand);
      const first = (offsets[operand] - below) * lanesPerElement;
      // Both arrays are of the dtype's class, here and below.
      if (operand > 0) {
        const source = lanes.subarray(first, first + span * lanesPerElement);
        workspace.reserved(Lanes).set(assume(source), free / Lanes.BYTES_PER_ELEMENT);
      }
      starts[operand] = free + below * bytes;
      free += inLines(span * bytes);
    }
    sweep(run, vector, axes, starts);
    if (outside[0]) {
      const { Lanes, lanesPerElement } = vector.dtypes[0];
      const { below, span } = extent(axes, 0);
      const result = workspace.reserved(Lanes).subarray(0, span * lanesPerElement);
      operands[0].lanes.set(assume(result), (offsets[0] - below) * lanesPerElement);
    }
    advance(offsets, strides, piece);
  }
  return true;
}

/**
 * Sets every element of operand 0. Returns false, with nothing done, where a loop is as good: for a long fill,
 * and for long dense runs that would have to be staged, if `loopIsQuick` on those.
 */
export function simdWalk(
  vector: VectorFunction,
  shape: readonly number[],
  operands: readonly Strided[],
  loopIsQuick = false,
): boolean {
  const axes = mergeAxes(shape, operands, false);
  const inner = axes.at(-1);
  const workspace = inner?.strides[0] === 1 && workspaceFor(operands);
  if (!workspace) return false;
  const outside = operands.map(({ lanes }) => lanes.buffer !== workspace.buffer);
  const left = modeOf(inner.strides[1]);
  const right = modeOf(inner.strides[2]);
  const fills = operands.length === 2 && left === REPEATED;
  if (fills && inner.length >= (outside[0] ? SIMD_ELEMENTS : (2 * FILL_PIECE_BYTES) / vector.dtypes[0].bytes))
    return false;
  if (outside.includes(true) && left !== STRIDED && right !== STRIDED) {
    const isDense = left === DENSE && (operands.length === 2 || right === DENSE);
    if (isDense && loopIsQuick && inner.length >= SIMD_ELEMENTS) return false;
    if (outside[0] && axes.length === 1 && inner.length < STAGED_RUN) return false;
  }
  const run = workspace.compiled(planFor(vector).routine(left + 3 * right));
  if (!run) return false;
  if (outside.includes(true)) return sweepStaged(workspace, run, vector, axes, operands, outside);
  const starts = operands.map(({ lanes, offset }, at) => lanes.byteOffset + offset * vector.dtypes[at].bytes);
  sweep(run, vector, axes, starts);
  return true;
}
