import { isDeepStrictEqual } from 'node:util';
import { isShared } from '../calls/record.js';
import type { Difference } from '../compare/difference.js';
import { type Agreement, agreementOf } from '../compare/traces.js';
import type { LedgerEntry } from '../ledger/entry.js';
import { type PlannedStep, stepsIn } from '../ledger/plan.js';
import type { Observation, Step } from '../program/types.js';
import { refusals } from '../reference/outcomes.js';
import { keeps, resolves, type Subject, type Trace } from '../subjects/subject.js';
import { agreedOn, type Fate } from './referee.js';

export interface Pair {
  readonly first: Subject;
  readonly second: Subject;
  /** The port of the real library, which says what "as legacy does" means. */
  readonly legacy: Subject;
}

export interface Finding {
  /** Counted from 0. */
  readonly index: number;
  readonly difference: Difference;
  /** Whose answers are the difference's left and right side. */
  readonly sides: readonly [string, string];
  /** The left side's observations, which the right side fails to reproduce. */
  readonly expected: readonly Observation[];
}

/** What became of a program's steps, in this order: compared, one excused, held to the right answer, skipped. */
export interface Verdict {
  readonly compared: number;
  /** The first subject's answers. */
  readonly observations?: readonly Observation[];
  readonly excusedBy?: string;
  readonly heldToRight?: number;
  /** Why the remaining steps were skipped. */
  readonly stopped?: string;
  /** What a subject said of the call that it lacks. */
  readonly lacks?: string;
  readonly finding?: Finding;
}

export const rightAnswer = 'the right answer';
const undecided = 'with no right answer to go by';

/** The signal or status with which a subject's process ended on this step. */
const endOf = ({ fault }: Observation): string | undefined =>
  fault?.match(/^(crashed \(\w+\)|exited with status \d+)/)?.[0];

/** The reference's answers. After one that an entry gives itself, the state is unknown. */
function rightAnswers(plan: readonly PlannedStep[]): Observation[] {
  const own = plan.findIndex(({ right }) => right !== undefined);
  return plan.map(({ answer, right }, i) =>
    own !== -1 && i > own ? { undefined: 'unknown' } : (right ?? answer),
  );
}

/** Nothing is known of a step once the subject has left the right answers before it. */
function standingAt(index: number, { steps, difference }: Agreement): 'right' | 'wrong' | 'unknown' {
  if (steps > index) return 'right';
  return steps === index && difference !== undefined ? 'wrong' : 'unknown';
}

/** One program, run on both subjects. */
class Trial {
  private readonly steps: readonly Step[];
  private readonly right: readonly Observation[];

  constructor(
    private readonly pair: Pair,
    private readonly plan: readonly PlannedStep[],
    private readonly traces: readonly [Trace, Trace],
  ) {
    this.steps = stepsIn(plan);
    this.right = rightAnswers(plan);
  }

  async verdict(): Promise<Verdict> {
    const { first, second } = this.pair;
    const [a, b] = this.traces;
    const agreement = agreementOf(this.steps, a.observations, b.observations);
    const { steps: compared, difference, stopped } = agreement;
    const shared = this.sharedWrongAnswer(compared);
    if (shared !== undefined) return { compared: shared.index, finding: shared };
    const verdict =
      difference === undefined
        ? {
            compared,
            stopped,
            lacks: [a, b].map(({ observations }) => observations[compared]).find((seen) => seen?.unsupported)
              ?.message,
          }
        : await this.onDifference({
            index: compared,
            difference,
            sides: [first.name, second.name],
            expected: a.observations,
          });
    const finding = verdict.finding ?? this.leak(first, a) ?? this.leak(second, b);
    return { ...verdict, finding };
  }

  private againstRight(trace: Trace): Agreement {
    return agreementOf(this.steps, this.right, trace.observations);
  }

  private notRight(subject: Subject, index: number, difference: Difference): Finding {
    return { index, difference, sides: [rightAnswer, subject.name], expected: this.right };
  }

  /** The entries that could account for a difference at this step. */
  private entriesAt(index: number): LedgerEntry[] {
    const lingering = this.plan
      .slice(0, index)
      .flatMap(({ entries }) => entries.filter((entry) => entry.lingers));
    return [...this.plan[index].entries, ...lingering];
  }

  /** Agreeing with the first subject is no excuse on an entry that the second has resolved, nor on code that they share. */
  private sharedWrongAnswer(agreed: number): Finding | undefined {
    const { second } = this.pair;
    const isResolved = ({ id }: LedgerEntry): boolean => resolves(second, id);
    const isHeld = ({ record }: PlannedStep): boolean => second.resolves === 'all' && isShared(record);
    if (!this.plan.slice(0, agreed).some((planned) => isHeld(planned) || planned.entries.some(isResolved)))
      return undefined;
    const { steps: index, difference } = this.againstRight(this.traces[1]);
    if (difference === undefined || index >= agreed) return undefined;
    const entries = this.entriesAt(index);
    return isHeld(this.plan[index]) || (entries.length > 0 && entries.every(isResolved))
      ? this.notRight(second, index, difference)
      : undefined;
  }

  private async doesAsLegacy(
    subject: Subject,
    trace: Trace,
    index: number,
    entries: readonly LedgerEntry[],
  ): Promise<boolean> {
    const kept = entries.filter(({ id }) => !resolves(subject, id));
    if (kept.length === 0) return false;
    if (subject.name === this.pair.legacy.name || kept.some((entry) => entry.anyOldAnswer)) return true;
    // With one of two entries resolved, a subject gives a third answer that nobody can check.
    if (kept.length < entries.length) return true;
    const { observations } = await this.pair.legacy.run(this.steps);
    // Where the subject was right and legacy wrong at an earlier step, legacy says nothing of this one.
    return agreementOf(this.steps, observations, trace.observations).steps !== index;
  }

  /** The first case that holds gives the verdict. */
  private async onDifference(finding: Finding): Promise<Verdict> {
    const { first, second } = this.pair;
    const [a, b] = this.traces;
    const { index } = finding;
    const entries = this.entriesAt(index);
    const [ofFirst, ofSecond] = [this.againstRight(a), this.againstRight(b)];
    const [firstIs, secondIs] = [standingAt(index, ofFirst), standingAt(index, ofSecond)];
    const firstAsLegacy = (): Promise<boolean> => this.doesAsLegacy(first, a, index, entries);
    const secondAsLegacy = async (): Promise<boolean> =>
      entries.some(({ id }) => keeps(second, id)) && this.doesAsLegacy(second, b, index, entries);

    // Such as a promotion that the second subject may keep. Its own mistake is then in how it differs from the first.
    const leavesRightAsFirstDoes =
      entries.some(({ id }) => keeps(second, id)) &&
      firstIs === 'wrong' &&
      isDeepStrictEqual(ofFirst.difference, ofSecond.difference);

    const skip = (stopped: string): Verdict => ({ compared: index, stopped });
    const fail = (found: Finding): Verdict => ({ compared: index, finding: found });
    const excuse = (subject: Subject, right: Agreement): Verdict => this.goOn(subject, right, index, entries);
    const blameSecond = (): Verdict =>
      fail(this.notRight(second, index, ofSecond.difference ?? finding.difference));

    if (this.crashedAlike(index)) return skip('where both crashed alike');
    if (entries.length === 0 && this.keptWrongAnswerBefore(index, ofSecond)) return skip(undecided);
    if (entries.length === 0) return fail(finding);
    if (secondIs === 'unknown') return skip(undecided);
    if (secondIs === 'right') return (await firstAsLegacy()) ? excuse(second, ofSecond) : fail(finding);
    if (this.bothUndefined(index, entries)) return skip('undefined');
    if (!(await secondAsLegacy())) return leavesRightAsFirstDoes ? fail(finding) : blameSecond();
    if (firstIs === 'right') return excuse(first, ofFirst);
    return (await firstAsLegacy()) ? skip(undecided) : fail(finding);
  }

  /** Two builds of one library share its crashes. Our own subjects have no such excuse. */
  private crashedAlike(index: number): boolean {
    const { first, second } = this.pair;
    const [end, otherEnd] = this.traces.map(({ observations }) => endOf(observations[index]));
    const areOutside = first.resolves === undefined && second.resolves === undefined;
    return areOutside && end !== undefined && end === otherEnd;
  }

  /**
   * After a wrong answer that both keep, the predicates no longer see the subjects' state. An entry that the
   * second has resolved may then apply unseen.
   */
  private keptWrongAnswerBefore(index: number, { steps }: Agreement): boolean {
    const { second } = this.pair;
    if (steps >= index || !second.resolves?.length) return false;
    return this.entriesAt(steps).some(({ id }) => keeps(second, id));
  }

  /** Both crashed where the C++ is undefined. */
  private bothUndefined(index: number, entries: readonly LedgerEntry[]): boolean {
    const { first, second } = this.pair;
    return (
      this.traces.every(({ observations }) => observations[index].fault) &&
      entries.some(({ id, anyOldAnswer }) => anyOldAnswer && !resolves(first, id) && !resolves(second, id))
    );
  }

  /** After an excused step the two states have parted, so the subject that was right is held to the reference. */
  private goOn(subject: Subject, right: Agreement, index: number, entries: readonly LedgerEntry[]): Verdict {
    const verdict = { compared: index, excusedBy: entries[0].id, heldToRight: right.steps - index - 1 };
    if (right.difference === undefined) return { ...verdict, stopped: right.stopped };
    if (this.entriesAt(right.steps).some(({ id }) => !resolves(subject, id)))
      return { ...verdict, stopped: undecided };
    return { ...verdict, finding: this.notRight(subject, right.steps, right.difference) };
  }

  private leak(subject: Subject, { leaked = 0, observations }: Trace): Finding | undefined {
    if (leaked === 0) return undefined;
    const difference: Difference = {
      aspect: 'leak',
      place: 'allocations held at the end',
      left: '0',
      right: String(leaked),
    };
    return {
      index: this.steps.length - 1,
      difference,
      sides: [rightAnswer, subject.name],
      expected: observations,
    };
  }
}

/**
 * Which answers are taken from a subject that runs several programs in one process, where an earlier one may have
 * done harm. It gives any other again from a fresh process.
 */
export type Trust = 'right answers' | 'all but crashes' | 'none';

/** Such a program would only cost the shared process its life, or its health. */
const isHarmful = ({ answer, entries }: PlannedStep): boolean =>
  answer.message === refusals.divisionByZero ||
  entries.some(({ id }) => id.endsWith('products-of-32-bit-integers'));

export function tracesOf(
  { first, second }: Pair,
  plan: readonly PlannedStep[],
  trust: Trust = 'right answers',
): Promise<[Trace, Trace]> {
  const steps = stepsIn(plan);
  const isUnharmed = ({ observations }: Trace): boolean =>
    observations.every(({ fault }) => fault === undefined);
  const isRight = ({ observations, leaked }: Trace): boolean => {
    const answers = plan.map(({ answer }) => answer);
    const { difference, stopped } = agreementOf(steps, answers, observations);
    return !leaked && difference === undefined && stopped !== 'rounding carried too far';
  };
  const vouch =
    trust === 'none' || plan.some(isHarmful) ? undefined : trust === 'right answers' ? isRight : isUnharmed;
  return Promise.all([first.run(steps, vouch), second.run(steps, vouch)]);
}

export async function judgeTraces(
  pair: Pair,
  plan: readonly PlannedStep[],
  traces: readonly [Trace, Trace],
): Promise<Verdict> {
  return { ...(await new Trial(pair, plan, traces).verdict()), observations: traces[0].observations };
}

export const judge = async (pair: Pair, plan: readonly PlannedStep[]): Promise<Verdict> =>
  judgeTraces(pair, plan, await tracesOf(pair, plan));

export function fatesOf(plan: readonly PlannedStep[], verdict: Verdict): Fate[] {
  const { compared, observations = [], excusedBy, heldToRight = 0, stopped, finding } = verdict;
  const fates = observations.slice(0, compared).map(agreedOn);
  if (excusedBy !== undefined) fates.push({ is: 'excused', why: excusedBy });
  for (let held = 0; held < heldToRight; held++) fates.push({ is: 'held' });
  if (finding !== undefined && finding.difference.aspect !== 'leak') fates.push({ is: 'differing' });
  while (fates.length < plan.length) fates.push({ is: 'skipped', why: stopped ?? 'after a difference' });
  return fates;
}
