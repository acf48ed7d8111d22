import type { Block } from './block.js';
import { axisOf, checkLabels, legsAt } from './legs.js';
import { pick, range } from './lists.js';
import { mapBlocks, type Parts } from './parts.js';

/** The blocks keep their places in the list. */
export function permuted<B extends Block<B>>(
  call: string,
  parts: Parts<B>,
  labels: readonly string[],
  how: 'permute' | 'permute_',
): Parts<B> {
  checkLabels(call, labels, parts.labels.length);
  const axes = labels.map((label) => axisOf(call, parts, label));
  const blocks = parts.blocks.map(({ qindices, tensor }) => ({
    qindices: pick(qindices, axes),
    tensor: tensor[how](axes.length === 0 ? [0] : axes),
  }));
  return { ...parts, ...legsAt(parts, axes), rowrank: parts.rowrank, blocks };
}

export function relabelled<B extends Block<B>>(
  call: string,
  parts: Parts<B>,
  old: readonly string[],
  fresh: readonly string[],
): Parts<B> {
  checkLabels(call, old, old.length);
  checkLabels(call, fresh, old.length);
  const labels = [...parts.labels];
  for (const [at, label] of old.entries()) labels[axisOf(call, parts, label)] = fresh[at];
  checkLabels(call, labels, labels.length);
  // Views, not the same blocks: a later permute_ of one UniTensor must not turn the other's.
  return { ...mapBlocks(parts, (tensor) => tensor.permute(range(tensor.shape().length))), labels };
}
