import type { Random } from 'fast-check';
import type { Value } from '../../api/index.js';
import { type DtypeName, dtypeNames, facts, isComplex, isFloating, isInteger } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import type { Encoded, TypedNumber } from '../program/types.js';
import { fromComplex, fromReal, wrap } from '../reference/numbers.js';
import { countOf, upTo } from '../reference/variables.js';
import { floatEdges, integerEdges } from './edges.js';

const edgesOf = new Map(dtypeNames.filter(isInteger).map((dtype) => [dtype, integerEdges(dtype)]));

/** Random values and shapes, all taken from fast-check's seeded source. */
export class Draw {
  /** The share of elements that are edge values. */
  edginess = 0;

  constructor(private readonly random: Random) {}

  /** Both ends included. */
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

  emptyShape(): number[] {
    return this.pick([[], [0], [2, 0], [-1], [3, -2]]);
  }

  shapeOfCount(count: number): number[] {
    let left = count;
    const leading = upTo(this.integer(0, 3)).map(() => {
      const extent = this.pick(upTo(left + 1).filter((divisor) => left % divisor === 0));
      left /= extent;
      return extent;
    });
    return this.shuffled([...leading, left]);
  }

  values(dtype: DtypeName, count: number): Encoded[] {
    return upTo(count).map(() => encode(this.value(dtype)));
  }

  number(dtype: DtypeName): TypedNumber {
    return { dtype, value: encode(this.value(dtype)) };
  }

  private value(dtype: DtypeName): Value {
    if (isComplex(dtype))
      return fromComplex({ re: this.real(), im: this.chance(0.15) ? 0 : this.real() }, dtype);
    if (isFloating(dtype)) return fromReal(this.real(), dtype);
    const edges = edgesOf.get(dtype);
    // Mostly true, or nearly every division by a Bool tensor would be refused.
    if (edges === undefined) return this.chance(0.7);
    if (!this.chance(this.edginess))
      return fromReal(this.integer(facts[dtype].kind === 'signed' ? -9 : 0, 20), dtype);
    return wrap(this.chance(0.8) ? this.pick(edges) : this.random.nextBigInt(0n, 2n ** 64n - 1n), dtype);
  }

  private real(): number {
    if (!this.chance(this.edginess))
      return this.chance(0.4) ? this.integer(-9, 9) : this.integer(-36, 36) / this.pick([4, 10]);
    return this.chance(0.8)
      ? this.pick(floatEdges)
      : (this.random.nextDouble() - 0.5) * 2 ** this.integer(-30, 70);
  }
}
