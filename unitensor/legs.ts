import { Bond, symmetriesOf } from './bond.js';
import { checkRank } from './limits.js';
import { isBetween, pick, range, show } from './lists.js';

/** All that a UniTensor knows besides its elements. The first `rowrank` bonds are its rows. */
export interface Legs {
  readonly bonds: readonly Bond[];
  readonly labels: readonly string[];
  readonly rowrank: number;
}

export function isSymmetric({ bonds }: Pick<Legs, 'bonds'>): boolean {
  return bonds.length > 0 && bonds[0].syms.length > 0;
}

export function sameBonds({ bonds }: Legs, other: Legs): boolean {
  return bonds.length === other.bonds.length && bonds.every((bond, axis) => bond.equals(other.bonds[axis]));
}

export function numberedLabels(rank: number): string[] {
  return range(rank).map(String);
}

/** Bonds of one UniTensor, or of two that meet, have the same symmetries and all or none a direction. */
export function checkAlike(call: string, bonds: readonly Bond[]): void {
  const [first] = bonds;
  const odd = bonds.find(
    (bond) => symmetriesOf(bond) !== symmetriesOf(first) || (bond.type === 'REG') !== (first.type === 'REG'),
  );
  if (!odd) return;
  throw new RangeError(
    `${call}: the bonds ${first} and ${odd} do not go together. All need the same symmetries, and all or none a direction.`,
  );
}

export function checkLabels(
  call: string,
  labels: unknown,
  rank: number,
): asserts labels is readonly string[] {
  if (
    !Array.isArray(labels) ||
    labels.length !== rank ||
    labels.findIndex((label) => typeof label !== 'string') >= 0
  ) {
    throw new RangeError(`${call}: needs ${rank} labels, one string for each bond, but got ${show(labels)}.`);
  }
  if (new Set(labels).size < rank) throw new RangeError(`${call}: the labels ${show(labels)} repeat.`);
}

export function checkRowrank(call: string, rowrank: number, least: number, most: number): void {
  if (isBetween(rowrank, least, most)) return;
  throw new RangeError(`${call}: rowrank must be from ${least} to ${most} here, but is ${show(rowrank)}.`);
}

/** Without a rowrank, the incoming bonds are counted, or half of the bonds where they have no direction. */
export function newLegs(
  call: string,
  bonds: readonly Bond[],
  labels?: readonly string[],
  rowrank?: number,
): Legs {
  if (!Array.isArray(bonds) || !bonds.every((bond) => bond instanceof Bond)) {
    throw new TypeError(`${call}: needs a list of Bond, but got ${show(bonds)}.`);
  }
  checkRank(call, bonds.length);
  checkAlike(call, bonds);
  const names = labels ?? numberedLabels(bonds.length);
  checkLabels(call, names, bonds.length);
  const incoming = bonds.filter(({ type }) => type === 'IN').length;
  const rows = rowrank ?? (bonds[0]?.type === 'REG' ? Math.floor(bonds.length / 2) : incoming);
  checkRowrank(call, rows, 0, bonds.length);
  return { bonds: [...bonds], labels: [...names], rowrank: rows };
}

/** A bond's label, or its place among the bonds. */
export type BondKey = string | number;

export function axisOf(call: string, { labels }: Legs, key: BondKey): number {
  const axis = typeof key === 'number' ? key : labels.indexOf(key);
  if (isBetween(axis, 0, labels.length - 1)) return axis;
  const what = typeof key === 'number' ? 'bond' : 'label';
  throw new RangeError(`${call}: there is no ${what} ${show(key)} among ${show(labels)}.`);
}

/** The axes of different bonds. */
export function axesOf(call: string, legs: Legs, keys: readonly BondKey[]): number[] {
  if (!Array.isArray(keys)) throw new TypeError(`${call}: needs a list of labels, but got ${show(keys)}.`);
  const axes = Array.from(keys, (key) => axisOf(call, legs, key));
  if (new Set(axes).size < axes.length) throw new RangeError(`${call}: the labels ${show(keys)} repeat.`);
  return axes;
}

/** The legs on these axes. Those that were rows count as rows. */
export function legsAt({ bonds, labels, rowrank }: Legs, axes: readonly number[]): Legs {
  return {
    bonds: pick(bonds, axes),
    labels: pick(labels, axes),
    rowrank: axes.filter((axis) => axis < rowrank).length,
  };
}

export function checkJoinable(call: string, where: string, first: Bond, second: Bond): void {
  if (first.redirect().equals(second)) return;
  throw new RangeError(
    `${call}: at ${where}, the bond ${first} needs to meet ${first.redirect()}, but meets ${second}.`,
  );
}
