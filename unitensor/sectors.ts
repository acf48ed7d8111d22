import type { Bond } from './bond.js';
import { isBetween, show } from './lists.js';

/** A sector of each bond, which together name one block. */
export type Qindices = readonly number[];

/** The blocks in which as much charge flows out as in, in lexicographic order. */
export function allowedQindices(call: string, bonds: readonly Bond[]): Qindices[] {
  const symmetries = bonds[0]?.syms ?? [];
  const allowed: Qindices[] = [];
  const extend = (chosen: Qindices, totals: readonly number[]): void => {
    if (chosen.length === bonds.length) {
      if (symmetries.every((symmetry, at) => symmetry.is_neutral(totals[at]))) allowed.push(chosen);
      return;
    }
    const { qnums, type } = bonds[chosen.length];
    for (const [sector, charges] of qnums.entries()) {
      const flow = totals.map((total, at) => (type === 'IN' ? total + charges[at] : total - charges[at]));
      extend([...chosen, sector], flow);
    }
  };
  extend([], new Array<number>(symmetries.length).fill(0));
  if (allowed.length === 0) throw noBlocksError(call, bonds);
  return allowed;
}

export function noBlocksError(call: string, bonds: readonly Bond[]): RangeError {
  return new RangeError(
    `${call}: symmetry forbids every element of a tensor with the bonds ${show(bonds)}, and there are no empty tensors.`,
  );
}

/** With no bonds a block has one element, as there are no rank-0 tensors. */
export function blockShape(bonds: readonly Bond[], qindices: Qindices): number[] {
  return bonds.length === 0 ? [1] : bonds.map((bond, axis) => bond.degs[qindices[axis]]);
}

/** Where a block lies in the whole tensor, as a slice for each axis. */
export function blockSlices(bonds: readonly Bond[], qindices: Qindices): string[] {
  return bonds.map(({ degs }, axis) => {
    const start = degs.slice(0, qindices[axis]).reduce((sum, size) => sum + size, 0);
    return `${start}:${start + degs[qindices[axis]]}`;
  });
}

/** The block that an element of the whole tensor would be in, and its place there. */
export function locate(
  call: string,
  bonds: readonly Bond[],
  locator: readonly number[],
): { qindices: Qindices; inner: readonly number[] } {
  const fits = (bond: Bond, axis: number): boolean => isBetween(locator[axis], 0, bond.dim - 1);
  if (!Array.isArray(locator) || locator.length !== bonds.length || !bonds.every(fits)) {
    throw new RangeError(
      `${call}: ${show(locator)} is not an element of shape ${show(bonds.map(({ dim }) => dim))}.`,
    );
  }
  const inner = [...locator];
  const qindices = bonds.map(({ degs }, axis) => {
    let sector = 0;
    while (inner[axis] >= degs[sector]) inner[axis] -= degs[sector++];
    return sector;
  });
  return { qindices, inner: bonds.length === 0 ? [0] : inner };
}
