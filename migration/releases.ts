// Legacy and the steps change between releases, and a working copy keeps the code that it was started from.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { z } from 'zod';
import { packageRoot } from '../support/package-root.js';
import { changedPaths, sameTree, treeSchema } from './code/tree.js';
import { referenceTree } from './series.js';
import type { Tree } from './sources.js';

const folder = join(packageRoot, 'migration', 'steps', 'released');
const treesSchema = z.array(treeSchema);

/** For each earlier release, its code after every step. Step 0 is legacy. */
export const releasedTrees = (): Tree[][] =>
  readdirSync(folder).map((name) => {
    const text = brotliDecompressSync(readFileSync(join(folder, name))).toString();
    return treesSchema.parse(JSON.parse(text)).map((files) => new Map(files));
  });

/** How many lines only one of the two has. */
function distance(first: Tree, second: Tree): number {
  return changedPaths(first, second).flatMap((path) => {
    const [ours, theirs] = [first, second].map((tree) => new Set(tree.get(path)?.split('\n')));
    return [...ours, ...theirs].filter((line) => ours.has(line) !== theirs.has(line));
  }).length;
}

/** The solution from which the user's edits are counted, so that what we have changed since is not taken for theirs. */
export function mergeBase(edited: Tree, step: number): Tree {
  const releases = releasedTrees();
  if (releases.some((trees) => sameTree(trees[step], edited))) return edited;
  return releases
    .map((trees) => trees[step - 1])
    .reduce(
      (nearest, tree) => (distance(tree, edited) < distance(nearest, edited) ? tree : nearest),
      referenceTree(step - 1),
    );
}
