import { type Held, Packed, valueAt } from '../program/packed.js';
import type { Encoded, EncodedReal } from '../program/types.js';
import type { Difference } from './difference.js';

const partsOf = (value: Encoded): readonly (EncodedReal | boolean)[] =>
  typeof value === 'object' ? value : [value];

const doublesOf = (values: Held): Float64Array | undefined =>
  values instanceof Packed && values.lanes instanceof Float64Array ? values.lanes : undefined;

/** True if long lists plainly lie within the allowance. Otherwise they are gone through element by element. */
function allNear(left: Held, right: Held, allowance: number): boolean {
  const [a, b] = [doublesOf(left), doublesOf(right)];
  if (a === undefined || b === undefined || allowance === 0) return false;
  let [scale, gap] = [1, 0];
  for (let i = 0; i < a.length; i++) {
    if (Object.is(a[i], b[i]) && !Number.isFinite(a[i])) continue;
    scale = Math.max(scale, Math.min(Math.abs(a[i]), Math.abs(b[i])));
    gap = Math.max(gap, Math.abs(a[i] - b[i]));
  }
  return gap > 0 && gap <= allowance * scale;
}

function largestMagnitude(held: Held): number {
  let largest = 1;
  for (let i = 0; i < held.length; i++) {
    const value = valueAt(held, i);
    const size =
      typeof value === 'object' ? Math.hypot(Number(value[0]), Number(value[1])) : Math.abs(Number(value));
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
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
  left: Held,
  right: Held,
  allowance: number,
): Difference | 'near' | undefined {
  if (left instanceof Packed && right instanceof Packed && left.equals(right)) return undefined;
  if (allNear(left, right, allowance)) return 'near';
  let reach: number | undefined;
  for (let i = 0; i < left.length; i++) {
    const a = valueAt(left, i);
    const b = valueAt(right, i);
    if (a === b || (typeof a === 'object' && typeof b === 'object' && a[0] === b[0] && a[1] === b[1]))
      continue;
    // The smaller of the two scales, so that one wild element cannot excuse itself.
    reach ??= allowance && allowance * Math.min(largestMagnitude(left), largestMagnitude(right));
    if (!near(a, b, reach)) return { aspect: 'value', place: name + locator(i, shape), ...show(a, b) };
  }
  return reach === undefined ? undefined : 'near';
}
