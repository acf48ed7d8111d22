// Matrix products in WebAssembly SIMD. Blocks of the operands are copied into the workspace, which costs little
// beside the product itself.
import { memoize } from '../core/memoize.js';
import { ComplexDouble, ComplexFloat, Double, Float } from '../dtype/builtin.js';
import type { Dtype } from '../dtype/dtype.js';
import { apply, copying } from '../iterator/overwrite.js';
import type { Strided } from '../iterator/walk.js';
import { VECTOR_BYTES } from './instructions.js';
import { matmulRoutine, type Recipe, ROW_BYTES, recipes } from './matmul-routine.js';
import { STAGING_BYTES, workspaceFor } from './workspace.js';

const BLOCK_ROWS = 256;
const BLOCK_BYTES = BLOCK_ROWS * ROW_BYTES;
const [OUT, LEFT, RIGHT] = [0, 1, 2].map((place) => STAGING_BYTES + place * BLOCK_BYTES);

interface Plan {
  readonly recipe: Recipe;
  /** The dtype of the blocks. */
  readonly inScratch: Dtype;
}

const plans = new Map<Dtype, Plan>([
  [Double, { recipe: recipes.double, inScratch: Double }],
  [Float, { recipe: recipes.float, inScratch: Float }],
  [ComplexDouble, { recipe: recipes.complexDouble, inScratch: ComplexDouble }],
  [ComplexFloat, { recipe: recipes.complexFloat, inScratch: ComplexDouble }],
]);

const routineFor = memoize(matmulRoutine);

/** The part of a matrix from one element on. */
export const from = ({ lanes, offset, strides }: Strided, row: number, column: number): Strided => ({
  lanes,
  offset: offset + row * strides[0] + column * strides[1],
  strides,
});

/** Returns false for other dtypes than the four inexact ones, and where WebAssembly cannot run. */
export function simdMatmul(
  dtype: Dtype,
  out: Strided,
  left: Strided,
  right: Strided,
  rows: number,
  columns: number,
  depth: number,
): boolean {
  const plan = plans.get(dtype);
  const workspace = plan && workspaceFor([out, left, right]);
  const run = plan && workspace?.compiled(routineFor(plan.recipe));
  if (!workspace || !run) return false;
  const { recipe, inScratch } = plan;
  const { bytes } = inScratch;
  const lanes = workspace.reserved(inScratch.Lanes);
  const strides = [ROW_BYTES / bytes, 1];
  const blockAt = (address: number): Strided => ({ lanes, offset: address / bytes, strides });
  const side = Math.min(BLOCK_ROWS, 2048 / bytes);
  const copyIn = copying(dtype, inScratch);

  for (let row = 0; row < rows; row += side) {
    const height = Math.min(side, rows - row);
    for (let column = 0; column < columns; column += side) {
      const width = Math.min(side, columns - column);
      for (let summed = 0; summed < depth; summed += side) {
        const count = Math.min(side, depth - summed);
        apply(copyIn, [height, count], height * count, [blockAt(LEFT), from(left, row, summed)]);
        apply(copyIn, [count, width], count * width, [blockAt(RIGHT), from(right, summed, column)]);
        // A tile that juts out works on stale numbers, in places that are never copied out.
        for (let strip = 0; strip < width * bytes; strip += recipe.width * VECTOR_BYTES)
          run(OUT + strip, OUT + height * ROW_BYTES, LEFT, RIGHT + strip, count * bytes, summed > 0 ? -1 : 0);
      }
      apply(copying(inScratch, dtype), [height, width], height * width, [
        from(out, row, column),
        blockAt(OUT),
      ]);
    }
  }
  return true;
}
