import type { Difference } from '../compare/difference.js';
import { stepsIn } from '../ledger/plan.js';
import type { Observation, RecordedStep, Step } from '../program/types.js';
import { rightAnswer } from './judge.js';
import type { Ruling } from './ruling.js';
import type { Case } from './shrink.js';

/** A failing program as it is shown and saved. */
export interface Example {
  /** Each expects the right answer, where one is known. */
  readonly steps: readonly RecordedStep[];
  readonly difference: Difference;
  readonly sides: readonly [string, string];
  /** The subject that fails to reproduce it. */
  readonly wrongSide: string;
  /** What that subject answered to the last step. */
  readonly wrong?: Observation;
  /** What the other one answered, if that is sound too. */
  readonly sound?: Observation;
  readonly referenceAgreesWith?: string;
  /** Any dtype, shape or format will do, so long as the values are right. */
  readonly valuesOnly?: boolean;
}

/** Parity compares neither capacity nor the wording of a refusal, so a saved program must not demand them. */
export function asExpectation({ message: _, changed, ...rest }: Observation): Observation {
  if (changed === undefined) return rest;
  const snapshots = Object.entries(changed).map(([name, snapshot]) => [
    name,
    { ...snapshot, capacity: undefined },
  ]);
  return { ...rest, changed: Object.fromEntries(snapshots) };
}

export const expecting = (
  steps: readonly Step[],
  answers: readonly (Observation | undefined)[],
): RecordedStep[] => steps.map((step, i) => ({ ...step, expect: answers[i] && asExpectation(answers[i]) }));

/** Where neither build is wrong, the program expects what the older one does, so that it finds the commit. */
export function exampleOf({ plan, finding }: Case<Ruling>, names: readonly [string, string]): Example {
  const { index, wrongs, observations, difference: between } = finding;
  const steps = stepsIn(plan);
  const side = wrongs[0] !== undefined && wrongs[1] === undefined ? 0 : 1;
  const wrong = wrongs[side];
  const facts = { wrongSide: names[side], wrong: observations[side][index] };
  if (wrong === undefined) {
    const difference = between ?? { aspect: 'value', place: 'the call', left: 'unknown', right: 'unknown' };
    return { ...facts, steps: expecting(steps, observations[0]), difference, sides: names };
  }
  const sound = wrongs[1 - side] === undefined ? observations[1 - side][index] : undefined;
  const last = wrong.how === 'leak' ? facts.wrong : side === 0 ? sound : wrong.answer;
  const answers = [...observations[side].slice(0, index), last];
  const { aspect, place, left } = wrong.difference;
  const soundAnswer = side === 1 ? between?.left : between?.right;
  const isBacked =
    sound !== undefined &&
    between?.place === place &&
    (aspect === 'fault' || aspect === 'refusal'
      ? side === 0 || sound.error === last?.error
      : soundAnswer === left);
  const shown =
    between !== undefined && isBacked
      ? { difference: between, sides: names, referenceAgreesWith: names[1 - side] }
      : { difference: wrong.difference, sides: [rightAnswer, names[side]] as const };
  return { ...facts, ...shown, steps: expecting(steps, answers), sound, valuesOnly: true };
}
