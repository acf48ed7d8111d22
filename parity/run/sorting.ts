// Follows one program on two builds, past the steps on which they differ.
import { sharingTitle } from '../compare/change.js';
import { leavesBrokenTensor } from '../compare/comparison.js';
import { differenceBetween, inputsOf, movesOf } from '../compare/move.js';
import { agreementOf } from '../compare/traces.js';
import { type PlannedStep, stepsIn } from '../ledger/plan.js';
import { type Step, variablesRead } from '../program/types.js';
import { withoutSteps } from '../shrink/steps.js';
import type { Trace } from '../subjects/subject.js';
import { agreedOn, type Fate, type Hearing } from './referee.js';
import { type Ruling, ruleAfterParting, ruleOn, ruleOnLeaks, type StepRuling } from './ruling.js';

export interface Sorted extends Pick<Hearing, 'lacks' | 'again'> {
  readonly fates: readonly Fate[];
  readonly rulings: readonly Ruling[];
}

const skipped = (why: string): Fate => ({ is: 'skipped', why });
const afterDifference = skipped('after a difference');

/** The calls so far that made or wrote to a variable. Any of them may have decided who shares memory. */
const writersIn = (plan: readonly PlannedStep[]): string[] =>
  plan
    .filter(({ step, record }) => step.on !== undefined || variablesRead(step).length > 0 || record.writes)
    .map(({ record }) => record.id);

function endsProgram({ isRisky, wrongs }: StepRuling): boolean {
  // A wrong answer from undefined C++ may have damaged the heap as well.
  return wrongs.some((wrong) => wrong !== undefined && (isRisky || wrong.difference.aspect === 'fault'));
}

/** What is left to run of the program, if that holds a step that was not judged. */
function stepsToRepeat(steps: readonly Step[], fates: readonly Fate[]): Step[] | undefined {
  const rest = withoutSteps(steps, (index) => fates[index].is === 'differing');
  const isWorthIt = steps.some((step, index) => fates[index] === afterDifference && rest.includes(step));
  return isWorthIt && rest.length < steps.length ? rest : undefined;
}

export function sortProgram(plan: readonly PlannedStep[], traces: readonly [Trace, Trace]): Sorted {
  const steps = stepsIn(plan);
  const observations = [traces[0].observations, traces[1].observations] as const;
  const [olderMoves, newerMoves] = observations.map((seen) => movesOf(steps, seen));
  const agreement = agreementOf(steps, ...observations);
  const fates = observations[0].slice(0, agreement.steps).map(agreedOn);
  const rulings: Ruling[] = [];
  let rest = agreement.difference === undefined && agreement.stopped ? skipped(agreement.stopped) : undefined;

  while (fates.length < steps.length && rest === undefined) {
    const index = fates.length;
    const [older, newer] = [olderMoves[index], newerMoves[index]];
    const [a, b] = [older.seen, newer.seen];
    if (b.fault === undefined && (a.unsupported || b.unsupported)) rest = skipped('unsupported');
    else if (a.undefined !== undefined || b.undefined !== undefined) rest = skipped('undefined');
    if (rest !== undefined) break;

    const inputs = inputsOf(older, newer);
    const difference = differenceBetween(older, newer);
    let ruling: StepRuling | undefined;
    if (difference === undefined) fates.push(agreedOn(a));
    else if (inputs === 'same') {
      ruling = ruleOn(older, newer, difference);
      fates.push(ruling ? { is: 'differing' } : skipped('with no right answer to go by'));
    } else {
      ruling = ruleAfterParting(older, newer, inputs === 'same values');
      fates.push(ruling ? { is: 'differing' } : afterDifference);
    }
    if (ruling?.title === sharingTitle)
      ruling = { ...ruling, isRemote: true, details: writersIn(plan.slice(0, index + 1)) };
    if (ruling !== undefined) rulings.push({ ...ruling, index, observations });
    if (a.fault !== undefined || b.fault !== undefined || (ruling && endsProgram(ruling)))
      rest = afterDifference;
    else if (leavesBrokenTensor(a) || leavesBrokenTensor(b)) rest = skipped('after a broken tensor');
  }

  const stop = fates.length;
  const lacking = observations.map((seen) => seen.at(stop)).find((seen) => seen?.unsupported);
  while (fates.length < steps.length) fates.push(rest ?? afterDifference);
  if (observations.every((seen) => seen.every(({ fault }) => fault === undefined))) {
    const index = steps.length - 1;
    const leaked = traces.map((trace) => trace.leaked ?? 0);
    const leak = ruleOnLeaks(
      newerMoves[index],
      leaked,
      plan.map(({ record }) => record.id),
    );
    if (leak !== undefined) rulings.push({ ...leak, index, observations });
  }
  return {
    fates,
    rulings,
    lacks: lacking && { index: stop, message: lacking.message },
    again: rulings.length === 0 ? undefined : stepsToRepeat(steps, fates),
  };
}
