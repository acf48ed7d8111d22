import { mergeTrees } from './code/merge.js';
import { changedPaths, sameTree } from './code/tree.js';
import { changeFiles } from './copy/change-files.js';
import type { WorkingCopy } from './copy/working-copy.js';
import { Inspection } from './gates/inspection.js';
import { mergeBase } from './releases.js';
import type { Obstacle } from './report.js';
import { referenceTree } from './series.js';

export interface ApplyReport {
  readonly folder: string;
  readonly step: number;
  /** The files that were changed. None when there are obstacles, or the copy had the step already. */
  readonly changed: readonly string[];
  /** Whether the copy now differs from our solution by edits of its own. */
  readonly keptEdits: boolean;
  readonly obstacles: readonly Obstacle[];
}

const conflictMessages = {
  'both change it': 'You and the step both change these lines.',
  'the step deletes it': 'You edited this file, and the step deletes it.',
  'the step changes a deleted file': 'You deleted this file, and the step changes it.',
};

/** Merges our solution of one step into the copy, whole or not at all. */
export async function apply(copy: WorkingCopy, step: number): Promise<ApplyReport> {
  const edited = copy.read();
  const solution = referenceTree(step);
  const { tree, conflicts } = mergeTrees(mergeBase(edited, step), edited, solution);
  const keptEdits = !sameTree(tree, solution);
  const obstacles: Obstacle[] = conflicts.map(({ file, line, kind }) => ({
    against: 'No edit is overwritten',
    file,
    line,
    message: conflictMessages[kind],
  }));
  // A merge without conflicts can still be wrong, as when an edit uses what the step makes private.
  if (obstacles.length === 0 && keptEdits) {
    const inspection = await Inspection.of(tree);
    obstacles.push(...inspection.types().obstacles);
    if (obstacles.length === 0) obstacles.push(...inspection.staticObstacles(step));
  }
  const report = { folder: copy.folder, step, keptEdits, obstacles };
  if (obstacles.length > 0) return { ...report, changed: [] };
  changeFiles(copy.folder, edited, tree);
  if (!keptEdits) copy.recordStep(step, tree);
  return { ...report, changed: changedPaths(edited, tree) };
}
