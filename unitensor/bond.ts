import { checkSurplus, limitArguments } from '../support/arguments.js';
import { checkFlag } from './arguments.js';
import { checkBlockCount } from './limits.js';
import { compareLists, groupBy, isBetween, show, startsOf } from './lists.js';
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
  if (!Number.isSafeInteger(degs.reduce((sum, size) => sum + size, 0))) {
    throw new RangeError('Bond: the degeneracies add up to more than 2^53 - 1.');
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

  // Worked out when first asked for. Private fields stay writable in a frozen object.
  #text?: string;
  #starts?: readonly number[];
  #redirected?: Bond;

  /** The type defaults to the one that `space` has, or else to `'REG'`. */
  constructor(space: number | (Sectors & { readonly type?: BondType }), given?: BondType, ...surplus: []) {
    checkSurplus('Bond', 2, surplus);
    const sectors = typeof space === 'object' && space ? space : { qnums: [[]], degs: [space], syms: [] };
    const type = given === undefined ? (sectors.type ?? 'REG') : given;
    if (!Object.hasOwn(opposite, type)) {
      throw new RangeError(`Bond: the type is 'IN', 'OUT' or 'REG', but got ${show(type)}.`);
    }
    checkSectors(sectors, type);
    this.type = type;
    this.dim = sectors.degs.reduce((sum, size) => sum + size, 0);
    // Adding 0 turns -0 into 0, which deep equality tells apart.
    this.qnums = Object.freeze(
      sectors.qnums.map((charges) => Object.freeze(Array.from(charges, (charge) => charge + 0))),
    );
    this.degs = Object.freeze([...sectors.degs]);
    this.syms = Object.freeze([...sectors.syms]);
    Object.freeze(this);
  }

  /** The first index of each sector, and then `dim`. */
  get starts(): readonly number[] {
    this.#starts ??= Object.freeze(startsOf(this.degs));
    return this.#starts;
  }

  /** The bond that this one can be contracted with. */
  redirect(): Bond {
    if (!this.#redirected) {
      this.#redirected = new Bond(this, opposite[this.type]);
      this.#redirected.#redirected = this;
    }
    return this.#redirected;
  }

  /**
   * The product of this bond and others of its direction, in which charges add. Grouped, equal charges make one
   * sector and the sectors ascend. Otherwise each choice of sectors is one, in row-major order.
   */
  combineBond(others: Bond | readonly Bond[], is_grp = true): Bond {
    const call = 'Bond.combineBond';
    checkFlag(call, 'is_grp', is_grp);
    return [others].flat().reduce<Bond>((bond, other) => {
      checkCombinable(call, bond, other);
      const whole = productOf(call, bond, other);
      return is_grp ? grouped(whole).bond : whole;
    }, this);
  }

  equals(other: Bond): boolean {
    return other instanceof Bond && this.toString() === other.toString();
  }

  /** Says all that there is to a bond, so it also serves as its key. */
  toString(): string {
    this.#text ??= describe(this);
    return this.#text;
  }
}

limitArguments('Bond', Bond, { combineBond: 2 });

function describe(bond: Bond): string {
  if (bond.syms.length === 0) return `${bond.type} ${bond.dim}`;
  const sectors = bond.qnums.map((charges, sector) => `[${charges.join(', ')}] x ${bond.degs[sector]}`);
  return `${bond.type} ${symmetriesOf(bond)} (${sectors.join(', ')})`;
}

export function symmetriesOf(bond: Bond): string {
  return bond.syms.map(({ name }) => name).join(' x ');
}

export function checkCombinable(call: string, first: Bond, second: Bond): void {
  if (!(second instanceof Bond)) throw new TypeError(`${call}: needs a Bond, but got ${show(second)}.`);
  if (first.type === second.type && symmetriesOf(first) === symmetriesOf(second)) return;
  throw new RangeError(`${call}: the bonds ${first} and ${second} need the same direction and symmetries.`);
}

/** A sector for each pair of sectors, in the direction of `first`. */
export function productOf(call: string, first: Bond, second: Bond): Bond {
  checkBlockCount(call, first.degs.length * second.degs.length, 'pairs of sectors');
  const { syms, type } = first;
  const sign = second.type === type ? 1 : -1;
  const qnums = first.qnums.flatMap((left) =>
    second.qnums.map((right) => syms.map((symmetry, at) => symmetry.reduce(left[at] + sign * right[at]))),
  );
  const degs = first.degs.flatMap((left) => second.degs.map((right) => left * right));
  return new Bond({ qnums, degs, syms }, type);
}

/** The bond with one sector for each charge, ascending, and the old sectors that each of those holds. */
export function grouped(bond: Bond): { bond: Bond; members: number[][] } {
  const members = groupBy([...bond.degs.keys()], (sector) => bond.qnums[sector]).sort(([first], [second]) =>
    compareLists(bond.qnums[first], bond.qnums[second]),
  );
  const qnums = members.map(([sector]) => bond.qnums[sector]);
  const degs = members.map((sectors) => sectors.reduce((sum, sector) => sum + bond.degs[sector], 0));
  return { bond: new Bond({ qnums, degs, syms: bond.syms }, bond.type), members };
}
