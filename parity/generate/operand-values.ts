import { type DtypeName, isComplex } from '../program/dtypes.js';
import { decode, encode } from '../program/encoding.js';
import type { Encoded } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import { cast, fromReal, magnitude } from '../reference/numbers.js';
import { ModelStorage, ModelTensor } from '../reference/variables.js';

/** The target's values in another dtype: equal where they fit, and alike in their bits where they wrap. */
export function echoes(target: ModelVariable, dtype: DtypeName): Encoded[] {
  if (isComplex(target.dtype) && !isComplex(dtype)) return [];
  return target.values.map((value) => encode(cast(value, target.dtype, dtype)));
}

export function inMemoryOrder(
  values: readonly Encoded[],
  shape: readonly number[],
  mapper: readonly number[],
): Encoded[] {
  const placed = [...values];
  const offsets = new ModelTensor(new ModelStorage('Bool', []), shape, mapper).offsets();
  for (const [index, offset] of offsets.entries()) placed[offset] = values[index];
  return placed;
}

export const nonZero = (dtype: DtypeName, values: readonly Encoded[]): Encoded[] =>
  values.map((value) => (magnitude(decode(dtype, value)) === 0 ? encode(fromReal(3, dtype)) : value));
