import { limitArguments } from '../support/arguments.js';

/** An Abelian symmetry: charges add, in Zn modulo n. */
export class Symmetry {
  /** `'U1'`, or `'Z3'` and the like. */
  readonly name: string;
  /** n, or 0 in U(1). */
  readonly modulus: number;

  private constructor(modulus: number) {
    this.modulus = modulus;
    this.name = modulus === 0 ? 'U1' : `Z${modulus}`;
    Object.freeze(this);
  }

  static U1(): Symmetry {
    return new Symmetry(0);
  }

  static Zn(n: number): Symmetry {
    if (!Number.isSafeInteger(n) || n < 2) {
      throw new RangeError(`Symmetry.Zn: n must be a whole number from 2 up, but is ${n}.`);
    }
    return new Symmetry(n);
  }

  static from_name(name: string): Symmetry {
    if (name === 'U1') return Symmetry.U1();
    if (/^Z\d+$/.test(name)) return Symmetry.Zn(Number(name.slice(1)));
    throw new RangeError(
      `Symmetry.from_name: no symmetry is called '${name}'. Use 'U1', or 'Z2', 'Z3' and so on.`,
    );
  }

  /** Whether a bond may carry this charge: any integer in U(1), and 0 to n - 1 in Zn. */
  accepts(charge: number): boolean {
    return Number.isSafeInteger(charge) && (this.modulus === 0 || (charge >= 0 && charge < this.modulus));
  }

  /** The charge that a sum of charges amounts to. */
  reduce(total: number): number {
    // Adding 0 turns -0 into 0.
    if (this.modulus === 0) return total + 0;
    const remainder = total % this.modulus;
    return remainder < 0 ? remainder + this.modulus : remainder + 0;
  }

  /** Whether a sum of charges amounts to none. */
  is_neutral(total: number): boolean {
    return this.reduce(total) === 0;
  }
}

limitArguments('Symmetry', Symmetry);
