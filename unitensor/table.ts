import type { Bond } from './bond.js';
import { allowedBlocks } from './conservation.js';
import { checkRank } from './limits.js';
import { pick, range } from './lists.js';
import { Recent } from './recent.js';
import { blockShape, type Qindices } from './sectors.js';

const tables = new Recent<BlockTable>(({ qindices }) => qindices.length);
let tablesMade = 0;

/**
 * Which blocks a UniTensor has, and in what order: all that its bonds allow. It never changes, and UniTensors that
 * are made alike share one, so whatever is worked out for a table serves them all.
 */
export class BlockTable {
  // Private, so that deep equality sees none of them.
  readonly #id = tablesMade++;
  #shapes?: readonly (readonly number[])[];
  #places?: Map<string, number>;

  constructor(
    readonly bonds: readonly Bond[],
    readonly qindices: readonly Qindices[],
    /** Only the diagonal is stored, so each block is a vector. */
    readonly diagonal = false,
  ) {}

  /** The blocks in lexicographic order. */
  static of(call: string, bonds: readonly Bond[]): BlockTable {
    checkRank(call, bonds.length);
    return tables.get(bonds.join(';'), () => new BlockTable(bonds, allowedBlocks(call, bonds).list()));
  }

  /** The second bond is the first's `redirect()`. */
  static ofDiagonal(bonds: readonly Bond[]): BlockTable {
    const pairs = (): Qindices[] => range(bonds[0].degs.length).map((sector) => [sector, sector]);
    return tables.get(`diagonal ${bonds[0]}`, () => new BlockTable(bonds, pairs(), true));
  }

  /** Stands for this table in the key of a cache. */
  get id(): number {
    return this.#id;
  }

  get shapes(): readonly (readonly number[])[] {
    const bonds = this.diagonal ? this.bonds.slice(0, 1) : this.bonds;
    this.#shapes ??= this.qindices.map((qindices) => blockShape(bonds, qindices));
    return this.#shapes;
  }

  /** A block's place in the list, or -1. */
  find(qindices: Qindices): number {
    this.#places ??= new Map(this.qindices.map((each, place) => [each.join(), place]));
    return this.#places.get(qindices.join()) ?? -1;
  }

  /** The blocks keep their places in the list, as they do in `redirected`. */
  permuted(axes: readonly number[]): BlockTable {
    if (axes.every((axis, place) => axis === place)) return this;
    return tables.get(`${this.#id} permuted ${axes}`, () => {
      const qindices = this.qindices.map((each) => pick(each, axes));
      return new BlockTable(pick(this.bonds, axes), qindices, this.diagonal);
    });
  }

  redirected(): BlockTable {
    return tables.get(`${this.#id} redirected`, () => {
      const bonds = this.bonds.map((bond) => bond.redirect());
      return new BlockTable(bonds, this.qindices, this.diagonal);
    });
  }
}
