import type { Bond } from './bond.js';
import { isBetween, show } from './lists.js';

/** A sector of each bond, which together name one block. */
export type Qindices = readonly number[];

/** With no bonds a block has one element, as there are no rank-0 tensors. */
export function blockShape(bonds: readonly Bond[], qindices: Qindices): number[] {
  return bonds.length === 0 ? [1] : bonds.map((bond, axis) => bond.degs[qindices[axis]]);
}

/** The accessor of `count` indices. */
export function slice(start: number, count: number): string {
  return `${start}:${start + count}`;
}

/** Where a block lies in the whole tensor, as a slice for each axis. */
export function blockSlices(bonds: readonly Bond[], qindices: Qindices): string[] {
  return bonds.map(({ starts, degs }, axis) => slice(starts[qindices[axis]], degs[qindices[axis]]));
}

function sectorAt({ starts }: Bond, index: number): number {
  let [low, high] = [0, starts.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= index) low = middle;
    else high = middle - 1;
  }
  return low;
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
  const qindices = bonds.map((bond, axis) => sectorAt(bond, locator[axis]));
  const inner = bonds.map(({ starts }, axis) => locator[axis] - starts[qindices[axis]]);
  return { qindices, inner: bonds.length === 0 ? [0] : inner };
}
