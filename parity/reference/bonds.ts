import { refuseIf } from './outcomes.js';
import { countOf, upTo } from './variables.js';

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

/** A bond made of several, and for each of its sectors the choices of their sectors that it holds, in order. */
export interface Product {
  readonly bond: BondSpec;
  readonly choices: readonly (readonly (readonly number[])[])[];
}

/** In the direction of the first bond. Grouped, equal charges are one sector, and the sectors ascend. */
export function productOf(bonds: readonly BondSpec[], isGrouped: boolean): Product {
  const [first] = bonds;
  const all = locators(bonds.map((bond) => degsOf(bond).length));
  const sizeOf = (sectors: readonly (readonly number[])[]): number =>
    sectors.reduce((size, choice) => size + countOf(blockShape(bonds, choice)), 0);
  if (!isSymmetric(first)) return { bond: { type: first.type, dim: sizeOf(all) }, choices: [all] };
  const chargesOf = ([choice]: readonly (readonly number[])[]): number[] =>
    first.syms.map(modulusOf).map((modulus, at) => {
      const net = bonds
        .filter(isSymmetric)
        .reduce(
          (sum, { type, qnums }, axis) => sum + (type === first.type ? 1 : -1) * qnums[choice[axis]][at],
          0,
        );
      return modulus === 0 ? net : ((net % modulus) + modulus) % modulus;
    });
  const groups = new Map<string, number[][]>();
  for (const choice of all) {
    const key = String(isGrouped ? chargesOf([choice]) : choice);
    groups.set(key, [...(groups.get(key) ?? []), choice]);
  }
  const choices = [...groups.values()];
  if (isGrouped) choices.sort((a, b) => byCharges(chargesOf(a), chargesOf(b)));
  const bond = {
    type: first.type,
    qnums: choices.map(chargesOf),
    degs: choices.map(sizeOf),
    syms: first.syms,
  };
  return { bond, choices };
}

const byCharges = (left: readonly number[], right: readonly number[]): number =>
  left.map((charge, at) => charge - right[at]).find((gap) => gap !== 0) ?? 0;

export const canBeDiagonal = (bonds: readonly BondSpec[]): boolean =>
  bonds.length === 2 && sameBond(turned(bonds[0]), bonds[1]);

export function requireOneDirection(bonds: readonly BondSpec[]): void {
  refuseIf(
    bonds.some(({ type }) => type !== bonds[0].type),
    'the directions differ',
  );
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
