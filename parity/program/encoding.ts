import type { Value } from '../../api/index.js';
import { type DtypeName, facts, integerRange } from './dtypes.js';
import type { Bytes, Encoded, EncodedReal } from './types.js';

export function encodeReal(value: number): EncodedReal {
  if (value === 0) return Object.is(value, -0) ? '-0' : 0;
  return Number.isFinite(value) ? value : String(value);
}

/** Goes by the value's own type and not by a dtype, so that an element of the wrong type shows. */
export function encode(value: Value): Encoded {
  if (typeof value === 'number') return encodeReal(value);
  if (typeof value === 'bigint') return value.toString();
  if (typeof value === 'boolean') return value;
  return [encodeReal(value.re), encodeReal(value.im)];
}

export function decode(dtype: DtypeName, encoded: Encoded): Value {
  if (typeof encoded === 'object') return { re: Number(encoded[0]), im: Number(encoded[1]) };
  if (typeof encoded === 'boolean') return encoded;
  return dtype === 'Int64' || dtype === 'Uint64' ? BigInt(encoded) : Number(encoded);
}

const specialFloats = new Set<unknown>(['NaN', 'Infinity', '-Infinity', '-0']);
const isEncodedFloat = (encoded: unknown): boolean =>
  typeof encoded === 'number' || specialFloats.has(encoded);

export function isValueOf(dtype: DtypeName, encoded: Encoded): boolean {
  const { kind, bits } = facts[dtype];
  if (kind === 'complex') return typeof encoded === 'object' && encoded.every(isEncodedFloat);
  if (kind === 'float') return isEncodedFloat(encoded);
  if (kind === 'bool') return typeof encoded === 'boolean';
  if (typeof encoded === 'object' || typeof encoded === 'boolean') return false;
  const whole =
    typeof encoded === 'string' ? bits === 64 && /^-?\d+$/.test(encoded) : Number.isSafeInteger(encoded);
  const [least, most] = integerRange(dtype);
  return whole && BigInt(encoded) >= least && BigInt(encoded) <= most;
}

export const encodeBytes = (bytes: Uint8Array): Bytes => ({ hex: Buffer.from(bytes).toString('hex') });
