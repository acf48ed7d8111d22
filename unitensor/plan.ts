// All of a contraction that depends only on the bonds. It is worked out once, and serves every later one like it.
import { type Grid, type Tiling, tilingOf } from './grids.js';
import { checkAlike, checkJoinable, type Legs } from './legs.js';
import { otherAxes, pick, range, show } from './lists.js';
import { Recent } from './recent.js';
import { BlockTable } from './table.js';

/** One matrix of the result. It is zero where the summed bonds cannot carry its charge, and has no factors then. */
export interface SectorProduct {
  readonly out: Grid;
  readonly factors?: readonly [left: Grid, right: Grid];
}

export interface Plan {
  /** The left operand's free axes by its summed ones, and the right's summed axes by its free ones. */
  readonly left: Tiling;
  readonly right: Tiling;
  readonly out: Tiling;
  readonly table: BlockTable;
  readonly products: readonly SectorProduct[];
}

/** The axes of the labels that both operands have. */
export interface Pairing {
  readonly leftAxes: readonly number[];
  readonly rightAxes: readonly number[];
}

type Operand = Legs & { readonly table: BlockTable };

export function pairingOf(left: Legs, right: Legs): Pairing {
  const leftAxes = range(left.labels.length).filter((axis) => right.labels.includes(left.labels[axis]));
  return { leftAxes, rightAxes: leftAxes.map((axis) => right.labels.indexOf(left.labels[axis])) };
}

export function checkPairing(call: string, left: Legs, right: Legs, { leftAxes, rightAxes }: Pairing): void {
  checkAlike(call, [...left.bonds, ...right.bonds]);
  for (const [at, axis] of leftAxes.entries()) {
    checkJoinable(call, show(left.labels[axis]), left.bonds[axis], right.bonds[rightAxes[at]]);
  }
}

const plans = new Recent<Plan>(({ table, left, right }) =>
  [...left.grids, ...right.grids].reduce((sum, { blocks }) => sum + blocks.length, table.qindices.length),
);

function newPlan(call: string, first: Operand, second: Operand, pairing: Pairing): Plan {
  checkPairing(call, first, second, pairing);
  const leftFree = otherAxes(first.bonds.length, pairing.leftAxes);
  const rightFree = otherAxes(second.bonds.length, pairing.rightAxes);
  const table = BlockTable.of(call, [...pick(first.bonds, leftFree), ...pick(second.bonds, rightFree)]);
  const left = tilingOf(first.table, leftFree, pairing.leftAxes);
  const right = tilingOf(second.table, pairing.rightAxes, rightFree);
  const out = tilingOf(table, range(leftFree.length));
  // A tensor with no bonds names no symmetry, and its one matrix has no charge under any.
  const keyOf = ({ charges }: Grid): string => (charges.some((charge) => charge !== 0) ? charges.join() : '');
  const [lefts, rights] = [left, right].map(({ grids }) => new Map(grids.map((grid) => [keyOf(grid), grid])));
  const products = out.grids.map((grid): SectorProduct => {
    const [leftGrid, rightGrid] = [lefts.get(keyOf(grid)), rights.get(keyOf(grid))];
    return { out: grid, factors: leftGrid && rightGrid && [leftGrid, rightGrid] };
  });
  return { left, right, out, table, products };
}

export function planOf(call: string, left: Operand, right: Operand, pairing: Pairing): Plan {
  const key = `${left.table.id} ${pairing.leftAxes} with ${right.table.id} ${pairing.rightAxes}`;
  return plans.get(key, () => newPlan(call, left, right, pairing));
}
