// Scaling by powers of two changes no digit, and keeps squares and sums of any finite numbers in range.

/** The power of two nearest below a magnitude; 0 for 0. */
export const exponentOf = (magnitude: number): number =>
  magnitude === 0 ? 0 : Math.floor(Math.log2(magnitude));

/** `value * 2 ** exponent`, also where that power alone is out of range. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  const STRIDE = 1000;
  let [result, left] = [value, exponent];
  for (; Math.abs(left) > STRIDE; left -= Math.sign(left) * STRIDE) result *= 2 ** (Math.sign(left) * STRIDE);
  return result * 2 ** left;
}

export function scale(values: Float64Array, exponent: number): Float64Array {
  if (exponent === 0) return values;
  for (let at = 0; at < values.length; at++) values[at] = timesPowerOfTwo(values[at], exponent);
  return values;
}
