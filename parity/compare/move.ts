import { findCall } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import { sameValues } from '../program/changes.js';
import {
  type Encoded,
  type Observation,
  type Snapshot,
  type Step,
  variablesMade,
  variablesRead,
} from '../program/types.js';
import { compareOutcomes, compareResults, strictnessAt } from './comparison.js';
import type { Difference } from './difference.js';
import { judgedDifference } from './judged.js';
import { compareSnapshots, dtypeIn, exactDifference } from './snapshots.js';
import { withCrashAsFault } from './traces.js';

export type Snapshots = ReadonlyMap<string, Snapshot>;

/** One step on one subject, with that subject's own variables on either side of it. */
export interface Move {
  readonly step: Step;
  /** Undefined where the target is not set. */
  readonly record: CallRecord | undefined;
  readonly before: Snapshots;
  readonly seen: Observation;
  readonly after: Snapshots;
}

export function movesOf(steps: readonly Step[], observations: readonly Observation[]): Move[] {
  let after: Snapshots = new Map();
  return observations.map((seen, index) => {
    const [step, before] = [steps[index], after];
    if (seen.changed !== undefined) after = new Map([...before, ...Object.entries(seen.changed)]);
    const target = step.on === undefined ? undefined : before.get(step.on);
    const record = step.on !== undefined && !target ? undefined : findCall(target?.kind, step.call);
    return { step, record, before, seen: withCrashAsFault(seen), after };
  });
}

/** The variable that the step makes or writes to. Any other that changes is a bystander. */
export function outputName({ step, record }: Move): string | undefined {
  return record?.makes ? step.as : record?.writes ? step.on : undefined;
}

/** That variable, or the number that the step returns. */
export function outputOf(move: Move): Snapshot | undefined {
  const { result } = move.seen;
  if (typeof result === 'object' && 'dtype' in result) return { kind: 'Scalar', ...result };
  const name = outputName(move);
  return name === undefined ? undefined : move.after.get(name);
}

const none: readonly Encoded[] = [];

// flatMap is many times slower on long lists.
export function valuesIn(snapshot: Snapshot): readonly Encoded[] {
  if (snapshot.kind === 'UniTensor')
    return none.concat(...snapshot.blocks.map(({ tensor }) => tensor.values ?? []));
  return snapshot.kind === 'Scalar' ? [snapshot.value] : (snapshot.values ?? []);
}

/** How alike the variables are that a step reads on two subjects. */
export function inputsOf(left: Move, right: Move): 'same' | 'same values' | 'parted' {
  const pairs = variablesRead(left.step).map((name) => [left.before.get(name), right.before.get(name)]);
  if (pairs.every(([a, b]) => exactDifference('', a, b) === undefined)) return 'same';
  const holdTheSame = pairs.every(
    ([a, b]) => a && b && dtypeIn(a) === dtypeIn(b) && sameValues(valuesIn(a), valuesIn(b)),
  );
  return holdTheSame ? 'same values' : 'parted';
}

/** What one step does differently on two subjects: to its output first, then to variables that were alike. */
export function differenceBetween(left: Move, right: Move): Difference | undefined {
  const outcome = compareOutcomes(left.seen, right.seen);
  if (outcome !== undefined) return outcome;
  const judging = left.seen.error ? undefined : left.record?.judged;
  const judged = judging && judgedDifference(left, right, judging);
  if (judged !== undefined) return judged;
  const strictness = strictnessAt(left.step, left.before);
  const output = outputName(left);
  const made = judging ? variablesMade(left.step) : [];
  const names = Object.keys({ ...left.seen.changed, ...right.seen.changed }).filter(
    (name) => !made.includes(name),
  );
  const wereAlike = (name: string): boolean =>
    name !== output && exactDifference(name, left.before.get(name), right.before.get(name)) === undefined;
  for (const name of [...names.filter((other) => other === output), ...names.filter(wereAlike)]) {
    const finding = compareSnapshots(name, left.after.get(name), right.after.get(name), strictness);
    if (typeof finding === 'object') return finding;
  }
  return compareResults(left.seen.result, right.seen.result, strictness);
}
