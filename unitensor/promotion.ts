import type { Block, BlockDesign } from './block.js';
import { type Parts, scoped } from './parts.js';

// The public API has no promotion table, and the designs' tables differ, so each is asked by example.
const answers = new WeakMap<object, Map<string, number>>();

function resultDtype<B extends Block<B>>(design: BlockDesign<B>, question: string, example: () => B): number {
  const known = answers.get(design) ?? new Map<string, number>();
  const dtype =
    known.get(question) ??
    scoped(
      design,
      () => example().dtype(),
      () => [],
    );
  answers.set(design, known.set(question, dtype));
  return dtype;
}

export function promote<B extends Block<B>>(design: BlockDesign<B>, dtypes: readonly number[]): number {
  const sum = (first: number, second: number): B => design.zeros([1], first).Add(design.zeros([1], second));
  return dtypes.reduce((first, second) =>
    first === second ? first : resultDtype(design, `${first} + ${second}`, () => sum(first, second)),
  );
}

export function normDtype<B extends Block<B>>(design: BlockDesign<B>, dtype: number): number {
  return resultDtype(design, `norm of ${dtype}`, () => design.zeros([1], dtype).Norm());
}

export function commonDtype<B extends Block<B>>({ design, blocks }: Parts<B>): number {
  const dtypes = blocks.map(({ tensor }) => tensor.dtype());
  return promote(design, dtypes);
}

/** Where blocks on several devices are brought when they are added up. */
export function homeDevice<B extends Block<B>>({ blocks }: Parts<B>): number {
  return blocks[0].tensor.device();
}

/** Adds temporaries of one shape and dtype into the first of them. */
export function accumulate<B extends Block<B>>(terms: readonly B[]): B {
  return terms.reduce((sum, term) => sum.Add_(term.to(sum.device())));
}
