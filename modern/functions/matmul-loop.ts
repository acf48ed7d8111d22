import type { Value } from '../../api/index.js';
import type { Dtype, Lanes, Ternary } from '../dtype/dtype.js';
import type { Strided } from '../iterator/walk.js';

/** `out` is rows x columns and row-major from place 0, `left` is rows x depth, and `right` is depth x columns. */
export type MatmulLoop = (
  out: Lanes,
  left: Strided,
  right: Strided,
  rows: number,
  columns: number,
  depth: number,
) => void;

/**
 * Works on 4 x 4 elements of the result at a time, which loads each operand a quarter as often, and on 64 columns
 * at a time, which keeps them in the cache. Each element is still summed in logical order. Copied for each dtype,
 * so it uses nothing but its arguments.
 */
export function matmulLoop(
  write: Dtype['write'],
  read: Dtype['read'],
  addProduct: Ternary,
  zero: Value,
): MatmulLoop {
  function block(
    out: Lanes,
    a: Strided,
    b: Strided,
    row: number,
    column: number,
    columns: number,
    depth: number,
  ): void {
    const left = a.lanes;
    const right = b.lanes;
    // biome-ignore format: one operand to a line
    const down = a.strides[0] | 0, leftStep = a.strides[1] | 0,
          across = b.strides[1] | 0, rightStep = b.strides[0] | 0;
    let i = (a.offset + row * down) | 0;
    let j = (b.offset + column * across) | 0;
    // biome-ignore format: the sums stand as they lie in the result
    let s00 = zero, s01 = zero, s02 = zero, s03 = zero,
        s10 = zero, s11 = zero, s12 = zero, s13 = zero,
        s20 = zero, s21 = zero, s22 = zero, s23 = zero,
        s30 = zero, s31 = zero, s32 = zero, s33 = zero;
    // biome-ignore format: as above
    for (let k = 0; k < depth; k++, i += leftStep, j += rightStep) {
      const b0 = read(right, j), b1 = read(right, j + across), b2 = read(right, j + 2 * across), b3 = read(right, j + 3 * across);
      const a0 = read(left, i), a1 = read(left, i + down), a2 = read(left, i + 2 * down), a3 = read(left, i + 3 * down);
      s00 = addProduct(s00, a0, b0); s01 = addProduct(s01, a0, b1); s02 = addProduct(s02, a0, b2); s03 = addProduct(s03, a0, b3);
      s10 = addProduct(s10, a1, b0); s11 = addProduct(s11, a1, b1); s12 = addProduct(s12, a1, b2); s13 = addProduct(s13, a1, b3);
      s20 = addProduct(s20, a2, b0); s21 = addProduct(s21, a2, b1); s22 = addProduct(s22, a2, b2); s23 = addProduct(s23, a2, b3);
      s30 = addProduct(s30, a3, b0); s31 = addProduct(s31, a3, b1); s32 = addProduct(s32, a3, b2); s33 = addProduct(s33, a3, b3);
    }
    const at = row * columns + column;
    const sums = [s00, s01, s02, s03, s10, s11, s12, s13, s20, s21, s22, s23, s30, s31, s32, s33];
    for (let n = 0; n < 16; n++) write(out, at + (n >> 2) * columns + (n & 3), sums[n]);
  }

  function single(a: Strided, b: Strided, row: number, column: number, depth: number): Value {
    const left = a.lanes;
    const right = b.lanes;
    const leftStep = a.strides[1] | 0;
    const rightStep = b.strides[0] | 0;
    let i = (a.offset + row * a.strides[0]) | 0;
    let j = (b.offset + column * b.strides[1]) | 0;
    let sum = zero;
    for (let k = 0; k < depth; k++, i += leftStep, j += rightStep)
      sum = addProduct(sum, read(left, i), read(right, j));
    return sum;
  }

  return (out, left, right, rows, columns, depth) => {
    // Sixteen complex or bigint sums would be allocated at every step, which costs more than the blocks save.
    const blockRows = typeof zero === 'number' ? rows & ~3 : 0;
    const blockColumns = columns & ~3;
    for (let first = 0; first < columns; first += 64) {
      const end = Math.min(first + 64, columns);
      for (let row = 0; row < rows; row++) {
        const blocked = row < blockRows ? Math.min(end, blockColumns) : first;
        for (let column = first; row % 4 === 0 && column < blocked; column += 4) {
          block(out, left, right, row, column, columns, depth);
        }
        for (let column = blocked; column < end; column++) {
          write(out, row * columns + column, single(left, right, row, column, depth));
        }
      }
    }
  };
}
