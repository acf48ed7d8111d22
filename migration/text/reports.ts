import { commandLine, counted, harmless } from '../../parity/text/words.js';
import type { ApplyReport } from '../apply.js';
import { figuresTable } from '../measure/table.js';
import type { Regeneration } from '../regenerate.js';
import type { ChecklistItem, CheckReport, StepReport, VerifyReport } from '../report.js';
import { describeObstacles, indented } from './obstacles.js';

export const migrateCommand = (...words: (string | number)[]): string =>
  commandLine('migrate', words.map(String));

const text = (lines: readonly string[]): string => harmless(lines.join('\n'));
const named = ({ step, title }: ChecklistItem): string => `step ${step} (${title})`;

/** Without `reached`, nothing is ticked. */
export function describeChecklist(items: readonly ChecklistItem[], reached = 0): string {
  return text(
    items.map(({ step, title, resolves }) => {
      const entries = resolves.length > 0 ? ` (resolves ${resolves.length} of the ledger's entries)` : '';
      return `[${step <= reached ? 'x' : ' '}] ${String(step).padStart(2)}. ${title}${entries}`;
    }),
  );
}

function stepLines({ step, title, gates }: StepReport, folder?: string): string[] {
  return [
    `Step ${step}: ${title}`,
    ...indented(
      gates.flatMap(({ gate, outcome, summary, skipped }) => [
        `${gate.padEnd(10)} ${(outcome === 'failed' ? 'FAILED' : outcome).padEnd(8)} ${summary}`,
        ...skipped.map((skip) => `${' '.repeat(10)} skipped  ${skip}`),
      ]),
    ),
    ...describeObstacles(
      gates.flatMap(({ obstacles }) => obstacles),
      folder,
    ),
  ];
}

function checkVerdict({ folder, holds, reached, checked }: CheckReport): string {
  if (!holds) {
    const failed = checked.gates.filter(({ outcome }) => outcome === 'failed').map(({ gate }) => gate);
    return `${folder} fails ${named(checked)} at: ${failed.join(', ')}. The last step that it passed is ${reached}.`;
  }
  return checked.gates.every(({ outcome }) => outcome === 'passed')
    ? `${folder} has reached ${named(checked)}.`
    : `${folder} passes the gates asked for at ${named(checked)}. A step is reached when all four pass.`;
}

export function describeCheck(report: CheckReport): string {
  const { folder, checked, next } = report;
  const lines = [...stepLines(checked, folder), '', checkVerdict(report)];
  if (next === undefined) return text(lines);
  return text([
    ...lines,
    '',
    `Next is ${named(next)}. ${next.why}`,
    ...describeObstacles(next.obstacles, folder),
    ...(next.resolves.length > 0
      ? ['', `It must also resolve these ledger entries: ${next.resolves.join(', ')}.`]
      : []),
    '',
    `MIGRATION.md explains the step. Our solution: ${migrateCommand('diff', next.step)}`,
  ]);
}

export function describeVerify({ holds, steps, seed, seconds, measurements }: VerifyReport): string {
  const failed = steps.filter((step) => !step.holds).map(({ step }) => step);
  const skips = steps.flatMap(({ gates }) => gates.flatMap(({ skipped }) => skipped)).length;
  const ran = steps.every(({ gates }) => gates.every(({ outcome }) => outcome === 'passed'))
    ? 'all four gates'
    : 'the gates asked for';
  const verdict = holds
    ? `${counted(steps.length, 'step')} passed ${ran}${skips > 0 ? `, with ${counted(skips, 'check')} skipped` : ''}`
    : `Failed: step ${failed.join(', ')}`;
  return text([
    ...steps.flatMap((step) => [...stepLines(step), '']),
    ...(measurements === undefined ? [] : [figuresTable(measurements), '']),
    `${verdict} (seed ${seed}, ${seconds.toFixed(0)} s).`,
  ]);
}

export function describeApply(
  { folder, step, changed, keptEdits, obstacles }: ApplyReport,
  reached: number,
): string {
  if (obstacles.length === 0) {
    if (changed.length === 0) return text([`${folder} has step ${step} already. Nothing was changed.`]);
    const kept = keptEdits
      ? ` Your own edits are kept; check the result with: ${migrateCommand('check', folder)}`
      : '';
    return text([`Applied step ${step} to ${counted(changed.length, 'file')} in ${folder}.${kept}`]);
  }
  const head = `Step ${step} was not applied, and nothing in ${folder} was changed.`;
  if (reached >= step) return text([`${head} It has passed step ${reached} already.`]);
  if (reached < step - 1) {
    const hint = `Take step ${reached + 1} first, or, if you have, run: ${migrateCommand('check', folder)}`;
    return text([`${head} The last step that it passed is ${reached}. ${hint}`]);
  }
  return text([
    head,
    ...describeObstacles(obstacles, folder),
    '',
    `Make the change by hand, from: ${migrateCommand('diff', step)}`,
    `Or go on from our solution in a new folder: ${migrateCommand('start', 'DIR', '--step', step)}`,
  ]);
}

export function describeRegeneration({ written, conflicts, dropped }: Regeneration): string {
  const notes = dropped.map(({ step, file, kind }) =>
    kind === 'the step deletes it'
      ? `Step ${step} deletes ${file}, so the edit to it ends there. What replaces the file may need it too.`
      : `Step ${step} changes ${file}, which the edit deletes, so the file is back from there on.`,
  );
  if (conflicts.length > 0) {
    return text([
      `The edit conflicts with step ${conflicts[0].step}, and nothing was written. Resolve these, then run the same command again:`,
      ...indented(conflicts.map(({ file, line }) => `${file}:${line}`)),
    ]);
  }
  if (written.length === 0) return 'The series has this code already. Nothing was written.';
  return text([
    'Wrote:',
    ...indented(written),
    ...notes,
    `Check the series with: ${migrateCommand('verify')}`,
  ]);
}
