import { basename } from 'node:path';
import type { ReplayFailure, ReplayReport } from '../run/replay.js';
import { total } from '../run/report.js';
import { codeAndDifference, counted, figure, harmless, listCounts } from './words.js';

const mostShown = 10;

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
  const lines = failures.slice(0, mostShown).map((failure) => describeFailure(subject, failure));
  if (failures.length > mostShown)
    lines.push(`And ${figure(failures.length - mostShown)} more; --json lists them all.\n`);
  lines.push(replayVerdict(report));
  if (total(skipped) > 0) lines.push(`  Skipped steps: ${listCounts(skipped)}`);
  if (note !== undefined) lines.push(`  ${note}`);
  return harmless(lines.join('\n'));
}
