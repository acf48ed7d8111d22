import { dtype_table, is_complex, Type } from '../type.js';

type Floats = Float64Array | Float32Array;

// The sums are kept in `out`, whose array type rounds or wraps at each step.
function sum_complex(out: Floats, elems: Floats): void {
  for (let i = 0; i < elems.length; i += 2) {
    out[0] += elems[i];
    out[1] += elems[i + 1];
  }
}

function sum_float(out: Floats, elems: Floats): void {
  for (let i = 0; i < elems.length; i++) out[0] += elems[i];
}

function sum_bigint(out: BigInt64Array, elems: BigInt64Array): void {
  for (let i = 0; i < elems.length; i++) out[0] += elems[i];
}

function sum_integer(out: Int32Array, elems: Int32Array): void {
  for (let i = 0; i < elems.length; i++) out[0] += elems[i];
}

export const Sum_ii = dtype_table((dtype): ((out: any, elems: any) => void) => {
  if (is_complex(dtype)) return sum_complex;
  if (dtype <= Type.Float) return sum_float;
  return dtype <= Type.Uint64 ? sum_bigint : sum_integer;
});

/** `numeric_limits<T>::min()` and `max()`, where the search starts. For a float, `min()` is just above zero. */
const DOUBLE_LIMITS = [2 ** -1022, Number.MAX_VALUE];
const FLOAT_LIMITS = [2 ** -126, (2 - 2 ** -23) * 2 ** 127];

function extreme_float(out: Floats, elems: Floats, greatest: boolean): void {
  let best = (out instanceof Float64Array ? DOUBLE_LIMITS : FLOAT_LIMITS)[greatest ? 0 : 1];
  for (let i = 0; i < elems.length; i++) if (greatest ? elems[i] > best : elems[i] < best) best = elems[i];
  out[0] = best;
}

function extreme_complex(out: Floats, elems: Floats, greatest: boolean): void {
  out.fill((out instanceof Float64Array ? DOUBLE_LIMITS : FLOAT_LIMITS)[greatest ? 0 : 1]);
  for (let i = 0; i < elems.length; i += 2) {
    if (greatest ? elems[i] > out[0] : elems[i] < out[0]) {
      out[0] = elems[i];
      out[1] = elems[i + 1];
    }
  }
}

function extreme_bigint(out: BigInt64Array, elems: BigInt64Array, greatest: boolean): void {
  let best = elems[0];
  for (let i = 1; i < elems.length; i++) if (greatest ? elems[i] > best : elems[i] < best) best = elems[i];
  out[0] = best;
}

function extreme_integer(out: Int32Array, elems: Int32Array, greatest: boolean): void {
  let best = elems[0];
  for (let i = 1; i < elems.length; i++) if (greatest ? elems[i] > best : elems[i] < best) best = elems[i];
  out[0] = best;
}

export const MM_ii = dtype_table((dtype): ((out: any, elems: any, greatest: boolean) => void) => {
  if (is_complex(dtype)) return extreme_complex;
  if (dtype <= Type.Float) return extreme_float;
  return dtype <= Type.Uint64 ? extreme_bigint : extreme_integer;
});

function sum_of_squares(parts: Floats, scale: number): number {
  let sum = 0;
  for (let i = 0; i < parts.length; i++) sum += (parts[i] * scale) ** 2;
  return sum;
}

/** The 2-norm. Like BLAS, it does not overflow or underflow on the way to a result that fits. */
export function norm_of(parts: Floats): number {
  const sum = sum_of_squares(parts, 1);
  if (sum > 2 ** -900 && sum < Infinity) return Math.sqrt(sum);
  const scale = sum === Infinity ? 2 ** -600 : 2 ** 600;
  return Math.sqrt(sum_of_squares(parts, scale)) / scale;
}
