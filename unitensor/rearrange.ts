// Other views of the same memory.
import type { Block } from './block.js';
import { axesOf, type BondKey, checkLabels } from './legs.js';
import { pick, range, show } from './lists.js';
import { mapBlocks, newParts, type Parts } from './parts.js';

/** Views, not the same blocks: a later `permute_` of one UniTensor must not turn the other's. */
export function viewed<B extends Block<B>>(parts: Parts<B>): Parts<B> {
  const axes = range(parts.table.shapes[0].length);
  return mapBlocks(parts, (tensor) => tensor.permute(axes));
}

export function permutationOf(call: string, parts: Parts<unknown>, keys: readonly BondKey[]): number[] {
  const rank = parts.labels.length;
  if (Array.isArray(keys) && keys.length === rank) return axesOf(call, parts, keys);
  throw new RangeError(`${call}: needs ${rank} labels, one for each bond, but got ${show(keys)}.`);
}

/** The blocks keep their places in the list. */
export function permuted<B extends Block<B>>(
  parts: Parts<B>,
  axes: readonly number[],
  how: 'permute' | 'permute_',
): Parts<B> {
  const blockAxes = axes.length === 0 || parts.table.diagonal ? [0] : axes;
  const tensors = parts.tensors.map((tensor) => tensor[how](blockAxes));
  const legs = { labels: pick(parts.labels, axes), rowrank: parts.rowrank };
  return newParts(parts.design, legs, parts.table.permuted(axes), tensors, parts.name);
}

/** New labels for all the bonds, for several of them, or for one. */
export type Relabelling =
  | [labels: readonly string[]]
  | [old: readonly BondKey[], labels: readonly string[]]
  | [old: BondKey, label: string];

export function newLabels(call: string, parts: Parts<unknown>, [first, second]: Relabelling): string[] {
  const [old, fresh] =
    second === undefined
      ? [parts.labels, first]
      : typeof first === 'object'
        ? [first, second]
        : [[first], [second]];
  const axes = axesOf(call, parts, old);
  checkLabels(call, fresh, axes.length);
  const labels = [...parts.labels];
  for (const [at, axis] of axes.entries()) labels[axis] = fresh[at];
  checkLabels(call, labels, labels.length);
  return labels;
}
