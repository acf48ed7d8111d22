// The inner loops of arithmetic. V8 keeps a loop fast only while it sees few array types, so each family of
// dtypes has its own. `dl` and `dr` are the operands' steps, 0 to broadcast; the output array rounds or wraps.
import { dtype_table, Type } from '../type.js';
import { divide_cd, divide_cf, multiply_cd, multiply_cf } from '../utils/complex.js';

type Loop = (out: any, L: any, dl: number, R: any, dr: number) => void;
type Floats = Float64Array | Float32Array;
type Ints = Int32Array | Uint32Array;
type Bigs = BigInt64Array | BigUint64Array;

function add_complex(out: Floats, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i += 2, l += dl, r += dr) {
    out[i] = L[l] + R[r];
    out[i + 1] = L[l + 1] + R[r + 1];
  }
}

function sub_complex(out: Floats, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i += 2, l += dl, r += dr) {
    out[i] = L[l] - R[r];
    out[i + 1] = L[l + 1] - R[r + 1];
  }
}

function mul_cd(out: Float64Array, L: Float64Array, dl: number, R: Float64Array, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i += 2, l += dl, r += dr) {
    const { re, im } = multiply_cd(L[l], L[l + 1], R[r], R[r + 1]);
    out[i] = re;
    out[i + 1] = im;
  }
}

function mul_cf(out: Float32Array, L: Float32Array, dl: number, R: Float32Array, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i += 2, l += dl, r += dr) {
    const { re, im } = multiply_cf(L[l], L[l + 1], R[r], R[r + 1]);
    out[i] = re;
    out[i + 1] = im;
  }
}

function div_cd(out: Float64Array, L: Float64Array, dl: number, R: Float64Array, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i += 2, l += dl, r += dr) {
    const { re, im } = divide_cd(L[l], L[l + 1], R[r], R[r + 1]);
    out[i] = re;
    out[i + 1] = im;
  }
}

function div_cf(out: Float32Array, L: Float32Array, dl: number, R: Float32Array, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i += 2, l += dl, r += dr) {
    const { re, im } = divide_cf(L[l], L[l + 1], R[r], R[r + 1]);
    out[i] = re;
    out[i + 1] = im;
  }
}

function cpr_complex(out: Uint8Array, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) {
    out[i] = L[l] === R[r] && L[l + 1] === R[r + 1] ? 1 : 0;
  }
}

function add_float(out: Floats, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] + R[r];
}

function sub_float(out: Floats, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] - R[r];
}

function mul_float(out: Floats, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] * R[r];
}

function div_float(out: Floats, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] / R[r];
}

function mod_float(out: Floats, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] % R[r];
}

function cpr_float(out: Uint8Array, L: Floats, dl: number, R: Floats, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] === R[r] ? 1 : 0;
}

function add_big(out: Bigs, L: Bigs, dl: number, R: Bigs, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] + R[r];
}

function sub_big(out: Bigs, L: Bigs, dl: number, R: Bigs, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] - R[r];
}

function mul_big(out: Bigs, L: Bigs, dl: number, R: Bigs, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] * R[r];
}

function div_big(out: Bigs, L: Bigs, dl: number, R: Bigs, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] / R[r];
}

function mod_big(out: Bigs, L: Bigs, dl: number, R: Bigs, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] % R[r];
}

function cpr_big(out: Uint8Array, L: Bigs, dl: number, R: Bigs, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] === R[r] ? 1 : 0;
}

function add_int(out: Ints, L: Ints, dl: number, R: Ints, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] + R[r];
}

function sub_int(out: Ints, L: Ints, dl: number, R: Ints, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] - R[r];
}

function mul_int(out: Ints, L: Ints, dl: number, R: Ints, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = Math.imul(L[l], R[r]);
}

function div_int(out: Ints, L: Ints, dl: number, R: Ints, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] / R[r];
}

function mod_int(out: Ints, L: Ints, dl: number, R: Ints, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] % R[r];
}

function cpr_int(out: Uint8Array, L: Ints, dl: number, R: Ints, dr: number): void {
  for (let i = 0, l = 0, r = 0; i < out.length; i++, l += dl, r += dr) out[i] = L[l] === R[r] ? 1 : 0;
}

/** Indexed by the dtype to work in and then by the operation. Complex numbers have no remainder. */
export const LOOPS = dtype_table((dtype): (Loop | null)[] => {
  if (dtype === Type.ComplexDouble) return [add_complex, sub_complex, mul_cd, div_cd, null, cpr_complex];
  if (dtype === Type.ComplexFloat) return [add_complex, sub_complex, mul_cf, div_cf, null, cpr_complex];
  if (dtype <= Type.Float) return [add_float, sub_float, mul_float, div_float, mod_float, cpr_float];
  if (dtype <= Type.Uint64) return [add_big, sub_big, mul_big, div_big, mod_big, cpr_big];
  return [add_int, sub_int, mul_int, div_int, mod_int, cpr_int];
});
