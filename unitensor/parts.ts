import type { Block, BlockDesign } from './block.js';
import type { Legs } from './legs.js';
import { sameItems, show } from './lists.js';
import type { BlockTable } from './table.js';

/** The state of a UniTensor: every block that symmetry allows, and so one block when there is no symmetry. */
export interface Parts<B> extends Legs {
  readonly design: BlockDesign<B>;
  readonly name: string;
  readonly table: BlockTable;
  /** In the table's order. No two UniTensors have the same list, as `put_block` writes to it. */
  readonly tensors: B[];
}

export function newParts<B>(
  design: BlockDesign<B>,
  { labels, rowrank }: Omit<Legs, 'bonds'>,
  table: BlockTable,
  tensors: B[],
  name = '',
): Parts<B> {
  return { design, name, bonds: table.bonds, labels, rowrank, table, tensors };
}

export function mapBlocks<B>(parts: Parts<B>, change: (tensor: B, index: number) => B): Parts<B> {
  return newParts(parts.design, parts, parts.table, parts.tensors.map(change), parts.name);
}

/** `get_block_` and `from_tensor` hand out the very blocks, so one can be reshaped behind its bonds. */
export function checkBlock<B extends Block<B>>(
  call: string,
  { table, tensors }: Parts<B>,
  index: number,
): void {
  const [actual, needed] = [tensors[index].shape(), table.shapes[index]];
  if (sameItems(actual, needed)) return;
  throw new RangeError(
    `${call}: block ${index} now has shape ${show(actual)}, but its bonds need ${show(needed)}. ` +
      'It was changed through a variable that shares it.',
  );
}

export function checkIntact<B extends Block<B>>(call: string, parts: Parts<B>): void {
  for (let index = 0; index < parts.tensors.length; index++) checkBlock(call, parts, index);
}

/** Runs `work` and frees all that it made, but for the tensors that `kept` names. */
export function scoped<B, Result>(
  design: BlockDesign<B>,
  work: () => Result,
  kept: (result: Result) => readonly object[],
): Result {
  const scope = new design.Scope();
  try {
    const result = work();
    for (const tensor of kept(result)) scope.keep(tensor);
    return result;
  } finally {
    scope[Symbol.dispose]();
  }
}

export function tensorsOf<B>({ tensors }: Parts<B>): B[] {
  return tensors;
}
