import { toCode } from '../calls/to-code.js';
import { Comparison, leavesBrokenTensor } from '../compare/comparison.js';
import type { Difference } from '../compare/difference.js';
import { movesOf } from '../compare/move.js';
import { standingOf } from '../compare/standing.js';
import { withCrashAsFault } from '../compare/traces.js';
import { type Observation, type Program, type RecordedStep, variablesRead } from '../program/types.js';
import type { Subject } from '../subjects/subject.js';

/**
 * What a subject answers to. `legacy`: every recorded step, capacity included. `modern`: the steps before a
 * `departs` mark, and the `right` answers. `either`: the steps before a mark, and one of the two answers
 * where there is a `right` one.
 */
export const standards = ['legacy', 'modern', 'either'] as const;
export type Standard = (typeof standards)[number];

export interface ReplayFailure {
  readonly file: string;
  readonly program: string;
  /** Counted from 1. */
  readonly step: number;
  readonly call: string;
  readonly code: readonly string[];
  /** The recording is on the left. */
  readonly difference: Difference;
}

export interface ReplayReport {
  readonly subject: string;
  readonly note?: string;
  readonly standard: Standard;
  /** True when something was compared and nothing differed. */
  readonly holds: boolean;
  readonly programs: number;
  readonly compared: number;
  /** Steps not compared, by reason. */
  readonly skipped: Readonly<Record<string, number>>;
  readonly failures: readonly ReplayFailure[];
}

export function standardOf({ resolves }: Subject): Standard {
  return resolves === 'all' ? 'modern' : resolves?.length === 0 ? 'legacy' : 'either';
}

interface Replayed {
  readonly compared: number;
  readonly stopped?: string;
  readonly difference?: Difference;
}

function reasonToStop(
  step: RecordedStep,
  expected: Observation,
  seen: Observation,
  standard: Standard,
): string | undefined {
  if (step.departs !== undefined && step.right === undefined && standard !== 'legacy')
    return 'after a departs mark';
  if (expected.undefined !== undefined) return 'undefined in the recording';
  if (expected.fault !== undefined && seen.fault === undefined) return 'where the recorded subject crashed';
  if (seen.unsupported || expected.unsupported) return 'unsupported';
  return seen.undefined === undefined ? undefined : 'undefined in the subject';
}

/** The last step alone, judged from the subject's own variables, so that a change made on purpose does not count. */
function judgeValues(steps: readonly RecordedStep[], observations: readonly Observation[]): Replayed {
  const moves = movesOf(steps, observations);
  const last = moves.find(({ seen }) => seen.fault !== undefined) ?? moves[moves.length - 1];
  if (moves.some(({ seen }) => seen.unsupported)) return { compared: 0, stopped: 'unsupported' };
  const standing = standingOf(last);
  if (standing.is === 'wrong') return { compared: moves.indexOf(last) + 1, difference: standing.difference };
  const hasInputs = variablesRead(last.step).every((name) => last.before.has(name));
  return hasInputs ? { compared: steps.length } : { compared: 0, stopped: 'after a refusal' };
}

/** Of the two answers that a subject may give, the one that it was aiming at. The other would blame it for what is allowed. */
function nearer(toRight: Replayed, toLegacy: Replayed): Replayed {
  if (toLegacy.difference === undefined) return toLegacy;
  if (toRight.compared !== toLegacy.compared)
    return toRight.compared > toLegacy.compared ? toRight : toLegacy;
  return toRight.difference?.aspect === 'value' && toLegacy.difference.aspect !== 'value'
    ? toRight
    : toLegacy;
}

async function replayProgram(
  subject: Subject,
  { steps, exact, valuesOnly, mayLeak }: Program,
  standard: Standard,
): Promise<Replayed> {
  const { observations, leaked = 0 } = await subject.run(steps);
  const walk = (answers: 'expect' | 'right'): Replayed => {
    const comparison = new Comparison({
      capacity: standard === 'legacy',
      reciprocal: !exact && standard !== 'legacy' && !steps.some((step) => step.right),
    });
    for (const [index, step] of steps.entries()) {
      const expected = step[answers] ?? step.expect;
      if (expected === undefined) return { compared: index, stopped: 'with no expectation' };
      const seen = withCrashAsFault(observations[index]);
      const stopped = reasonToStop(step, expected, seen, standard) ?? comparison.obstacleTo(step);
      if (stopped !== undefined) return { compared: index, stopped };
      const difference = comparison.step(step, expected, seen);
      // The real library's recordings hold nothing that magnifies rounding, but generated programs may.
      if (exact && difference?.afterRounding) return { compared: index, stopped: 'rounding carried too far' };
      if (difference !== undefined) return { compared: index + 1, difference };
      if (leavesBrokenTensor(expected)) return { compared: index + 1, stopped: 'after a broken tensor' };
      if (answers === 'right' && step.right) return { compared: index + 1, stopped: 'after a departs mark' };
    }
    return { compared: steps.length };
  };
  let outcome = walk(standard === 'legacy' ? 'expect' : 'right');
  if (standard === 'either' && outcome.difference !== undefined) outcome = nearer(outcome, walk('expect'));
  if (valuesOnly && (outcome.difference !== undefined || outcome.compared < steps.length))
    outcome = judgeValues(steps, observations);
  if (leaked === 0 || mayLeak || outcome.difference !== undefined || outcome.compared < steps.length)
    return outcome;
  return {
    ...outcome,
    difference: { aspect: 'leak', place: 'allocations held at the end', left: '0', right: String(leaked) },
  };
}

export async function replayPrograms(
  subject: Subject,
  files: ReadonlyMap<string, readonly Program[]>,
  standard: Standard = standardOf(subject),
  onProgress?: (programsDone: number) => void,
): Promise<ReplayReport> {
  const failures: ReplayFailure[] = [];
  const skipped: Record<string, number> = {};
  let [programs, compared] = [0, 0];
  for (const [file, list] of files) {
    for (const program of list) {
      const outcome = await replayProgram(subject, program, standard);
      const { difference, stopped = 'after a difference' } = outcome;
      programs++;
      onProgress?.(programs);
      compared += outcome.compared;
      const rest = program.steps.length - outcome.compared;
      if (rest > 0) skipped[stopped] = (skipped[stopped] ?? 0) + rest;
      if (difference === undefined) continue;
      const code = toCode(program.steps.slice(0, outcome.compared));
      failures.push({
        file,
        program: program.id,
        step: outcome.compared,
        call: program.steps[outcome.compared - 1].call,
        code,
        difference,
      });
    }
  }
  const holds = compared > 0 && failures.length === 0;
  return {
    subject: subject.name,
    note: subject.note,
    standard,
    holds,
    programs,
    compared,
    skipped,
    failures,
  };
}
