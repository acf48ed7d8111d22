import { type DtypeName, integerRange, isFloating, isSingle } from '../program/dtypes.js';

const powers = [7n, 8n, 15n, 16n, 24n, 31n, 32n, 53n, 63n].map((exponent) => 1n << exponent);

// The last two lie just past a tie between Floats, which shows a cast that rounds twice.
const landmarks = [
  ...powers.flatMap((power) => [power - 1n, power, power + 1n]),
  40000n,
  2n ** 60n + 2n ** 36n + 1n,
  2n ** 63n + 2n ** 39n + 1n,
];

/** The ends of the dtype's range, and the places inside it where a narrower dtype ends. */
export function integerEdges(dtype: DtypeName): bigint[] {
  const [least, most] = integerRange(dtype);
  const inside = landmarks.flatMap((mark) => [mark, -mark]).filter((mark) => mark > least && mark < most);
  const ends = [least, most, least, most, least + 1n, most - 1n, 0n, least < 0n ? -1n : most];
  return [...inside, ...Array.from({ length: Math.ceil(inside.length / ends.length) }, () => ends).flat()];
}

const specials = [0, -0, Number.NaN, Infinity, -Infinity];
const finite = [
  Number.MIN_VALUE,
  2 ** -1022,
  Number.MAX_VALUE,
  1 + Number.EPSILON,
  1e300,
  1e-300,
  1e39,
  2 ** -149,
  2 ** -126,
  2 ** 128 - 2 ** 104,
  1 + 2 ** -23,
  1 + 2 ** -24,
  1e-40,
  1e20,
  0.5,
  1 - 2 ** -53,
  1 / 3,
  49,
  1234565,
  32767.5,
  32768,
  65535,
  65536,
  2 ** 24 + 1,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32,
  2 ** 53 - 1,
  2 ** 63,
  2 ** 64,
].flatMap((value) => [value, -value]);

export const floatEdges: readonly number[] = [...finite, ...Array.from({ length: 8 }, () => specials).flat()];

/** One value of each class that code treats apart. For a complex dtype, of one part. */
export function essentials(dtype: DtypeName): readonly (number | bigint)[] {
  if (dtype === 'Bool') return [0n, 1n];
  if (isFloating(dtype)) {
    const [least, most] = isSingle(dtype)
      ? [2 ** -149, 2 ** 128 - 2 ** 104]
      : [Number.MIN_VALUE, Number.MAX_VALUE];
    return [...specials, least, -3 * least, most, -1e30, -(2 ** 33 + 1.5), -2.7];
  }
  const [least, most] = integerRange(dtype);
  // The first rounds twice on its way to Float, no Double holds the next, and no Float the third.
  // The last two are zero in their lower half.
  const inside = [2n ** 60n + 2n ** 36n + 1n, 2n ** 53n + 1n, 2n ** 24n + 1n, 2n ** 32n, 2n ** 8n].filter(
    (value) => value < most,
  );
  return least < 0n
    ? [least, most, 0n, -1n, -inside[0], ...inside]
    : [most, most / 2n + 2n, 0n, 1n, ...inside];
}
