import type { Value } from '../api/index.js';
import type { Block } from './block.js';
import { expanded } from './diagonal.js';
import { aligned } from './elementwise.js';
import { sameBonds } from './legs.js';
import { sameItems } from './lists.js';
import { type Parts, scoped } from './parts.js';

/** Whether both have the same labels and bonds, in the same order, and elements that `match`. */
export function matches<B extends Block<B>>(
  call: string,
  first: Parts<B>,
  second: Parts<B>,
  match: (mine: Value, theirs: Value) => boolean,
): boolean {
  if (!sameItems(first.labels, second.labels) || !sameBonds(first, second)) return false;
  const compare = (): boolean => {
    const left = second.table.diagonal ? first : expanded(call, first);
    return aligned(call, left, second, false).every((block, index) => {
      const theirs = block.to_vector();
      return left.tensors[index].to_vector().every((value, at) => match(value, theirs[at]));
    });
  };
  return scoped(first.design, compare, () => []);
}
