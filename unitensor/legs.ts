import { Bond, symmetriesOf } from './bond.js';
import { isBetween, pick, range, show } from './lists.js';

/** All that a UniTensor knows besides its elements. The first `rowrank` bonds are its rows. */
export interface Legs {
  readonly bonds: readonly Bond[];
  readonly labels: readonly string[];
  readonly rowrank: number;
}

export function isSymmetric({ bonds }: Legs): boolean {
  return bonds.length > 0 && bonds[0].syms.length > 0;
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

export function checkLabels(call: string, labels: readonly string[], rank: number): void {
  if (!Array.isArray(labels) || labels.length !== rank || labels.some((label) => typeof label !== 'string')) {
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
  checkAlike(call, bonds);
  const names = labels ?? numberedLabels(bonds.length);
  checkLabels(call, names, bonds.length);
  const incoming = bonds.filter(({ type }) => type === 'IN').length;
  const rows = rowrank ?? (bonds[0]?.type === 'REG' ? Math.floor(bonds.length / 2) : incoming);
  checkRowrank(call, rows, 0, bonds.length);
  return { bonds: [...bonds], labels: [...names], rowrank: rows };
}

export function axisOf(call: string, { labels }: Legs, label: string): number {
  const axis = labels.indexOf(label);
  if (axis < 0) throw new RangeError(`${call}: there is no label ${show(label)} among ${show(labels)}.`);
  return axis;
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
