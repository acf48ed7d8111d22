import type { VoidPtr } from '../memory.js';

/** For each axis in memory order, the positions to take. An empty list takes the whole axis. */
export type Locators = readonly (readonly number[])[];

/** A selection as runs of `length` adjacent elements. */
interface Runs {
  readonly starts: readonly number[];
  readonly length: number;
}

function selected_runs(shape: readonly number[], locators: Locators): Runs {
  let axis = shape.length - 1;
  let length = 1;
  while (axis >= 0 && locators[axis].length === 0) length *= shape[axis--];
  let starts = [0];
  for (let stride = length; axis >= 0; stride *= shape[axis--]) {
    const positions = locators[axis];
    const outer: number[] = [];
    for (let i = 0; i < (positions.length || shape[axis]); i++) {
      const offset = stride * (positions.length > 0 ? positions[i] : i);
      for (const start of starts) outer.push(offset + start);
    }
    starts = outer;
  }
  return { starts, length };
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
  const { starts, length } = selected_runs(shape, locators);
  let n = 0;
  for (const start of starts) {
    for (let i = start * words; i < (start + length) * words; i++) to[n++] = from[i];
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
  const { starts, length } = selected_runs(shape, locators);
  const mask = is_scalar ? words - 1 : -1;
  let n = 0;
  for (const start of starts) {
    for (let i = start * words; i < (start + length) * words; i++) to[i] = from[n++ & mask];
  }
}
