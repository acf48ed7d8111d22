import type { Block, BlockDesign } from './block.js';
import type { Legs } from './legs.js';
import { sameItems, show } from './lists.js';
import { blockShape, type Qindices } from './sectors.js';

export interface Placed<B> {
  readonly qindices: Qindices;
  readonly tensor: B;
}

/** The state of a UniTensor: every block that symmetry allows, and so one block when there is no symmetry. */
export interface Parts<B> extends Legs {
  readonly design: BlockDesign<B>;
  readonly blocks: readonly Placed<B>[];
}

export function mapBlocks<B>(parts: Parts<B>, change: (tensor: B, qindices: Qindices) => B): Parts<B> {
  return {
    ...parts,
    blocks: parts.blocks.map(({ qindices, tensor }) => ({ qindices, tensor: change(tensor, qindices) })),
  };
}

export function findBlock<B>({ blocks }: Parts<B>, qindices: Qindices): number {
  return blocks.findIndex((block) => sameItems(block.qindices, qindices));
}

/** The blocks by a key, such as their sectors on some of the bonds. */
export function groupBlocks<B>(
  blocks: readonly Placed<B>[],
  keyOf: (qindices: Qindices) => Qindices,
): (key: Qindices) => readonly Placed<B>[] {
  const groups = new Map<string, Placed<B>[]>();
  for (const block of blocks) {
    const key = keyOf(block.qindices).join();
    const group = groups.get(key) ?? [];
    group.push(block);
    groups.set(key, group);
  }
  return (key) => groups.get(key.join()) ?? [];
}

/** `get_block_` and `from_tensor` hand out the very blocks, so one can be reshaped behind its bonds. */
export function checkIntact<B extends Block<B>>(
  call: string,
  { bonds, blocks }: Parts<B>,
  indices: Iterable<number> = blocks.keys(),
): void {
  for (const index of indices) {
    const { qindices, tensor } = blocks[index];
    const shape = blockShape(bonds, qindices);
    if (sameItems(tensor.shape(), shape)) continue;
    throw new RangeError(
      `${call}: block ${index} now has shape ${show(tensor.shape())}, but its bonds need ${show(shape)}. ` +
        'It was changed through a variable that shares it.',
    );
  }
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

export function tensorsOf<B>({ blocks }: Parts<B>): B[] {
  return blocks.map(({ tensor }) => tensor);
}
