// Matrix products in WebAssembly SIMD. Blocks of the operands are copied into a fixed scratch memory, which costs
// little beside the product itself, so the tensors stay ordinary arrays.
import { memoize } from '../core/memoize.js';
import { ComplexDouble, ComplexFloat, Double, Float } from '../dtype/builtin.js';
import type { Dtype } from '../dtype/dtype.js';
import { copyLoop } from '../iterator/tensor-iterator.js';
import { type Strided, walk } from '../iterator/walk.js';
import { assemble, fixedMemory } from './assemble.js';
import { VECTOR_BYTES } from './instructions.js';
import { matmulRoutine, type Recipe, ROW_BYTES, recipes } from './matmul-routine.js';

export type SimdMatmul = (
  out: Strided,
  left: Strided,
  right: Strided,
  rows: number,
  columns: number,
  depth: number,
) => void;

const BLOCK_ROWS = 256;
const BLOCK_BYTES = BLOCK_ROWS * ROW_BYTES;
const [OUT, LEFT, RIGHT] = [0, BLOCK_BYTES, 2 * BLOCK_BYTES];

interface Plan {
  readonly recipe: Recipe;
  /** The dtype of the blocks. */
  readonly inScratch: typeof Double | typeof Float | typeof ComplexDouble;
}

const plans = new Map<Dtype, Plan>([
  [Double, { recipe: recipes.double, inScratch: Double }],
  [Float, { recipe: recipes.float, inScratch: Float }],
  [ComplexDouble, { recipe: recipes.complexDouble, inScratch: ComplexDouble }],
  [ComplexFloat, { recipe: recipes.complexFloat, inScratch: ComplexDouble }],
]);

let scratch: WebAssembly.Memory | undefined;

const from = ({ lanes, offset, strides }: Strided, row: number, column: number): Strided => ({
  lanes,
  offset: offset + row * strides[0] + column * strides[1],
  strides,
});

function blockwise(dtype: Dtype, { recipe, inScratch }: Plan): SimdMatmul | null {
  scratch ??= fixedMemory(3 * BLOCK_BYTES);
  const run = scratch && assemble(matmulRoutine(recipe), scratch);
  if (!scratch || !run) return null;
  const { bytes } = inScratch;
  const lanes = inScratch === Float ? new Float32Array(scratch.buffer) : new Float64Array(scratch.buffer);
  const [outBlock, leftBlock, rightBlock] = [OUT, LEFT, RIGHT].map((address) => ({
    lanes,
    offset: address / bytes,
    strides: [ROW_BYTES / bytes, 1],
  }));
  const side = Math.min(BLOCK_ROWS, 2048 / bytes);
  const [copyIn, copyOut] = [copyLoop(dtype, inScratch), copyLoop(inScratch, dtype)];

  return (out, left, right, rows, columns, depth) => {
    for (let row = 0; row < rows; row += side) {
      const height = Math.min(side, rows - row);
      for (let column = 0; column < columns; column += side) {
        const width = Math.min(side, columns - column);
        for (let summed = 0; summed < depth; summed += side) {
          const count = Math.min(side, depth - summed);
          walk([height, count], [leftBlock, from(left, row, summed)], copyIn(height * count));
          walk([count, width], [rightBlock, from(right, summed, column)], copyIn(count * width));
          // A tile that juts out works on stale numbers, in places that are never copied out.
          for (let strip = 0; strip < width * bytes; strip += recipe.width * VECTOR_BYTES) {
            run(
              OUT + strip,
              OUT + height * ROW_BYTES,
              LEFT,
              RIGHT + strip,
              count * bytes,
              summed > 0 ? -1 : 0,
            );
          }
        }
        walk([height, width], [from(out, row, column), outBlock], copyOut(height * width));
      }
    }
  };
}

/** Null for other dtypes than the four inexact ones, and where WebAssembly cannot run. */
export const simdMatmul = memoize((dtype: Dtype): SimdMatmul | null => {
  const plan = plans.get(dtype);
  return plan ? blockwise(dtype, plan) : null;
});
