import type { Routine } from './assemble.js';
import {
  advance,
  type Code,
  convert,
  f32x4,
  f64x2,
  get,
  repeatBelow,
  set,
  sum,
  VECTOR_BYTES,
  v128,
} from './instructions.js';

/** The rows of all three blocks lie this far apart: 2 KB and a cache line, so that they share no cache set. */
export const ROW_BYTES = 2048 + 64;
const TILE_ROWS = 4;

/** How one dtype multiplies and adds. Each rounds just as `addProduct` does. */
export interface Recipe {
  readonly elementBytes: number;
  /** A tile's width in vectors. */
  readonly width: number;
  /** The two vectors that a row of the right block gives to each row of the tile. */
  loadRight(address: Code, first: number, second: number): Code;
  /** Multiplies the left element at `offset` by those two, and adds the products to one row's `sums`. */
  addProducts(
    address: Code,
    offset: number,
    sums: readonly number[],
    rights: readonly number[],
    spare: number,
  ): Code;
}

function realRecipe(elementBytes: 4 | 8): Recipe {
  const { add, mul } = elementBytes === 4 ? f32x4 : f64x2;
  return {
    elementBytes,
    width: 2,
    loadRight: (address, first, second) => [
      set(first, v128.load(address)),
      set(second, v128.load(address, VECTOR_BYTES)),
    ],
    addProducts: (address, offset, sums, rights, spare) => [
      set(spare, v128.loadSplat(elementBytes, address, offset)),
      sums.map((total, column) => set(total, add(get(total), mul(get(spare), get(rights[column]))))),
    ],
  };
}

/** With b as (re, im), a times b is a.re (re, im) + a.im (-im, re). */
function complexRecipe(round: (value: Code) => Code): Recipe {
  const { add, mul } = f64x2;
  return {
    elementBytes: 16,
    width: 1,
    loadRight: (address, plain, turned) => [
      set(plain, v128.load(address)),
      set(turned, v128.xor(v128.swapHalves(plain), v128.const(Float64Array.of(-0, 0)))),
    ],
    addProducts(address, offset, [total], rights) {
      const [byRe, byIm] = rights.map((right, part) =>
        mul(v128.loadSplat(8, address, offset + 8 * part), get(right)),
      );
      return set(total, round(add(get(total), round(add(byRe, byIm)))));
    },
  };
}

export const recipes = {
  float: realRecipe(4),
  double: realRecipe(8),
  complexDouble: complexRecipe((value) => value),
  /** On blocks of ComplexDouble. */
  complexFloat: complexRecipe((value) => convert.f32ToF64(convert.f64ToF32(value))),
};

/**
 * `run(out, outEnd, left, right, depthBytes, keep)` works down one strip of the result, a tile at a time, with the
 * tile's sums in registers. They start from the result's old values if `keep` is -1, and from zero if it is 0.
 */
export function matmulRoutine({ elementBytes, width, loadRight, addProducts }: Recipe): Routine {
  const [out, outEnd, left, right, depthBytes, keep] = [0, 1, 2, 3, 4, 5];
  const [atLeft, leftEnd, atRight] = [6, 7, 8];
  const [spare, firstRight, secondRight, firstSum] = [9, 10, 11, 12];
  const sums = Array.from({ length: TILE_ROWS }, (_, row) =>
    Array.from({ length: width }, (_, column) => firstSum + row * width + column),
  );
  const eachSum = (code: (total: number, offset: number) => Code): Code =>
    sums.map((totals, row) =>
      totals.map((total, column) => code(total, row * ROW_BYTES + column * VECTOR_BYTES)),
    );

  const body = repeatBelow(
    out,
    outEnd,
    eachSum((total, offset) => set(total, v128.and(v128.load(get(out), offset), v128.splat32(get(keep))))),
    set(atLeft, get(left)),
    set(leftEnd, sum(get(left), get(depthBytes))),
    set(atRight, get(right)),
    repeatBelow(
      atLeft,
      leftEnd,
      loadRight(get(atRight), firstRight, secondRight),
      sums.map((totals, row) =>
        addProducts(get(atLeft), row * ROW_BYTES, totals, [firstRight, secondRight], spare),
      ),
      advance(atLeft, elementBytes),
      advance(atRight, ROW_BYTES),
    ),
    eachSum((total, offset) => v128.store(get(out), offset, get(total))),
    advance(out, TILE_ROWS * ROW_BYTES),
    advance(left, TILE_ROWS * ROW_BYTES),
  );
  return { parameters: 6, integers: 3, vectors: 3 + TILE_ROWS * width, body };
}
