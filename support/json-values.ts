// JSON has no bigint, NaN, infinity or -0, so these are written as strings.
import type { Value } from '../api/index.js';
import type { Refusal } from './refusal.js';
import { checkPrintable, sizeOf } from './value-limits.js';

type JsonReal = number | string;
export type JsonValue = JsonReal | boolean | { readonly re: JsonReal; readonly im: JsonReal };

export interface TensorJson {
  readonly dtype: string;
  readonly shape: readonly number[];
  /** Flat, in row-major order. */
  readonly values: readonly JsonValue[];
}

export interface ScalarJson {
  readonly dtype: string;
  readonly value: JsonValue;
}

function realToJson(value: number): JsonReal {
  if (Object.is(value, -0)) return '-0';
  return Number.isFinite(value) ? value : String(value);
}

export function valueToJson(value: Value): JsonValue {
  if (typeof value === 'object') return { re: realToJson(value.re), im: realToJson(value.im) };
  if (typeof value === 'bigint') return String(value);
  return typeof value === 'number' ? realToJson(value) : value;
}

export function tensorToJson(
  dtype: string,
  shape: readonly number[],
  readValues: () => readonly Value[],
  refusal: Refusal,
): TensorJson {
  checkPrintable([sizeOf(shape)], refusal);
  return { dtype, shape: [...shape], values: readValues().map(valueToJson) };
}

/** Whatever `valueToJson` could not have written comes back as it is, for the caller to refuse. */
export function valueFromJson(json: unknown): unknown {
  if (typeof json === 'object' && json !== null && 're' in json && 'im' in json)
    return { re: valueFromJson(json.re), im: valueFromJson(json.im) };
  if (typeof json !== 'string') return json;
  if (/^(?:NaN|-?Infinity|-0)$/.test(json)) return Number(json);
  return /^-?\d{1,80}$/.test(json) ? BigInt(json) : json;
}
