// Elements as JavaScript values and as text live on the engine's heap, and running out of that ends the process.
import type { Value } from '../api/index.js';
import type { Refusal } from './refusal.js';

/** The most values in one list. V8 cannot grow an array much past this. */
const MOST_VALUES = 100_000_000;
/** What each takes of the heap, with the spare room and the copy that a growing array needs. */
const BYTES = { number: 20, bigint: 48, complex: 96, array: 56, text: 400 };
/** Less than this is not worth asking the engine about. */
const FEW_BYTES = 2 ** 22;

/** The most elements and pairs of brackets in one text. At their longest, they just fit V8's longest string. */
const MOST_IN_TEXT = 8_000_000;

/** Past this size a deep comparison is given bytes, which are not on the heap. */
export const MOST_COMPARED_AS_VALUES = 1_000_000;

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

/** The lists inside the outermost one. */
function innerLists(shape: readonly number[]): number {
  return shape.slice(0, -1).reduceRight((inner, length) => length * (1 + inner), 0);
}

/** A browser does not tell its heap's size, which is taken to be 2 GiB. */
function checkHeap(size: number, bytes: number, refusal: Refusal): void {
  if (bytes < FEW_BYTES) return;
  const heap =
    globalThis.process?.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit ?? 2 ** 31;
  if (bytes <= heap / 2) return;
  const [needed, all] = [bytes, heap].map((count) => Math.ceil(count / 2 ** 20));
  throw refusal(
    `${size} values would take ${needed} MiB, more than the limit of half of JavaScript's heap of ${all} MiB. ` +
      'Take a slice, or the raw bytes.',
  );
}

/** For values like `sample`, nested as `shape` says. A flat list has a shape of one axis. */
export function checkListable(sample: Value, shape: readonly number[], refusal: Refusal): void {
  const size = sizeOf(shape);
  if (size > MOST_VALUES)
    throw refusal(
      `${size} values are more than the limit of ${MOST_VALUES}. Take a slice, or the raw bytes.`,
    );
  const each =
    typeof sample === 'bigint' ? BYTES.bigint : typeof sample === 'object' ? BYTES.complex : BYTES.number;
  checkHeap(size, size * each + innerLists(shape) * BYTES.array, refusal);
}

export function checkPrintable(shape: readonly number[], refusal: Refusal): void {
  const [size, lists] = [sizeOf(shape), innerLists(shape)];
  if (size + lists <= MOST_IN_TEXT) {
    checkHeap(size, (size + lists) * BYTES.text, refusal);
    return;
  }
  throw refusal(
    `${size} elements${lists > 0 ? ` and ${lists} rows` : ''} are more than the limit of ${MOST_IN_TEXT} for text. ` +
      'Take a slice, or save a file.',
  );
}
