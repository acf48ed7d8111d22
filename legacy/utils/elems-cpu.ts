import { check_positions } from '../checks.js';
import type { VoidPtr } from '../memory.js';

/** For each axis in memory order, the positions to take. An empty list takes the whole axis. */
export type Locators = readonly (readonly number[])[];

/** A selection as runs of `length` adjacent words, one at each sum of a row and a column. */
interface Runs {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly length: number;
}

/** Each of `inner`, moved to each position taken on an axis. */
function spread(
  inner: readonly number[],
  positions: readonly number[],
  dim: number,
  stride: number,
): number[] {
  check_positions('Tensor[]', inner.length * (positions.length || dim));
  const offsets: number[] = [];
  for (let i = 0; i < (positions.length || dim); i++) {
    const offset = stride * (positions.length > 0 ? positions[i] : i);
    for (const start of inner) offsets.push(offset + start);
  }
  return offsets;
}

function selected_runs(shape: readonly number[], locators: Locators, words: number): Runs {
  let axis = shape.length - 1;
  let length = words;
  while (axis >= 0 && locators[axis].length === 0) length *= shape[axis--];
  let rows = [0];
  if (axis < 0) return { rows, columns: rows, length };
  const columns = spread(rows, locators[axis], shape[axis], length);
  for (let stride = length * shape[axis--]; axis >= 0; stride *= shape[axis--]) {
    rows = spread(rows, locators[axis], shape[axis], stride);
  }
  return { rows, columns, length };
}

/** Elements are moved as whole words, so one loop serves every dtype. */
function as_words(memory: VoidPtr, size: number): Uint32Array | Uint16Array | Uint8Array {
  if (size >= 4) return new Uint32Array(memory);
  return size === 2 ? new Uint16Array(memory) : new Uint8Array(memory);
}

export function GetElems_cpu(
  src: VoidPtr,
  des: VoidPtr,
  size: number,
  shape: readonly number[],
  locators: Locators,
): void {
  const from = as_words(src, size);
  const to = as_words(des, size);
  const words = size / from.BYTES_PER_ELEMENT;
  const { rows, columns, length } = selected_runs(shape, locators, words);
  let n = 0;
  for (const row of rows) {
    for (const column of columns) {
      for (let i = row + column; i < row + column + length; i++) to[n++] = from[i];
    }
  }
}

/** With `is_scalar`, the one element of `src` goes to every selected place. */
export function SetElems_cpu(
  src: VoidPtr,
  des: VoidPtr,
  size: number,
  shape: readonly number[],
  locators: Locators,
  is_scalar: boolean,
): void {
  const from = as_words(src, size);
  const to = as_words(des, size);
  const words = size / from.BYTES_PER_ELEMENT;
  const { rows, columns, length } = selected_runs(shape, locators, words);
  const mask = is_scalar ? words - 1 : -1;
  let n = 0;
  for (const row of rows) {
    for (const column of columns) {
      for (let i = row + column; i < row + column + length; i++) to[i] = from[n++ & mask];
    }
  }
}
