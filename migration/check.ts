import { checklistItem, finalStep } from './checklist.js';
import { sameTree } from './code/tree.js';
import type { WorkingCopy } from './copy/working-copy.js';
import { Inspection } from './gates/inspection.js';
import { type GateOptions, runGates } from './gates/run-gates.js';
import type { CheckReport } from './report.js';
import { referenceTree } from './series.js';
import { steps } from './steps/index.js';

export interface CheckOptions extends GateOptions {
  /** The step to hold the copy to. By default it is worked out from the code. */
  readonly step?: number;
}

/** The last step whose probes and structural checks the code meets. */
async function stepShown(inspection: Inspection): Promise<number> {
  for (let step = inspection.parses ? steps.length : 0; step > 0; step--) {
    if (inspection.staticObstacles(step).length > 0) continue;
    if ((await inspection.probes(step).catch(() => undefined))?.obstacles.length === 0) return step;
  }
  return 0;
}

/** Halfway through a step, code may not compile, and may break claims that the step is about to retire. */
function stepToCheck(copy: WorkingCopy, inspection: Inspection, shown: number): number {
  const next = Math.min(copy.step + 1, steps.length);
  if (shown > copy.step) return shown;
  if (inspection.types().obstacles.length > 0) return next;
  if (shown === copy.step || sameTree(inspection.tree, copy.treeAt(shown))) return shown;
  const broken = (step: number): string[] => inspection.staticObstacles(step).map(({ against }) => against);
  const stillBroken = broken(next);
  return broken(copy.step).every((claim) => stillBroken.includes(claim)) ? copy.step : next;
}

/** Runs the gates on a user's edits, and remembers a step that passes all four. */
export async function check(copy: WorkingCopy, options: CheckOptions): Promise<CheckReport> {
  const tree = copy.read();
  options.onGate?.('types');
  const inspection = await Inspection.of(tree);
  const shown = await stepShown(inspection);
  const step = options.step ?? stepToCheck(copy, inspection, shown);
  const checked = await runGates(
    {
      name: 'yours',
      step,
      tree,
      before: step === 0 ? referenceTree(0) : copy.treeAt(step - 1),
      lastGood: copy.treeAt(copy.step),
      // A user may put one of legacy's wrong answers right before we do.
      standard: step === finalStep ? 'modern' : 'either',
    },
    { ...options, inspection },
  );
  const staysAhead = step < copy.step && shown >= copy.step;
  if (checked.gates.every(({ outcome }) => outcome === 'passed') && !staysAhead) copy.recordStep(step, tree);
  const next =
    checked.holds && step < steps.length
      ? { ...checklistItem(step + 1), obstacles: (await inspection.probes(step + 1)).obstacles }
      : undefined;
  return { folder: copy.folder, holds: checked.holds, reached: copy.step, checked, next };
}
