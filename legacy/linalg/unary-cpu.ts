import { dtype_table, is_complex, Type } from '../type.js';

type Floats = Float64Array | Float32Array;

function abs_complex(out: Floats, elems: Floats): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.hypot(elems[2 * i], elems[2 * i + 1]);
}

function abs_float(out: Floats, elems: Floats): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(elems[i]);
}

function abs_bigint(out: BigInt64Array, elems: BigInt64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = elems[i] < 0n ? -elems[i] : elems[i];
}

function abs_integer(out: Int32Array, elems: Int32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(elems[i]);
}

function abs_unsigned(out: Uint32Array, elems: Uint32Array): void {
  out.set(elems);
}

export const Abs_ii = dtype_table((dtype): ((out: any, elems: any) => void) => {
  if (is_complex(dtype)) return abs_complex;
  if (dtype <= Type.Float) return abs_float;
  if (dtype === Type.Int64) return abs_bigint;
  return dtype === Type.Int32 || dtype === Type.Int16 ? abs_integer : abs_unsigned;
});

/** As in C's cexp, the product may be finite where the exponential alone is not. */
function times_exp(factor: number, power: number): number {
  if (power < 709) return factor * Math.exp(power);
  const root = Math.exp(power / 4);
  return factor * root * root * root * root;
}

function exp_complex(out: Floats, elems: Floats): void {
  for (let i = 0; i < out.length; i += 2) {
    out[i] = times_exp(Math.cos(elems[i + 1]), elems[i]);
    out[i + 1] = elems[i + 1] === 0 ? elems[i + 1] : times_exp(Math.sin(elems[i + 1]), elems[i]);
  }
}

function exp_real(out: Floats, elems: Floats): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.exp(elems[i]);
}

export const Exp_ii = dtype_table((dtype) => (is_complex(dtype) ? exp_complex : exp_real));

function pow_complex(out: Floats, elems: Floats, exponent: number): void {
  for (let i = 0; i < out.length; i += 2) {
    const magnitude = Math.hypot(elems[i], elems[i + 1]) ** exponent;
    const angle = exponent * Math.atan2(elems[i + 1], elems[i]);
    out[i] = magnitude * Math.cos(angle);
    out[i + 1] = angle === 0 ? 0 : magnitude * Math.sin(angle);
  }
}

/** As C has it: JavaScript gives NaN for 1 to the power of NaN, and for 1 or -1 to an infinite power. */
function pow_real(out: Floats, elems: Floats, exponent: number): void {
  const endless = Math.abs(exponent) === Infinity;
  for (let i = 0; i < out.length; i++)
    out[i] = elems[i] === 1 || (elems[i] === -1 && endless) ? 1 : elems[i] ** exponent;
}

export const Pow_ii = dtype_table((dtype) => (is_complex(dtype) ? pow_complex : pow_real));

export function conj_inplace(elems: Floats): void {
  for (let i = 1; i < elems.length; i += 2) elems[i] = -elems[i];
}
