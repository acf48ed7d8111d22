import { reinterpret, type VoidPtr } from '../memory.js';
import { dtype_table, is_complex, Type } from '../type.js';

/** `out` starts as zeros and takes the product of an m by k matrix and a k by n one. */
type Matmul = (out: VoidPtr, left: VoidPtr, right: VoidPtr, m: number, k: number, n: number) => void;

/** Adds `left[l]` times the `n` elements from `right[r]` on to those from `out[o]` on. */
type AddRow = (out: any, o: number, left: any, l: number, right: any, r: number, n: number) => void;

const add_row_complex: AddRow = (out, o, left, l, right, r, n) => {
  const re = left[2 * l];
  const im = left[2 * l + 1];
  for (let j = 0; j < n; j++) {
    const c = right[2 * (r + j)];
    const d = right[2 * (r + j) + 1];
    out[2 * (o + j)] += re * c - im * d;
    out[2 * (o + j) + 1] += re * d + im * c;
  }
};

const add_row_float: AddRow = (out, o, left, l, right, r, n) => {
  const factor = left[l];
  for (let j = 0; j < n; j++) out[o + j] += factor * right[r + j];
};

const add_row_bigint: AddRow = (out, o, left, l, right, r, n) => {
  const factor: bigint = left[l];
  for (let j = 0; j < n; j++) out[o + j] = BigInt.asIntN(64, out[o + j] + factor * right[r + j]);
};

const add_row_integer: AddRow = (out, o, left, l, right, r, n) => {
  const factor = left[l];
  for (let j = 0; j < n; j++) out[o + j] += Math.imul(factor, right[r + j]);
};

const add_row_bool: AddRow = (out, o, left, l, right, r, n) => {
  const factor = left[l];
  for (let j = 0; j < n; j++) out[o + j] |= factor & right[r + j];
};

function add_row_of(dtype: number): AddRow {
  if (is_complex(dtype)) return add_row_complex;
  if (dtype <= Type.Float) return add_row_float;
  if (dtype <= Type.Uint64) return add_row_bigint;
  return dtype === Type.Bool ? add_row_bool : add_row_integer;
}

export const Matmul_ii = dtype_table((dtype): Matmul => {
  const add_row = add_row_of(dtype);
  return (out, left, right, m, k, n) => {
    const L = reinterpret(left, dtype, m * k);
    const R = reinterpret(right, dtype, k * n);
    const product = reinterpret(out, dtype, m * n);
    for (let i = 0; i < m; i++) {
      for (let p = 0; p < k; p++) add_row(product, i * n, L, i * k + p, R, p * n, n);
    }
  };
});
