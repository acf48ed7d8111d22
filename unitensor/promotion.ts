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

function isInexact({ Type }: BlockDesign<unknown>, dtype: number): boolean {
  return [Type.Double, Type.Float, Type.ComplexDouble, Type.ComplexFloat].includes(dtype);
}

export function checkInexact(call: string, design: BlockDesign<unknown>, dtype: number): void {
  if (isInexact(design, dtype)) return;
  throw new TypeError(
    `${call}: needs a float or complex dtype, not ${design.Type.getname(dtype)}. Use astype.`,
  );
}

/** The tensor itself, or a copy in Double of one that holds whole numbers. */
export function inexact<B extends Block<B>>(design: BlockDesign<B>, tensor: B): B {
  return isInexact(design, tensor.dtype()) ? tensor : tensor.astype(design.Type.Double);
}

export function commonDtype<B extends Block<B>>({ design, tensors }: Parts<B>): number {
  const dtypes = tensors.map((tensor) => tensor.dtype());
  return promote(design, dtypes);
}

/** Where blocks on several devices are brought when they are added up. */
export function homeDevice<B extends Block<B>>({ tensors }: Parts<B>): number {
  return tensors[0].device();
}

/** Adds up new tensors of one shape and dtype, in the first. Each of the others is freed before the next is made. */
export function accumulate<B extends Block<B>, Term>(
  design: BlockDesign<B>,
  terms: readonly Term[],
  make: (term: Term) => B,
): B {
  const sum = scoped(
    design,
    () => make(terms[0]),
    (first) => [first],
  );
  for (const term of terms.slice(1))
    scoped(
      design,
      () => sum.Add_(make(term).to(sum.device())),
      () => [],
    );
  return sum;
}
