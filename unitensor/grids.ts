// Read as rows by columns, a symmetric tensor is block-diagonal: one full matrix for each net charge of the rows.
import { netCharge } from './conservation.js';
import { compareLists, groupBy, otherAxes, pick, product, range, startsOf } from './lists.js';
import { Recent } from './recent.js';
import type { BlockTable } from './table.js';

/** The blocks that tile one such matrix. Its rows and columns of blocks are in lexicographic order of sectors. */
export interface Grid {
  /** What flows in through the rows. */
  readonly charges: readonly number[];
  /** Where each row of blocks starts, and then the height of the matrix. */
  readonly rowStarts: readonly number[];
  readonly columnStarts: readonly number[];
  /** Places in the table, row by row. */
  readonly blocks: readonly number[];
}

export interface Tiling {
  /** The axes of the rows, and then those of the columns. */
  readonly axes: readonly number[];
  readonly rowrank: number;
  /** By ascending charge. */
  readonly grids: readonly Grid[];
}

const tilings = new Recent<Tiling>(({ grids }) => grids.reduce((sum, { blocks }) => sum + blocks.length, 0));

function tile(table: BlockTable, axes: readonly number[], rowrank: number): Tiling {
  const [rowAxes, columnAxes] = [axes.slice(0, rowrank), axes.slice(rowrank)];
  const sectors = table.qindices.map((qindices) => pick(qindices, axes));
  const sorted = range(sectors.length).sort((first, second) => compareLists(sectors[first], sectors[second]));
  const rows: number[][] = [];
  for (const [at, block] of sorted.entries()) {
    const above = sectors[sorted[at - 1]];
    if (above && rowAxes.every((_, place) => above[place] === sectors[block][place]))
      rows[rows.length - 1].push(block);
    else rows.push([block]);
  }
  const chargeOf = ([block]: number[]): number[] => netCharge(table.bonds, rowAxes, table.qindices[block]);
  const extent = (block: number, along: readonly number[]): number =>
    product(pick(table.shapes[block], along));
  const grids = groupBy(rows, chargeOf).map((own) => ({
    charges: chargeOf(own[0]),
    rowStarts: startsOf(own.map(([block]) => extent(block, rowAxes))),
    columnStarts: startsOf(own[0].map((block) => extent(block, columnAxes))),
    blocks: own.flat(),
  }));
  return { axes, rowrank, grids: grids.sort((first, second) => compareLists(first.charges, second.charges)) };
}

/** The columns default to the other axes, in their order. */
export function tilingOf(
  table: BlockTable,
  rowAxes: readonly number[],
  columnAxes: readonly number[] = otherAxes(table.bonds.length, rowAxes),
): Tiling {
  return tilings.get(`${table.id} ${rowAxes};${columnAxes}`, () =>
    tile(table, [...rowAxes, ...columnAxes], rowAxes.length),
  );
}

export interface Tile {
  readonly block: number;
  readonly row: number;
  readonly column: number;
  readonly height: number;
  readonly width: number;
}

/** Where each block lies in the matrix. */
export function tilesOf({ rowStarts, columnStarts, blocks }: Grid): Tile[] {
  const across = columnStarts.length - 1;
  return blocks.map((block, at) => {
    const [down, along] = [Math.floor(at / across), at % across];
    const [row, column] = [rowStarts[down], columnStarts[along]];
    return { block, row, column, height: rowStarts[down + 1] - row, width: columnStarts[along + 1] - column };
  });
}

export function shapeOf({ rowStarts, columnStarts }: Grid): [rows: number, columns: number] {
  return [rowStarts[rowStarts.length - 1], columnStarts[columnStarts.length - 1]];
}
