// Seeded operands that lean towards the cases in which software arithmetic goes wrong.
import type { NumberType } from '../../gpu/index.js';
import { arrays, integerTypes, type Part, wrap } from './host.js';

export class Operands {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** Marsaglia's xorshift: fast enough for millions of operands. */
  below(limit: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }

  /** Random bits, long runs of ones and zeros, or a few leading bits: the last two make carries and ties. */
  #bits(width: number): bigint {
    const random = BigInt.asUintN(width, (BigInt(this.below(2 ** 32)) << 32n) | BigInt(this.below(2 ** 32)));
    const [a, b] = [BigInt(this.below(width + 1)), BigInt(this.below(width + 1))];
    const patterns = [
      random,
      (random >> a) << a,
      (1n << a) - (1n << b),
      (1n << a) + (1n << b) + (random & 1n),
      random >> a,
    ];
    return BigInt.asUintN(width, patterns[this.below(patterns.length)]);
  }

  #float(single: boolean): number {
    const [fractionBits, bias] = single ? [23, 127] : [52, 1023];
    const fields = [
      this.below(2 * bias + 2),
      bias - 2 + this.below(4),
      bias - 4 + this.below(72),
      this.below(3),
      2 * bias - this.below(3),
      Math.floor(bias / 2) - this.below(fractionBits),
      bias - 126 - this.below(single ? 1 : 26),
    ];
    const field = BigInt(fields[this.below(fields.length)] + this.below(2) * (2 * bias + 2));
    const bits = (field << BigInt(fractionBits)) | this.#bits(fractionBits);
    return single
      ? new Float32Array(Uint32Array.of(Number(bits)).buffer)[0]
      : new Float64Array(BigUint64Array.of(bits).buffer)[0];
  }

  list(type: NumberType, count: number): Part[] {
    return Array.from({ length: count }, () => {
      if (type === 'bool') return this.below(2);
      if (integerTypes.includes(type)) return wrap(type, this.#bits(Number(type.slice(1))));
      return this.#float(arrays[type] === Float32Array);
    });
  }

  /** Every pair of edge values, then `count` random pairs. */
  pairs(left: NumberType, right: NumberType, count: number): [Part[], Part[]] {
    const [first, second] = [edges(left), edges(right)];
    return [
      first.flatMap((value) => second.map(() => value)).concat(this.list(left, count)),
      first.flatMap(() => second).concat(this.list(right, count)),
    ];
  }
}

export function edges(type: NumberType): Part[] {
  if (integerTypes.includes(type)) {
    const top = 2n ** BigInt(Number(type.slice(1)) - 1 || 0);
    return [0n, 1n, -1n, 2n, -3n, top, top - 1n, top + 1n].map((value) => wrap(type, value));
  }
  const sizes =
    arrays[type] === Float32Array
      ? [2 ** -149, 3 * 2 ** -149, 2 ** -126, 2 ** -24, 1 + 2 ** -23, 2 ** 128 - 2 ** 104, 2 ** 103]
      : [
          Number.MIN_VALUE,
          3 * Number.MIN_VALUE,
          2 ** -1022,
          2 ** -53,
          1 + 2 ** -52,
          Number.MAX_VALUE,
          2 ** 970,
        ];
  const limits = [2 ** 15, 2 ** 16, 2 ** 31, 2 ** 32, 2 ** 63, 2 ** 64];
  return [0, 0.5, 1, 3, 10, Infinity, ...sizes, ...limits].flatMap((size) => [size, -size]).concat(NaN);
}
