// Finds the blocks in which as much charge flows out as in, without trying every choice of sectors.
import type { Bond } from './bond.js';
import { checkBlockCount, MAX_BLOCKS } from './limits.js';
import { compareLists, groupBy, range, show } from './lists.js';
import type { Qindices } from './sectors.js';

/** One net charge that the bonds chosen so far can let in, and every way to reach it. */
interface Flow {
  readonly charges: readonly number[];
  readonly steps: { readonly from: Flow; readonly sectors: readonly number[] }[];
  /** How many choices of sectors lead here. */
  count: number;
}

/** The charges that a sector lets in. */
function inflow({ qnums, type }: Bond, sector: number): number[] {
  return qnums[sector].map((charge) => (type === 'IN' ? charge : -charge));
}

/** The net charge that flows in through these axes of a block. */
export function netCharge(bonds: readonly Bond[], axes: readonly number[], qindices: Qindices): number[] {
  return (bonds[0]?.syms ?? []).map((symmetry, at) => {
    let total = 0;
    for (const axis of axes) {
      const { qnums, type } = bonds[axis];
      total += type === 'IN' ? qnums[qindices[axis]][at] : -qnums[qindices[axis]][at];
    }
    return symmetry.reduce(total);
  });
}

/** For each symmetry, the least and the most that the bonds let in together. */
function reachOf(bonds: readonly Bond[], symmetries: number): [least: number, most: number][] {
  return range(symmetries).map((at) => {
    let [least, most] = [0, 0];
    for (const { qnums, type } of bonds) {
      const charges = qnums.map((sector) => (type === 'IN' ? sector[at] : -sector[at]));
      least += charges.reduce((first, second) => Math.min(first, second));
      most += charges.reduce((first, second) => Math.max(first, second));
    }
    return [least, most];
  });
}

function checkExact(call: string, bonds: readonly Bond[]): void {
  const largest = ({ qnums }: Bond): number =>
    qnums.flat().reduce((most, charge) => Math.max(most, Math.abs(charge)), 0);
  if (Number.isSafeInteger(bonds.reduce((sum, bond) => sum + largest(bond), 0))) return;
  throw new RangeError(`${call}: the charges of the bonds could add up to more than 2^53 - 1.`);
}

/** The flow of no net charge through all the bonds, if there is one. */
function balance(call: string, bonds: readonly Bond[]): Flow | undefined {
  const { syms } = bonds[0];
  const none = syms.map(() => 0);
  let flows = new Map<string, Flow>([[none.join(), { charges: none, steps: [], count: 1 }]]);
  let steps = 0;
  for (const [axis, bond] of bonds.entries()) {
    const next = new Map<string, Flow>();
    const reach = reachOf(bonds.slice(axis + 1), syms.length);
    const canBalance = (charge: number, at: number): boolean =>
      syms[at].modulus > 0 || (-charge >= reach[at][0] && -charge <= reach[at][1]);
    const step = (from: Flow, sectors: readonly number[], charges: readonly number[]): void => {
      if (++steps > 2 * MAX_BLOCKS) {
        throw new RangeError(`${call}: the bonds make more than ${2 * MAX_BLOCKS} partial sums of charges.`);
      }
      const key = charges.join();
      const flow = next.get(key) ?? { charges, steps: [], count: 0 };
      flow.steps.push({ from, sectors });
      flow.count += from.count * sectors.length;
      next.set(key, flow);
    };
    for (const sectors of groupBy(range(bond.degs.length), (sector) => bond.qnums[sector])) {
      const added = inflow(bond, sectors[0]);
      if (axis === bonds.length - 1) {
        const from = flows.get(syms.map((symmetry, at) => symmetry.reduce(-added[at])).join());
        if (from) step(from, sectors, none);
        continue;
      }
      for (const from of flows.values()) {
        const charges = syms.map((symmetry, at) => symmetry.reduce(from.charges[at] + added[at]));
        if (charges.every(canBalance)) step(from, sectors, charges);
      }
    }
    flows = next;
  }
  return flows.get(none.join());
}

export interface Allowed {
  readonly count: number;
  /** In lexicographic order. */
  list(): Qindices[];
}

/** Counts the allowed blocks, which costs less than to list them. */
export function allowedBlocks(call: string, bonds: readonly Bond[]): Allowed {
  if (!bonds[0]?.syms.length) return { count: 1, list: () => [bonds.map(() => 0)] };
  checkExact(call, bonds);
  // The last bond's sector is looked up and not tried, so the bond with the most goes last.
  const order = range(bonds.length).sort(
    (first, second) => bonds[first].degs.length - bonds[second].degs.length,
  );
  const end = balance(
    call,
    order.map((axis) => bonds[axis]),
  );
  if (!end) throw noBlocksError(call, bonds);
  const list = (): Qindices[] => {
    checkBlockCount(call, end.count);
    const found: Qindices[] = [];
    const chosen = bonds.map(() => 0);
    const walkBack = ({ steps }: Flow, depth: number): void => {
      if (depth < 0) found.push(chosen.slice());
      for (const { from, sectors } of steps) {
        for (const sector of sectors) {
          chosen[order[depth]] = sector;
          walkBack(from, depth - 1);
        }
      }
    };
    walkBack(end, bonds.length - 1);
    return found.sort(compareLists);
  };
  return { count: end.count, list };
}

export function noBlocksError(call: string, bonds: readonly Bond[]): RangeError {
  return new RangeError(
    `${call}: symmetry forbids every element of a tensor with the bonds ${show(bonds)}, and there are no empty tensors.`,
  );
}
