// Follows one program on two builds, past the steps on which they differ.
import { sharingTitle } from '../compare/change.js';
import { leavesBrokenTensor } from '../compare/comparison.js';
import { differenceBetween, inputsOf, type Move, movesOf } from '../compare/move.js';
import { agreementOf } from '../compare/traces.js';
import { type PlannedStep, stepsIn } from '../ledger/plan.js';
import { sameList } from '../program/lists.js';
import { type Observation, type Step, variablesRead } from '../program/types.js';
import { withoutSteps } from '../shrink/steps.js';
import type { Trace } from '../subjects/subject.js';
import { agreedOn, type Fate, type Hearing } from './referee.js';
import {
  mayDamageMemory,
  type Ruling,
  ruleAfterParting,
  ruleOn,
  ruleOnLeaks,
  type StepRuling,
  type Suspicion,
} from './ruling.js';

export interface Sorted extends Pick<Hearing, 'lacks' | 'again'> {
  readonly fates: readonly Fate[];
  readonly rulings: readonly Ruling[];
}

const skipped = (why: string): Fate => ({ is: 'skipped', why });
const afterDifference = skipped('after a difference');

/** The calls so far that read a variable. Any of them may have decided who shares memory. */
const sharersIn = (plan: readonly PlannedStep[]): string[] =>
  plan.filter(({ step }) => variablesRead(step).length > 0).map(({ record }) => record.id);

function touchesAlike(right: Observation, seen: Observation): boolean {
  const [a, b] = [right, seen].map(({ changed = {} }) => Object.keys(changed).sort());
  return sameList(a, b) && right.result === seen.result;
}

/** What is left to run of the program without these steps, if that holds one that was not judged. */
function stepsToRepeat(
  steps: readonly Step[],
  fates: readonly Fate[],
  culprits: readonly number[],
): Step[] | undefined {
  const rest = withoutSteps(steps, (index) => culprits.includes(index));
  const isWorthIt = steps.some((step, index) => fates[index] === afterDifference && rest.includes(step));
  return isWorthIt && rest.length < steps.length ? rest : undefined;
}

/** Why nothing can be said of this step or of those after it, if that is so. */
function obstacleAt({ seen: older }: Move, { seen: newer }: Move): Fate | undefined {
  if (newer.fault === undefined && (older.unsupported || newer.unsupported)) return skipped('unsupported');
  return older.undefined === undefined && newer.undefined === undefined ? undefined : skipped('undefined');
}

function sortStep(
  older: Move,
  newer: Move,
  isSuspected: Suspicion,
): { readonly fate: Fate; readonly ruling?: StepRuling } {
  const difference = differenceBetween(older, newer);
  if (difference === undefined) return { fate: agreedOn(older.seen) };
  const inputs = inputsOf(older, newer);
  const ruling =
    inputs === 'same'
      ? ruleOn(older, newer, difference, isSuspected)
      : ruleAfterParting(older, newer, inputs === 'same values', isSuspected);
  if (ruling !== undefined) return { fate: { is: 'differing' }, ruling };
  return { fate: inputs === 'same' ? skipped('with no right answer to go by') : afterDifference };
}

export function sortProgram(
  plan: readonly PlannedStep[],
  traces: readonly [Trace, Trace],
  isSuspected: Suspicion = () => true,
): Sorted {
  const steps = stepsIn(plan);
  const observations = [traces[0].observations, traces[1].observations] as const;
  const [olderMoves, newerMoves] = observations.map((seen) => movesOf(steps, seen));
  const agreement = agreementOf(steps, ...observations);
  const fates = observations[0].slice(0, agreement.steps).map(agreedOn);
  const rulings: Ruling[] = [];
  const culprits: number[] = [];
  let rest = agreement.difference === undefined && agreement.stopped ? skipped(agreement.stopped) : undefined;

  for (let index = fates.length; index < steps.length && rest === undefined; index++) {
    const [older, newer] = [olderMoves[index], newerMoves[index]];
    rest = obstacleAt(older, newer);
    if (rest !== undefined) break;
    const { fate, ruling } = sortStep(older, newer, isSuspected);
    const isEarlierDamage = (_: Step, at: number): boolean =>
      at < index && [olderMoves[at], newerMoves[at]].some((move) => mayDamageMemory(move, isSuspected));
    const damage = ruling?.wrongs.some(Boolean) ? steps.findIndex(isEarlierDamage) : -1;
    if (damage !== -1) {
      culprits.push(damage);
      break;
    }
    fates.push(fate);
    if (ruling !== undefined) {
      const sharing = ruling.title === sharingTitle && {
        isRemote: true,
        details: sharersIn(plan.slice(0, index + 1)),
        isAsReference: touchesAlike(plan[index].answer, newer.seen),
      };
      rulings.push({ ...ruling, ...sharing, index, observations });
      culprits.push(index);
    }
    if (older.seen.fault !== undefined || newer.seen.fault !== undefined) rest = afterDifference;
    else if ([older.seen, newer.seen].some(leavesBrokenTensor)) rest = skipped('after a broken tensor');
  }

  const stop = fates.length;
  const lacking = observations.map((seen) => seen.at(stop)).find((seen) => seen?.unsupported);
  while (fates.length < steps.length) fates.push(rest ?? afterDifference);
  const index = steps.length - 1;
  const leak =
    observations.every((seen) => seen.every(({ fault }) => fault === undefined)) &&
    ruleOnLeaks(
      newerMoves[index],
      traces,
      plan.map(({ record }) => record.id),
    );
  if (leak) rulings.push({ ...leak, index, observations });
  return {
    fates,
    rulings,
    lacks: lacking && { index: stop, message: lacking.message },
    again: culprits.length === 0 ? undefined : stepsToRepeat(steps, fates, culprits),
  };
}
