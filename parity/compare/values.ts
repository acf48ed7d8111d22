import type { Encoded, EncodedReal } from '../program/types.js';
import type { Difference } from './difference.js';

const partsOf = (value: Encoded): readonly (EncodedReal | boolean)[] =>
  typeof value === 'object' ? value : [value];

function largestMagnitude(values: readonly Encoded[]): number {
  return values.reduce<number>((largest, value) => {
    const size = Math.hypot(...partsOf(value).map(Number));
    return Number.isFinite(size) ? Math.max(largest, size) : largest;
  }, 1);
}

function near(left: Encoded, right: Encoded, reach: number): boolean {
  const [a, b] = [partsOf(left), partsOf(right)];
  // The sign of a zero counts only in real dtypes, and there only when nothing was rounded.
  if (a.length !== b.length || (reach === 0 && a.length === 1)) return false;
  return a.every((part, i) => part === b[i] || Math.abs(Number(part) - Number(b[i])) <= reach);
}

function locator(index: number, shape: readonly number[]): string {
  let rest = index;
  const digits = shape.toReversed().map((extent) => {
    const digit = rest % extent;
    rest = Math.floor(rest / extent);
    return digit;
  });
  return digits.length === 0 ? '' : `[${digits.reverse().join(', ')}]`;
}

function show(left: Encoded, right: Encoded): { left: string; right: string } {
  const text = (value: Encoded): string =>
    typeof value === 'object' ? `(${value.join(', ')})` : String(value);
  // 5 and "5" are different answers, and must look it.
  const spell = text(left) === text(right) ? JSON.stringify : text;
  return { left: spell(left), right: spell(right) };
}

/** Lists of one length. `'near'` means not identical, but within the allowance. */
export function compareValues(
  name: string,
  shape: readonly number[],
  left: readonly Encoded[],
  right: readonly Encoded[],
  allowance: number,
): Difference | 'near' | undefined {
  let reach: number | undefined;
  for (let i = 0; i < left.length; i++) {
    const [a, b] = [left[i], right[i]];
    if (a === b || (typeof a === 'object' && typeof b === 'object' && a[0] === b[0] && a[1] === b[1]))
      continue;
    // The smaller of the two scales, so that one wild element cannot excuse itself.
    reach ??= allowance * Math.min(largestMagnitude(left), largestMagnitude(right));
    if (!near(a, b, reach)) return { aspect: 'value', place: name + locator(i, shape), ...show(a, b) };
  }
  return reach === undefined ? undefined : 'near';
}
