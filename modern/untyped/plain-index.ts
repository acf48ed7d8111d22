// Shortcuts for brackets that hold nothing but indices within range, on memory that a pointer reaches.

import type { Accessor, Value } from '../../api/index.js';
import type { TensorBase } from '../tensor/tensor-base.js';

/** Where the indices `leading` and then `last` lead in memory, or -1 if anything needs a closer look. */
export function placeOf({ layout, memory }: TensorBase, leading: readonly Accessor[], last: number): number {
  const { shape, strides } = layout;
  const axis = leading.length;
  if (memory.dispose || !memory.data || axis >= shape.length || last >= shape[axis]) return -1;
  if ((memory.size ?? layout.end) < layout.end) return -1;
  let place = layout.offset + last * strides[axis];
  for (let before = 0; before < axis; before++) {
    const index = leading[before];
    if (typeof index !== 'number' || index < 0 || index >= shape[before]) return -1;
    place += index * strides[before];
  }
  return place;
}

export function readElement({ dtype, memory }: TensorBase, place: number): Value | undefined {
  const lanes = memory.data?.();
  // Lanes whose buffer was transferred are empty, here and below.
  return lanes?.length ? dtype.read(lanes, place) : undefined;
}

export function writeNumber(
  base: TensorBase,
  leading: readonly Accessor[],
  last: number,
  value: unknown,
): boolean {
  const { dtype, layout, memory } = base;
  if (typeof value !== 'number' || leading.length + 1 !== layout.shape.length) return false;
  const place = placeOf(base, leading, last);
  const lanes = place < 0 ? undefined : memory.data?.();
  if (!lanes?.length) return false;
  dtype.write(lanes, place, dtype.fromFloat(value));
  return true;
}
