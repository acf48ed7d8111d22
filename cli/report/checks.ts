import type { BenchReport } from '../../bench/results.js';
import { gateNames, type VerifyReport } from '../../migration/report.js';
import type { ReplayReport } from '../../parity/run/replay.js';
import type { ParityReport } from '../../parity/run/report.js';
import { parityVerdict } from '../../parity/text/parity.js';
import { replayVerdict } from '../../parity/text/replay.js';
import { counted, figure } from '../../parity/text/words.js';

/** What was `not run` is left out of the verdict by name. What is `undecided` withholds the verdict. */
export type Outcome = 'holds' | 'fails' | 'undecided' | 'not run';

/** One line of a verdict. */
export interface Check {
  readonly name: string;
  readonly outcome: Outcome;
  readonly summary: string;
  /** What limits the claim, such as a run cut short or a software adapter. */
  readonly notes: readonly string[];
}

export function overallOutcome(checks: readonly Check[]): Exclude<Outcome, 'not run'> {
  const some = (wanted: Outcome): boolean => checks.some(({ outcome }) => outcome === wanted);
  return some('fails') ? 'fails' : some('undecided') || !some('holds') ? 'undecided' : 'holds';
}

export function headline(checks: readonly Check[]): string {
  const named = (wanted: Outcome): string =>
    [...new Set(checks.filter(({ outcome }) => outcome === wanted).map(({ name }) => name))].join(', ');
  const opening = {
    holds: checks.length === 1 ? `${named('holds')} holds.` : 'Everything that ran holds.',
    fails: `Failed: ${named('fails')}.`,
    undecided: `No verdict: the run was cut short, or had nothing to compare.`,
  }[overallOutcome(checks)];
  return named('not run') === '' ? opening : `${opening} Not run: ${named('not run')}.`;
}

const outcomeOf = ({ holds, failures }: { holds: boolean; failures: readonly unknown[] }): Outcome =>
  failures.length > 0 ? 'fails' : holds ? 'holds' : 'undecided';

export function replayCheck(report: ReplayReport, notes: readonly string[] = []): Check {
  return { name: 'Replay', outcome: outcomeOf(report), summary: replayVerdict(report), notes };
}

function reachNotes({ sweep, large }: ParityReport): string[] {
  const share = ({ done, cells }: ParityReport['sweep'], size: string): string =>
    `${done > 0 && done === cells ? 'all' : `${figure(done)} of`} ${counted(cells, `${size} case`)}`;
  if (sweep.done + (large?.done ?? 0) === 0) return ['It did not go through the calls by dtype and layout.'];
  const reach = large?.done ? `, up to ${counted(large.elements, 'element')} and rank ${large.rank}` : '';
  return [`It tried ${share(sweep, 'small')}${large?.cells ? ` and ${share(large, 'large')}` : ''}${reach}.`];
}

function shardNotes({ shards }: ParityReport): string[] {
  const isWhole = Number(shards[0].split('/')[1]) === shards.length;
  return isWhole ? [] : [`This is shard ${shards.join(', ')} alone, and says nothing of the others.`];
}

export function parityCheck(report: ParityReport, name = 'Parity'): Check {
  const notes = [...shardNotes(report), ...reachNotes(report), ...report.notes];
  return { name, outcome: outcomeOf(report), summary: parityVerdict(report), notes };
}

export function benchCheck(report: BenchReport, interrupted = false): Check {
  const { results, targets, growth, failures, skipped, machine } = report;
  const met = targets.filter(({ holds }) => holds).length;
  const timed = counted(results.length + growth.length, 'timing');
  const outcome = outcomeOf({ failures, holds: report.holds && !interrupted });
  const summary =
    outcome === 'fails'
      ? `${failures.map((failure) => `${failure.case} on ${failure.subject}`).join(', ')} crashed or gave a wrong result.`
      : outcome === 'holds'
        ? `Every checked result was right, in ${timed}.`
        : `${interrupted ? 'Interrupted' : 'Ended'} after ${timed}.`;
  const notes = [
    targets.length > 0 &&
      `Speed targets met: ${met} of ${targets.length}.${met < targets.length ? ' A missed one does not fail a run.' : ''}`,
    skipped.length > 0 && `Skipped: ${skipped.map(({ subject }) => subject).join(', ')}.`,
    machine.load >= machine.cores && 'The machine was busy, so the times are noisy.',
  ].filter((note) => note !== false);
  return { name: 'Benchmark', outcome, summary, notes };
}

export function verifyCheck({ holds, steps, seed, seconds }: VerifyReport): Check {
  const gates = steps.flatMap((step) => step.gates);
  const passed = gates.filter(({ outcome }) => outcome === 'passed').length;
  const failed = steps.filter((step) => !step.holds).map(({ step }) => `step ${step}`);
  const left = gateNames.filter((name) => gates.every((at) => at.gate !== name || at.outcome === 'not run'));
  return {
    name: 'Migration',
    outcome: outcomeOf({ holds, failures: failed }),
    summary: `${counted(passed, 'gate')} passed on ${counted(steps.length, 'step')}.${failed.length > 0 ? ` Failed: ${failed.join(', ')}.` : ''}`,
    notes: [
      ...(left.length > 0 ? [`Gates not run: ${left.join(', ')}.`] : []),
      ...new Set(gates.flatMap(({ skipped }) => skipped.map((skip) => `Skipped: ${skip}`))),
      `Seed ${seed}, ${seconds.toFixed(0)} s.`,
    ],
  };
}
