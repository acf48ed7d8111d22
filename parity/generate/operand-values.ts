import { type DtypeName, isComplex } from '../program/dtypes.js';
import { decode, encode } from '../program/encoding.js';
import { isPattern } from '../program/pattern.js';
import type { Elements, Encoded } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import { cast, fromReal, magnitude } from '../reference/numbers.js';
import { ModelStorage, ModelTensor } from '../reference/variables.js';

const mostEchoes = 256;

/** The target's first values in another dtype: equal where they fit, and alike in their bits where they wrap. */
export function echoes(target: ModelVariable, dtype: DtypeName): Encoded[] {
  if (isComplex(target.dtype) && !isComplex(dtype)) return [];
  return target.values.slice(0, mostEchoes).map((value) => encode(cast(value, target.dtype, dtype)));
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

export const orThree = (dtype: DtypeName, value: Encoded): Encoded =>
  magnitude(decode(dtype, value)) === 0 ? encode(fromReal(3, dtype)) : value;

export function nonZero(dtype: DtypeName, values: Elements): Elements {
  if (isPattern(values)) return { ...values, span: dtype === 'Bool' ? 1 : values.span, except: undefined };
  return values.map((value) => orThree(dtype, value));
}
