// A UniTensor as one matrix for each sector, and back, which is what decompositions work on.

import type { Block, BlockDesign } from './block.js';
import { Bond } from './bond.js';
import { diagonalTable, expanded } from './diagonal.js';
import { type Grid, shapeOf, type Tile, tilesOf, tilingOf } from './grids.js';
import { gatherOnHost, scatterOnHost } from './host.js';
import { type Legs, newLegs } from './legs.js';
import { range } from './lists.js';
import { newParts, type Parts } from './parts.js';
import { commonDtype, homeDevice } from './promotion.js';
import { slice } from './sectors.js';
import { BlockTable } from './table.js';

export interface SectorMatrix<B> {
  /** The net charge that flows in through the rows. Empty without a symmetry. */
  readonly charges: readonly number[];
  readonly matrix: B;
}

const slicesOf = ({ row, column, height, width }: Tile): string[] => [
  slice(row, height),
  slice(column, width),
];

export function asMatrix<B extends Block<B>>(block: B, axes: readonly number[], { height, width }: Tile): B {
  return (axes.length > 1 ? block.permute(axes) : block).reshape([height, width]);
}

/** The first `rowrank` bonds are the rows. By ascending charge, in the common dtype. A matrix may be a view. */
export function toMatrices<B extends Block<B>>(source: Parts<B>): SectorMatrix<B>[] {
  const parts = expanded('UniTensor', source);
  const { design, table, tensors } = parts;
  const tiling = tilingOf(table, range(parts.rowrank));
  const { axes, grids } = tiling;
  const [dtype, device] = [commonDtype(parts), homeDevice(parts)];
  const assemble = (grid: Grid): B => {
    const tiles = tilesOf(grid);
    const pieceAt = (tile: Tile): B => asMatrix(tensors[tile.block].astype(dtype).to(device), axes, tile);
    if (tiles.length === 1) return pieceAt(tiles[0]);
    const matrix = design.zeros(shapeOf(grid), dtype, device);
    for (const tile of tiles) matrix.set(slicesOf(tile), pieceAt(tile));
    return matrix;
  };
  const matrices =
    (tensors.length > grids.length && gatherOnHost('UniTensor', parts, tiling)) || grids.map(assemble);
  return grids.map(({ charges }, at) => ({ charges, matrix: matrices[at] }));
}

/** The bond that follows the rows of `legs` in a factor. Its `redirect()` goes before the columns. */
export function sectorBond(
  { bonds: [{ syms, type }] }: Legs,
  sectors: readonly { readonly charges: readonly number[]; readonly size: number }[],
): Bond {
  const [qnums, degs] = [sectors.map(({ charges }) => charges), sectors.map(({ size }) => size)];
  return new Bond({ qnums, degs, syms }, type === 'REG' ? 'REG' : 'OUT');
}

/** Undoes `toMatrices`, and may share the matrices' memory. A sector with no matrix is zero. */
export function fromMatrices<B extends Block<B>>(
  call: string,
  design: BlockDesign<B>,
  { bonds, labels, rowrank }: Legs,
  matrices: readonly SectorMatrix<B>[],
): Parts<B> {
  const legs = newLegs(call, bonds, labels, rowrank);
  const table = BlockTable.of(call, legs.bonds);
  const byCharge = new Map(matrices.map(({ charges, matrix }) => [charges.join(), matrix]));
  const like = matrices[0].matrix;
  const tiling = tilingOf(table, range(rowrank));
  const whole = tiling.grids.map(
    (grid) =>
      byCharge.get(grid.charges.join())?.contiguous() ??
      design.zeros(shapeOf(grid), like.dtype(), like.device()),
  );
  const cut = (): B[] => {
    const tensors = new Array<B>(table.shapes.length);
    for (const [at, grid] of tiling.grids.entries()) {
      for (const tile of tilesOf(grid)) {
        const piece = grid.blocks.length === 1 ? whole[at] : whole[at].get(slicesOf(tile));
        tensors[tile.block] = piece.reshape(table.shapes[tile.block]);
      }
    }
    return tensors;
  };
  const scattered = table.shapes.length > whole.length && scatterOnHost(call, design, table, tiling, whole);
  return newParts(design, legs, table, scattered || cut());
}

/** The diagonal that follows a factor which ends in `bond`. Its blocks are these very vectors, one for each sector. */
export function fromDiagonals<B extends Block<B>>(
  call: string,
  design: BlockDesign<B>,
  bond: Bond,
  labels: readonly string[],
  vectors: readonly B[],
): Parts<B> {
  const legs = newLegs(call, [bond.redirect(), bond], labels, 1);
  return newParts(design, legs, diagonalTable(call, legs), [...vectors]);
}
