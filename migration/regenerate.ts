import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../support/usage-error.js';
import { type Conflict, conflictMarker, mergeTrees } from './code/merge.js';
import { patchBetween } from './code/patch.js';
import { changedPaths, ownFolder, readTree, writeTree } from './code/tree.js';
import { changeFiles, undoUnfinishedChange } from './copy/change-files.js';
import type { Series } from './series.js';
import type { Tree } from './sources.js';

export interface Regeneration {
  /** The files that were rewritten, relative to the series' root. None while there are conflicts. */
  readonly written: readonly string[];
  /** Conflict markers that wait to be resolved, by their place on disk. */
  readonly conflicts: readonly { readonly step: number; readonly file: string; readonly line: number }[];
  /** Edits that end at a step, because it deletes their file, or that it overrides by changing a deleted one. */
  readonly dropped: readonly (Conflict & { readonly step: number })[];
}

/**
 * Makes `edited` the code after `step`, and carries the edit through the later steps. At the first step that
 * conflicts it stops, and leaves the marked files in `conflictsFolder`, where the next run finds them resolved.
 */
export function regenerate(
  series: Series,
  step: number,
  edited: Tree,
  conflictsFolder: string,
): Regeneration {
  undoUnfinishedChange(series.root);
  const trees = series.patchFiles.slice(0, step).map((_, earlier) => series.tree(earlier));
  trees.push(edited);
  const dropped: Regeneration['dropped'][number][] = [];
  for (let later = step + 1; later <= series.patchFiles.length; later++) {
    const merged = mergeTrees(series.tree(later - 1), trees[later - 1], series.tree(later));
    const marked = new Map([...merged.tree].filter(([, text]) => conflictMarker.test(text)));
    for (const conflict of merged.conflicts)
      if (!marked.has(conflict.file)) dropped.push({ ...conflict, step: later });
    const resolved = resolutions(marked, join(conflictsFolder, `step-${later}`));
    const conflicts = [...resolved].flatMap(([path, text]) =>
      text
        .split('\n')
        .flatMap((line, index) =>
          conflictMarker.test(line)
            ? [{ step: later, file: join(conflictsFolder, `step-${later}`, path), line: index + 1 }]
            : [],
        ),
    );
    if (conflicts.length > 0) return { written: [], conflicts, dropped };
    trees.push(new Map([...merged.tree, ...resolved]));
  }
  const written = store(series, trees);
  rmSync(conflictsFolder, { recursive: true, force: true });
  return { written, conflicts: [], dropped };
}

/** The user's versions of the marked files. One counts only while the conflict that it answers is the same. */
function resolutions(marked: Tree, folder: string): Tree {
  const read = (root: string): Tree => (existsSync(join(root, ownFolder)) ? readTree(root) : new Map());
  const original = join(folder, '.as-marked');
  const [asked, answered] = [read(original), read(folder)];
  const fresh = new Map(
    [...marked].filter(([path, text]) => asked.get(path) !== text || !answered.has(path)),
  );
  for (const path of fresh.keys()) {
    if (answered.has(path) && answered.get(path) !== asked.get(path))
      renameSync(join(folder, path), join(folder, `${path}.earlier`));
  }
  for (const root of [original, folder]) writeTree(root, fresh);
  return new Map(
    [...marked].map(([path, text]) => [path, fresh.has(path) ? text : (answered.get(path) ?? text)]),
  );
}

function store(series: Series, trees: readonly Tree[]): string[] {
  const [before, after] = [new Map(readTree(series.root)), new Map(trees[0])];
  const inPlace = changedPaths(series.tree(0), before).find((path) => before.get(path) !== after.get(path));
  if (inPlace !== undefined)
    throw new UsageError(
      `${inPlace} has edits that the working copy lacks. Copy them there first. Nothing was written.`,
    );
  for (const [index, file] of series.patchFiles.entries()) {
    const patch = patchBetween(trees[index], trees[index + 1]);
    if (patch === patchBetween(series.tree(index), series.tree(index + 1))) continue;
    before.set(file, series.patch(index + 1));
    after.set(file, patch);
  }
  changeFiles(series.root, before, after);
  return changedPaths(before, after);
}
