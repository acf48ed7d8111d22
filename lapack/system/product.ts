import type { Library } from './library.js';

/** A matrix whose rows, or if `transposed` whose columns, are `stride` elements apart and each lie in one piece. */
export interface Factor {
  /** From the first element on. A complex element takes two numbers. */
  readonly lanes: Float64Array | Float32Array;
  /** At least the length of a row, or if `transposed` of a column. */
  readonly stride: number;
  readonly transposed?: boolean;
}

/** Overwrites `out`, which is not transposed and overlaps neither factor. All three have one precision. */
export type Product = (
  complex: boolean,
  out: Factor,
  left: Factor,
  right: Factor,
  rows: number,
  columns: number,
  depth: number,
) => void;

export const PRODUCT_ROUTINES = ['sgemm', 'dgemm', 'cgemm', 'zgemm'];

export function productIn(library: Library): Product {
  const [one, zero] = [1, 0].map((re) => [Float32Array.of(re, 0), Float64Array.of(re, 0)]);
  // Fortran reads every matrix as its transpose, so the factors change places.
  return (complex, out, left, right, rows, columns, depth) => {
    const precision = out.lanes instanceof Float64Array ? 1 : 0;
    // biome-ignore format: one matrix to a line
    library.call(
      PRODUCT_ROUTINES[(complex ? 2 : 0) + precision], right.transposed ? 'T' : 'N', left.transposed ? 'T' : 'N',
      columns, rows, depth, one[precision],
      right.lanes, right.stride,
      left.lanes, left.stride,
      zero[precision], out.lanes, out.stride,
    );
  };
}
