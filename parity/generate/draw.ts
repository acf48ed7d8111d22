import type { Random } from 'fast-check';
import type { Value } from '../../api/index.js';
import type { Dice } from '../calls/supply.js';
import {
  type DtypeName,
  dtypeNames,
  facts,
  integerRange,
  isComplex,
  isFloating,
  isInteger,
} from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import { longestList, valuesOf } from '../program/pattern.js';
import type { Elements, Encoded, TypedNumber } from '../program/types.js';
import { fromComplex, fromReal, wrap } from '../reference/numbers.js';
import { countOf, upTo } from '../reference/variables.js';
import { essentials, floatEdges, integerEdges } from './edges.js';
import { aPattern } from './large-values.js';
import { type Palette, plain } from './palettes.js';

type Real = number | bigint;

const edgesOf = Object.fromEntries(dtypeNames.filter(isInteger).map((dtype) => [dtype, integerEdges(dtype)]));
const essentialsOf = Object.fromEntries(dtypeNames.map((dtype) => [dtype, essentials(dtype)]));

/** By rank: the axes of a tensor with just room for every class of edge value. */
const roomyShapes = [[13], [3, 4], [2, 2, 3], [1, 2, 2, 3]];

const elementOf = (real: Real, dtype: DtypeName): Value =>
  typeof real === 'bigint' ? wrap(real, dtype) : fromReal(real, dtype);

/** Random values and shapes, all taken from fast-check's seeded source. */
export class Draw implements Dice {
  palette: Palette = plain;
  /** Those that targets and operands may have. */
  dtypes: readonly DtypeName[] = dtypeNames;
  /** Whether an operand may be a NumPy scalar. */
  numpyScalars = false;

  constructor(private readonly random: Random) {}

  integer(least: number, most: number): number {
    return this.random.nextInt(least, Math.max(least, most));
  }

  chance(probability: number): boolean {
    return probability > 0 && this.random.nextInt(0, 9999) < probability * 10000;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.integer(0, i);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }

  permutation(length: number): number[] {
    return this.shuffled(upTo(length));
  }

  /** Small, with a long axis now and then to pass the width of an unrolled loop. */
  shape(rank: number = this.pick([1, 1, 2, 2, 2, 3, 3, 4])): number[] {
    const extents = rank === 1 ? [1, 2, 3, 4, 5, 6] : rank === 2 ? [1, 2, 2, 3, 3, 4] : [1, 2, 2, 2, 3];
    const shape = upTo(rank).map(() => this.pick(extents));
    if (this.chance(0.02)) return shape.with(this.integer(0, rank - 1), this.integer(7, rank > 2 ? 9 : 35));
    return countOf(shape) > 24 ? this.shape(rank) : shape;
  }

  roomyShape(rank: number = this.pick([1, 2, 3, 3, 4])): number[] {
    return this.shuffled(roomyShapes[rank - 1]);
  }

  values(dtype: DtypeName, count: number): Encoded[] {
    const reals = this.reals(dtype, count);
    if (!isComplex(dtype)) return reals.map((real) => encode(elementOf(real, dtype)));
    const imaginary = this.reals(dtype, count);
    const isReal = (): boolean =>
      !this.palette.pinned && (count === 1 || !this.palette.dealt) && this.chance(0.15);
    return reals.map((re, i) =>
      encode(fromComplex({ re: Number(re), im: isReal() ? 0 : Number(imaginary[i]) }, dtype)),
    );
  }

  elements(dtype: DtypeName, count: number): Elements {
    const { large } = this.palette;
    if (large === undefined || (count === 1 && large.use === undefined)) return this.values(dtype, count);
    const pattern = aPattern(this, dtype, count, large);
    return count > longestList ? pattern : valuesOf(pattern).map(encode);
  }

  number(dtype: DtypeName): TypedNumber {
    return { dtype, value: this.values(dtype, 1)[0] };
  }

  private reals(dtype: DtypeName, count: number): Real[] {
    const { dealt, pinned, allows = () => true } = this.palette;
    if (pinned && (count === 1 || pinned.elements))
      return upTo(count).map(() => essentialsOf[dtype].at(pinned.place) ?? 0);
    const deck = dealt && (count > 1 || this.chance(0.5)) ? essentialsOf[dtype] : [];
    const reals = deck.filter((real) => allows(Number(real)));
    while (reals.length < count) {
      const real = isFloating(dtype) ? this.float() : this.whole(dtype);
      if (dtype === 'Bool' || allows(Number(real))) reals.push(real);
    }
    return deck.length === 0 ? reals : this.shuffled(reals).slice(0, count);
  }

  private whole(dtype: DtypeName): Real {
    const { edginess, negative } = this.palette;
    // Mostly true, or nearly every division by a Bool tensor would be refused.
    if (dtype === 'Bool') return this.chance(0.7) ? 1 : 0;
    const signed = facts[dtype].kind === 'signed';
    if (!this.chance(edginess)) return this.integer(signed ? -9 : 0, signed && negative ? -1 : 20);
    return this.chance(0.8) ? this.pick(edgesOf[dtype]) : this.random.nextBigInt(...integerRange(dtype));
  }

  private float(): number {
    const { edginess, negative } = this.palette;
    if (negative) return this.integer(-36, -1) / this.pick([1, 4, 10]);
    if (!this.chance(edginess))
      return this.chance(0.4) ? this.integer(-9, 9) : this.integer(-36, 36) / this.pick([4, 10]);
    return this.chance(0.8)
      ? this.pick(floatEdges)
      : (this.random.nextDouble() - 0.5) * 2 ** this.integer(-30, 70);
  }
}
