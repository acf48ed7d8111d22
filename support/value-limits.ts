// Elements as JavaScript values and as text live on the engine's heap, and running out of that ends the process.
import type { Value } from '../api/index.js';
import type { Refusal } from './refusal.js';

/** The most numbers or booleans in one list. V8 cannot grow an array much past this. */
const MOST_NUMBERS = 100_000_000;
/** What the others take of the heap, counted in numbers. */
const WEIGHTS = { bigint: 4, complex: 8, array: 10 };

/** The most elements and pairs of brackets in one text. At their longest, they just fit V8's longest string. */
const MOST_IN_TEXT = 8_000_000;

/** Past this size a deep comparison is given bytes, which are not on the heap. */
export const MOST_COMPARED_AS_VALUES = 1_000_000;

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

/** The lists inside the outermost one. */
function innerLists(shape: readonly number[]): number {
  return shape.slice(0, -1).reduceRight((inner, length) => length * (1 + inner), 0);
}

/** For values like `sample`, nested as `shape` says. A flat list has a shape of one axis. */
export function checkListable(sample: Value, shape: readonly number[], refusal: Refusal): void {
  const weight =
    typeof sample === 'bigint' ? WEIGHTS.bigint : typeof sample === 'object' ? WEIGHTS.complex : 1;
  const [size, lists] = [sizeOf(shape), innerLists(shape)];
  if (size * weight + lists * WEIGHTS.array <= MOST_NUMBERS) return;
  const nesting = lists > 0 ? ` in ${lists} arrays` : '';
  const arrays = lists > 0 ? `, of which each array takes ${WEIGHTS.array / weight}` : '';
  throw refusal(
    `${size} values${nesting} are more than the limit of ${MOST_NUMBERS / weight} for this dtype${arrays}. ` +
      'Take a slice, or the raw bytes.',
  );
}

export function checkPrintable(shape: readonly number[], refusal: Refusal): void {
  const [size, lists] = [sizeOf(shape), innerLists(shape)];
  if (size + lists <= MOST_IN_TEXT) return;
  throw refusal(
    `${size} elements${lists > 0 ? ` and ${lists} rows` : ''} are more than the limit of ${MOST_IN_TEXT} for text. ` +
      'Take a slice, or save a file.',
  );
}
