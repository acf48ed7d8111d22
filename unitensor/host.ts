// The faster path: where a design lets a pointer reach its blocks, they are gathered into a matrix for each sector,
// multiplied, and scattered into the result, with no Tensor made on the way.
import {
  type FloatLanes,
  type Host,
  type HostBlock,
  type HostView,
  hostAccess,
} from '../support/host-access.js';
import { type Grid, shapeOf, type Tiling } from './grids.js';
import { product, range, sameItems } from './lists.js';
import type { Parts } from './parts.js';
import type { Plan } from './plan.js';
import type { BlockTable } from './table.js';
import { moveTile } from './tile.js';

const [LEFT, RIGHT, OUT] = [0, 1, 2];

const fits = ({ shapes }: BlockTable, blocks: readonly HostBlock[]): boolean =>
  shapes.every((shape, index) => sameItems(blocks[index].shape, shape));

function moveGrid(
  host: Host<unknown>,
  direction: 'gather' | 'scatter',
  blocks: readonly HostBlock[],
  tiling: Tiling,
  { rowStarts, columnStarts, blocks: places }: Grid,
  lanes: FloatLanes,
  offset: number,
): void {
  const across = columnStarts.length - 1;
  const stride = columnStarts[across];
  for (let down = 0, at = 0; at < places.length; down++) {
    for (let along = 0; along < across; along++, at++) {
      const corner = offset + rowStarts[down] * stride + columnStarts[along];
      moveTile(host, direction === 'gather', blocks[places[at]], tiling, lanes, corner, stride);
    }
  }
}

/** Whether the block's elements are one run, in this order of its axes. */
function liesInOrder({ shape, strides }: HostBlock, axes: readonly number[]): boolean {
  for (let at = axes.length - 1, stride = 1; at >= 0; stride *= shape[axes[at--]]) {
    if (shape[axes[at]] > 1 && strides[axes[at]] !== stride) return false;
  }
  return true;
}

function matrixOf(
  host: Host<unknown>,
  slot: number,
  blocks: readonly HostBlock[],
  tiling: Tiling,
  grid: Grid,
): HostView {
  const [rows, columns] = shapeOf(grid);
  const strides = [columns, 1];
  const only = grid.blocks.length === 1 && blocks[grid.blocks[0]];
  if (only && liesInOrder(only, tiling.axes)) return { lanes: only.lanes, offset: only.offset, strides };
  const lanes = host.scratch(slot, rows * columns);
  moveGrid(host, 'gather', blocks, tiling, grid, lanes, 0);
  return { lanes, offset: 0, strides };
}

function clear({ lanes, offset, shape }: HostBlock, width: number): void {
  lanes.fill(0, offset * width, (offset + product(shape)) * width);
}

/** The blocks of a contraction, or undefined if the plain path must make them. */
export function multiplyOnHost<B>(
  call: string,
  plan: Plan,
  left: Parts<B>,
  right: Parts<B>,
): B[] | undefined {
  return left.design.Tensor[hostAccess]?.run(call, left.tensors.concat(right.tensors), (host) => {
    const [lefts, rights] = [host.blocks, host.blocks.slice(left.tensors.length)];
    if (!fits(left.table, lefts) || !fits(right.table, rights)) return undefined;
    const made = plan.table.shapes.map(host.make);
    for (const { out, factors } of plan.products) {
      if (!factors) {
        for (const block of out.blocks) clear(made[block], host.width);
        continue;
      }
      const [rows, columns] = shapeOf(out);
      const first = matrixOf(host, LEFT, lefts, plan.left, factors[0]);
      const second = matrixOf(host, RIGHT, rights, plan.right, factors[1]);
      const only = out.blocks.length === 1 && made[out.blocks[0]];
      const direct = only && only.offset === 0;
      const lanes = direct ? only.lanes : host.scratch(OUT, rows * columns);
      host.multiply(lanes, first, second, rows, columns, first.strides[0]);
      if (!direct) moveGrid(host, 'scatter', made, plan.out, out, lanes, 0);
    }
    return made.map(({ tensor }) => tensor);
  });
}

/** A new matrix for each grid. */
export function gatherOnHost<B>(
  call: string,
  { design, tensors }: Parts<B>,
  tiling: Tiling,
): B[] | undefined {
  return design.Tensor[hostAccess]?.run(call, tensors, (host) =>
    tiling.grids.map((grid) => {
      const { lanes, offset, tensor } = host.make(shapeOf(grid));
      moveGrid(host, 'gather', host.blocks, tiling, grid, lanes, offset);
      return tensor;
    }),
  );
}

/** New blocks from a contiguous matrix for each grid. */
export function scatterOnHost<B>(
  call: string,
  design: Parts<B>['design'],
  table: BlockTable,
  tiling: Tiling,
  matrices: readonly B[],
): B[] | undefined {
  return design.Tensor[hostAccess]?.run(call, matrices, (host) => {
    const made = table.shapes.map(host.make);
    for (const [at, { lanes, offset }] of host.blocks.entries()) {
      moveGrid(host, 'scatter', made, tiling, tiling.grids[at], lanes, offset);
    }
    return made.map(({ tensor }) => tensor);
  });
}

function moveRuns(
  host: Host<unknown>,
  gathers: boolean,
  blocks: readonly HostBlock[],
  vector: HostView,
): void {
  const asRow = { axes: range(blocks[0].shape.length), rowrank: 0 };
  let start = vector.offset;
  for (const block of blocks) {
    moveTile(host, gathers, block, asRow, vector.lanes, start, 0);
    start += product(block.shape);
  }
}

/** The blocks' elements one after another, in a new vector of `size`. */
export function joinOnHost<B>(
  call: string,
  design: Parts<B>['design'],
  blocks: readonly B[],
  size: number,
): B | undefined {
  return design.Tensor[hostAccess]?.run(call, blocks, (host) => {
    const vector = host.make([size]);
    moveRuns(host, true, host.blocks, vector);
    return vector.tensor;
  });
}

/** New blocks from a contiguous vector. */
export function splitOnHost<B>(call: string, { design, table }: Parts<B>, vector: B): B[] | undefined {
  return design.Tensor[hostAccess]?.run(call, [vector], (host) => {
    const made = table.shapes.map(host.make);
    moveRuns(host, false, made, host.blocks[0]);
    return made.map(({ tensor }) => tensor);
  });
}

/** Multiplies contiguous lanes by the factor of each index on an axis, along which `run` numbers share an index. */
function scale(
  lanes: FloatLanes,
  start: number,
  end: number,
  run: number,
  width: number,
  factors: HostBlock,
): void {
  for (let at = start, index = 0; at < end; index = (index + 1) % factors.shape[0]) {
    const place = (factors.offset + index * factors.strides[0]) * width;
    const re = factors.lanes[place];
    const stop = at + run;
    if (width === 1) for (; at < stop; at++) lanes[at] *= re;
    for (; at < stop; at += 2) {
      const [x, y, im] = [lanes[at], lanes[at + 1], factors.lanes[place + 1]];
      lanes[at] = x * re - y * im;
      lanes[at + 1] = x * im + y * re;
    }
  }
}

/** New blocks, in which each element is multiplied by the element of `factors[block]` at its index on `axis`. */
export function scaleOnHost<B>(
  call: string,
  { design, tensors }: Parts<B>,
  axis: number,
  factors: readonly B[],
): B[] | undefined {
  return design.Tensor[hostAccess]?.run(call, tensors.concat(factors), (host) =>
    tensors.map((_, index) => {
      const { width, blocks } = host;
      const { shape } = blocks[index];
      const made = host.make(shape);
      moveRuns(host, true, [blocks[index]], made);
      const [start, end] = [made.offset * width, (made.offset + product(shape)) * width];
      scale(
        made.lanes,
        start,
        end,
        product(shape.slice(axis + 1)) * width,
        width,
        blocks[tensors.length + index],
      );
      return made.tensor;
    }),
  );
}
