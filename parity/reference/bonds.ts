import { refuseIf } from './outcomes.js';
import { upTo } from './variables.js';

export interface SymmetricBondSpec {
  readonly type: 'IN' | 'OUT' | 'REG';
  readonly qnums: readonly (readonly number[])[];
  readonly degs: readonly number[];
  readonly syms: readonly string[];
}

/** A bond as programs spell it. */
export type BondSpec = SymmetricBondSpec | { readonly type: SymmetricBondSpec['type']; readonly dim: number };

export const isSymmetric = (bond: BondSpec): bond is SymmetricBondSpec => 'syms' in bond;
export const degsOf = (bond: BondSpec): readonly number[] => (isSymmetric(bond) ? bond.degs : [bond.dim]);
export const dimOf = (bond: BondSpec): number => degsOf(bond).reduce((sum, size) => sum + size, 0);

/** n for Zn, and 0 for U1. */
export const modulusOf = (symmetry: string): number => (symmetry === 'U1' ? 0 : Number(symmetry.slice(1)));

export function turned(bond: BondSpec): BondSpec {
  return { ...bond, type: bond.type === 'IN' ? 'OUT' : bond.type === 'OUT' ? 'IN' : 'REG' };
}

export function sameBond(left: BondSpec, right: BondSpec): boolean {
  const text = (bond: BondSpec): string => JSON.stringify(bond, ['type', 'dim', 'qnums', 'degs', 'syms']);
  return text(left) === text(right);
}

/** For each sector, its indices: on the bond, and within the sector. */
export function sectorLists(bond: BondSpec): { sector: number; outer: number; inner: number }[][] {
  let outer = 0;
  return degsOf(bond).map((size, sector) => upTo(size).map((inner) => ({ sector, outer: outer++, inner })));
}

export function blockShape(bonds: readonly BondSpec[], qindices: readonly number[]): number[] {
  return bonds.length === 0 ? [1] : qindices.map((sector, axis) => degsOf(bonds[axis])[sector]);
}

/** Every list with one index below each extent, the last running fastest. */
export function locators(shape: readonly number[]): number[][] {
  return shape.reduce<number[][]>(
    (heads, extent) => heads.flatMap((head) => upTo(extent).map((index) => [...head, index])),
    [[]],
  );
}

function isWellFormed(bond: BondSpec): boolean {
  if (degsOf(bond).some((size) => !Number.isInteger(size) || size < 1)) return false;
  if (!isSymmetric(bond)) return true;
  const moduli = bond.syms.map(modulusOf);
  const fits = (charge: number, at: number): boolean =>
    moduli[at] === 0 ? Number.isInteger(charge) : moduli[at] > 1 && upTo(moduli[at]).includes(charge);
  return (
    bond.type !== 'REG' &&
    bond.qnums.length === bond.degs.length &&
    bond.qnums.every((charges) => charges.length === moduli.length && charges.every(fits))
  );
}

export function requireAlike(bonds: readonly BondSpec[]): void {
  refuseIf(!bonds.every(isWellFormed), 'a bond is malformed');
  const families = bonds.map((bond) => (isSymmetric(bond) ? bond.syms.join() : String(bond.type === 'REG')));
  refuseIf(new Set(families).size > 1, 'the bonds do not go together');
}

/** The choices of one sector on each bond that conserve every charge. */
export function conservingSectors(bonds: readonly BondSpec[]): number[][] {
  const charged = bonds.filter(isSymmetric);
  const conserves = (sectors: readonly number[]): boolean =>
    (charged[0]?.syms ?? []).every((symmetry, at) => {
      const flows = charged.map(
        ({ type, qnums }, axis) => (type === 'IN' ? 1 : -1) * qnums[sectors[axis]][at],
      );
      return flows.reduce((sum, flow) => sum + flow) % (modulusOf(symmetry) || Infinity) === 0;
    });
  return locators(bonds.map((bond) => degsOf(bond).length)).filter(conserves);
}
