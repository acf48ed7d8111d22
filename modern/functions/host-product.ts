// Matrix products on the CPU: by the system's BLAS, in SIMD or in a loop. The sizes alone choose which.
import { systemRoutines } from '../../lapack/system/find.js';
import type { Factor } from '../../lapack/system/product.js';
import { assume } from '../core/assume.js';
import { memoize } from '../core/memoize.js';
import { arithmeticOf } from '../dtype/arithmetic.js';
import { isBuiltin } from '../dtype/builtin.js';
import { type Dtype, isInexact, type Lanes } from '../dtype/dtype.js';
import { newLanes } from '../dtype/lanes.js';
import { tiered } from '../iterator/loops.js';
import { apply } from '../iterator/overwrite.js';
import type { Strided } from '../iterator/walk.js';
import { from, simdMatmul } from '../simd/matmul.js';
import { packed } from './elements.js';
import { binaryWork } from './elementwise.js';
import { matmulLoop } from './matmul-loop.js';

/** Below so many products, or so many elements of the result, a call out of JavaScript costs more than it saves. */
const SIMD_PRODUCTS = 4096;
const BLAS_PRODUCTS = 16_384;
const FEW_ELEMENTS = 16;

/** A longer sum of float products is added in halves, which keeps the error of a Float below 1e-4. */
const SHORT_PRODUCT = 1024;

const loopFor = memoize((dtype: Dtype) =>
  tiered(matmulLoop, dtype.write, dtype.read, arithmeticOf(dtype).addProduct, dtype.zero),
);

/** Always row-major, since a BLAS may round a transposed factor's products in another order. */
function factor(dtype: Dtype, view: Strided, rows: number, columns: number): Factor {
  const { lanes, offset, strides } = view;
  // The lanes of a built-in inexact dtype.
  if (strides[1] !== 1 || strides[0] < columns)
    return { lanes: assume(packed(dtype, [rows, columns], view)), stride: columns };
  return {
    lanes: assume(offset === 0 ? lanes : lanes.subarray(offset * dtype.lanesPerElement)),
    stride: strides[0],
  };
}

/** A copy in which each column is a run, as the loop reads it. */
function byColumns(dtype: Dtype, view: Strided, columns: number, depth: number): Strided {
  const lanes = packed(dtype, [columns, depth], { ...view, strides: view.strides.toReversed() });
  return { lanes, offset: 0, strides: [1, depth] };
}

function multiplyShort(
  dtype: Dtype,
  out: Lanes,
  left: Strided,
  right: Strided,
  rows: number,
  columns: number,
  depth: number,
): void {
  const products = rows * columns * depth;
  if (products >= SIMD_PRODUCTS && rows * columns >= FEW_ELEMENTS && isInexact(dtype) && isBuiltin(dtype)) {
    const result = { lanes: out, offset: 0, strides: [columns, 1] };
    const blas = products >= BLAS_PRODUCTS && systemRoutines()?.tunedProduct;
    if (blas) {
      // biome-ignore format: the matrices, and then their sizes
      blas(
        dtype.kind === 'complex',
        factor(dtype, result, rows, columns), factor(dtype, left, rows, depth), factor(dtype, right, depth, columns),
        rows, columns, depth,
      );
      return;
    }
    if (simdMatmul(dtype, result, left, right, rows, columns, depth)) return;
  }
  const along = products >= SIMD_PRODUCTS && rows > 1 ? byColumns(dtype, right, columns, depth) : right;
  loopFor(dtype)(products)(out, left, along, rows, columns, depth);
}

/** `out` is row-major from place 0, and overlaps neither factor. */
export function multiplyOnHost(
  dtype: Dtype,
  out: Lanes,
  left: Strided,
  right: Strided,
  rows: number,
  columns: number,
  depth: number,
  spares: Lanes[] = [],
): void {
  if (depth <= SHORT_PRODUCT || !isInexact(dtype)) {
    multiplyShort(dtype, out, left, right, rows, columns, depth);
    return;
  }
  const half = Math.ceil(depth / 2);
  const size = rows * columns;
  multiplyOnHost(dtype, out, left, right, rows, columns, half, spares);
  const rest = spares.pop() ?? newLanes(dtype, size, 'anything');
  multiplyOnHost(dtype, rest, from(left, 0, half), from(right, half, 0), rows, columns, depth - half, spares);
  const operands = [out, out, rest].map((lanes) => ({ lanes, offset: 0, strides: [1] }));
  apply(binaryWork('add', dtype, dtype), [size], size, operands);
  spares.push(rest);
}
