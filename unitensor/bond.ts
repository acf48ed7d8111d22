import { isBetween, sameItems, show } from './lists.js';
import { Symmetry } from './symmetry.js';

/** Charge flows in or out along a bond; a regular bond has no direction. */
export type BondType = 'IN' | 'OUT' | 'REG';

export interface Sectors {
  /** For each sector, its charge under each symmetry. */
  readonly qnums: readonly (readonly number[])[];
  /** For each sector, how many indices it spans. */
  readonly degs: readonly number[];
  readonly syms: readonly Symmetry[];
}

const opposite = { IN: 'OUT', OUT: 'IN', REG: 'REG' } as const;

function checkSectors({ qnums, degs, syms }: Sectors, type: BondType): void {
  if (![qnums, degs, syms].every(Array.isArray) || !syms.every((symmetry) => symmetry instanceof Symmetry)) {
    throw new TypeError('Bond: give a dimension, or the lists qnums, degs and syms (of Symmetry).');
  }
  if (degs.length === 0 || qnums.length !== degs.length) {
    throw new RangeError(
      `Bond: needs a sector or more, each in qnums and in degs, but they have ${qnums.length} and ${degs.length}.`,
    );
  }
  if (!degs.every((size) => isBetween(size, 1, Number.MAX_SAFE_INTEGER))) {
    throw new RangeError(
      `Bond: a dimension or degeneracy is a whole number from 1 up, but got ${show(degs)}.`,
    );
  }
  if (syms.length === 0 && degs.length > 1) throw new RangeError('Bond: sectors need a symmetry in syms.');
  if (syms.length > 0 && type === 'REG') {
    throw new RangeError("Bond: a bond with a symmetry needs a direction, 'IN' or 'OUT'.");
  }
  for (const charges of qnums) {
    if (charges?.length === syms.length && syms.every((symmetry, at) => symmetry.accepts(charges[at])))
      continue;
    throw new RangeError(
      `Bond: ${show(charges)} is not a list of one charge for each of ${show(syms.map(({ name }) => name))}. ` +
        'Charges are integers, in Zn from 0 to n - 1.',
    );
  }
}

/** One axis of a UniTensor; a value. A bond without a symmetry is a single sector with no charges. */
export class Bond implements Sectors {
  readonly type: BondType;
  readonly dim: number;
  readonly qnums: readonly (readonly number[])[];
  readonly degs: readonly number[];
  readonly syms: readonly Symmetry[];

  constructor(space: number | Sectors, type: BondType = 'REG') {
    if (!Object.hasOwn(opposite, type)) {
      throw new RangeError(`Bond: the type is 'IN', 'OUT' or 'REG', but got ${show(type)}.`);
    }
    const sectors = typeof space === 'object' && space ? space : { qnums: [[]], degs: [space], syms: [] };
    checkSectors(sectors, type);
    this.type = type;
    this.dim = sectors.degs.reduce((sum, size) => sum + size, 0);
    this.qnums = Object.freeze(sectors.qnums.map((charges) => Object.freeze([...charges])));
    this.degs = Object.freeze([...sectors.degs]);
    this.syms = Object.freeze([...sectors.syms]);
    Object.freeze(this);
  }

  /** The bond that this one can be contracted with. */
  redirect(): Bond {
    return new Bond(this, opposite[this.type]);
  }

  equals(other: Bond): boolean {
    return (
      this.type === other.type &&
      sameItems(this.degs, other.degs) &&
      symmetriesOf(this) === symmetriesOf(other) &&
      this.qnums.every((charges, sector) => sameItems(charges, other.qnums[sector]))
    );
  }

  toString(): string {
    if (this.syms.length === 0) return `${this.type} ${this.dim}`;
    const sectors = this.qnums.map((charges, sector) => `${show(charges)} x ${this.degs[sector]}`);
    return `${this.type} ${symmetriesOf(this)} (${sectors.join(', ')})`;
  }
}

export function symmetriesOf(bond: Bond): string {
  return bond.syms.map(({ name }) => name).join(' x ');
}
