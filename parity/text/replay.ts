import { basename } from 'node:path';
import type { ReplayFailure, ReplayReport } from '../run/replay.js';
import { total } from '../run/report.js';
import { codeAndDifference, counted, figure, firstFew, harmless, listCounts } from './words.js';

function describeFailure(subject: string, { file, program, step, code, difference }: ReplayFailure): string {
  const head = `${subject} leaves ${JSON.stringify(program)} (${basename(file)}) at step ${step}`;
  return `${head}\n\n${codeAndDifference(code, difference, ['recorded', subject])}\n`;
}

export function replayVerdict({ subject, holds, programs, compared, failures }: ReplayReport): string {
  if (holds)
    return `${subject} reproduces all ${counted(compared, 'step')} compared, in ${counted(programs, 'program')}.`;
  if (failures.length === 0)
    return `Nothing was compared, so ${subject} has not been shown to reproduce anything.`;
  return `${subject} fails ${figure(failures.length)} of ${counted(programs, 'program')} (${counted(compared, 'step')} compared).`;
}

export function describeReplay(report: ReplayReport): string {
  const { subject, note, skipped, failures } = report;
  const kindOf = ({ call, difference }: ReplayFailure): string => `${call} ${difference.aspect}`;
  const lines = [...new Set(failures.map(kindOf))].map((kind) => {
    const [shortest, ...others] = failures
      .filter((failure) => kindOf(failure) === kind)
      .sort((a, b) => a.step - b.step);
    const likewise =
      others.length === 0 ? '' : `\nLikewise: ${firstFew(others.map(({ program }) => program))}\n`;
    return describeFailure(subject, shortest) + likewise;
  });
  lines.push(replayVerdict(report));
  if (total(skipped) > 0) lines.push(`  Skipped steps: ${listCounts(skipped)}`);
  if (note !== undefined) lines.push(`  ${note}`);
  return harmless(lines.join('\n'));
}
