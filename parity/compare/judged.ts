// Steps with many right answers. Their results must agree in outline, and each side's must have the properties.
import { findCall } from '../calls/index.js';
import type { Judging } from '../calls/record.js';
import { type Snapshot, type Step, variablesMade, variablesRead } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import type { Flaw } from '../reference/linalg/flaws.js';
import { real } from '../reference/linalg/matrices.js';
import type { Named } from '../reference/linalg/terms.js';
import { listOf } from '../reference/linalg/views.js';
import { LeftOpen, Refusal } from '../reference/outcomes.js';
import { type Difference, differenceIn } from './difference.js';
import { bindMove, rebuilt } from './rebuild.js';
import { dtypeIn, exactDifference, outlineDifference } from './snapshots.js';

type Snapshots = ReadonlyMap<string, Snapshot>;

/** One subject's variables on either side of a step. */
export interface Sides {
  readonly step: Step;
  readonly before: Snapshots;
  readonly after: Snapshots;
}

export const judgingOf = ({ on, call }: Step, variables: Snapshots): Judging | undefined =>
  on === undefined ? undefined : findCall(variables.get(on)?.kind, call)?.judged;

/** `open` where the reference has no answer for this subject's inputs. */
type Judgement = Flaw | 'open' | undefined;

const isEmpty = (snapshot: Snapshot): boolean =>
  snapshot.kind === 'UniTensor'
    ? snapshot.blocks.every(({ tensor }) => isEmpty(tensor))
    : snapshot.kind === 'Tensor' && snapshot.values?.length === 0;

function judge(sides: Sides, judging: Judging): Judgement {
  const { step, after } = sides;
  const { target, args = [] } = bindMove(sides) ?? {};
  if (step.as === undefined || (target?.kind !== 'Tensor' && target?.kind !== 'UniTensor')) return 'open';
  const results: Named[] = [];
  for (const name of variablesMade(step)) {
    const snapshot = after.get(name);
    const listsNothing =
      snapshot && isEmpty(snapshot) && step.call === 'linalg.Svd_truncate' && name === step.also?.at(-1);
    // With no value dropped, an empty list says the same as Cytnx 1.1.1's single zero.
    const result: ModelVariable | undefined = listsNothing
      ? listOf(target, dtypeIn(snapshot) ?? 'Double', [real(0)])
      : snapshot && rebuilt(snapshot);
    if (result?.kind !== target.kind)
      return {
        place: name,
        right: `a ${target.kind}`,
        seen: snapshot ? 'one with no elements, or malformed' : 'unset',
      };
    results.push([name, result]);
  }
  try {
    return judging.flaw([step.on ?? '', target], args, results);
  } catch (thrown) {
    if (thrown instanceof LeftOpen || thrown instanceof Refusal) return 'open';
    // A subject may give blocks that do not fit its bonds, which the reference then cannot read.
    if (thrown instanceof TypeError)
      return { place: variablesMade(step).join(', '), right: 'well formed', seen: 'malformed' };
    throw thrown;
  }
}

const judged = new WeakMap<Step, { snapshots: (Snapshot | undefined)[]; judgement: Judgement }[]>();

/** Judging is slow, and subjects often give the very same results. */
export function flawIn(sides: Sides, judging: Judging): Judgement {
  const { step, before, after } = sides;
  const snapshots = [
    ...variablesRead(step).map((name) => before.get(name)),
    ...variablesMade(step).map((name) => after.get(name)),
  ];
  const earlier = judged.get(step) ?? [];
  const same = earlier.find((one) =>
    one.snapshots.every(
      (snapshot, i) => snapshot === snapshots[i] || !exactDifference('', snapshot, snapshots[i]),
    ),
  );
  if (same !== undefined) return same.judgement;
  const judgement = judge(sides, judging);
  judged.set(step, [{ snapshots, judgement }, ...earlier.slice(0, 3)]);
  return judgement;
}

/** Two sides that are wrong alike differ too: they are each held to the properties, and not to each other. */
export function judgedDifference(left: Sides, right: Sides, judging: Judging): Difference | undefined {
  const [first, second] = [left, right].map((sides) => {
    const flaw = flawIn(sides, judging);
    return flaw === 'open' ? undefined : flaw;
  });
  const flaw = second ?? first;
  if (flaw !== undefined) {
    const shown = (own: Flaw | undefined): string =>
      own === undefined ? flaw.right : own.place === flaw.place ? own.seen : 'wrong elsewhere';
    const ifBoth = first && second ? ` (right: ${flaw.right})` : '';
    return { aspect: 'value', place: `${flaw.place}${ifBoth}`, left: shown(first), right: shown(second) };
  }
  for (const name of variablesMade(left.step)) {
    const [a, b] = [left, right].map(({ after }) => after.get(name));
    const difference = judging.inAnyOrder
      ? differenceIn('dtype', `${name}.dtype()`, dtypeIn(a), dtypeIn(b))
      : outlineDifference(name, a, b);
    if (difference !== undefined) return difference;
  }
  return undefined;
}
