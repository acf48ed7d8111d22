import type { Difference } from '../compare/difference.js';
import { type Agreement, agreementOf } from '../compare/traces.js';
import type { LedgerEntry } from '../ledger/entry.js';
import type { Observation, Step } from '../program/types.js';
import { reference } from '../subjects/reference.js';
import { keeps, resolves, type Subject, type Trace } from '../subjects/subject.js';
import type { PlannedStep } from './plan.js';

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
  /** The first subject's answers to the compared steps that both refused. */
  readonly refusals?: readonly Observation[];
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

/** One program, run on both subjects. */
class Trial {
  private readonly steps: readonly Step[];
  private rightTrace: Promise<readonly Observation[]> | undefined;

  constructor(
    private readonly pair: Pair,
    private readonly plan: readonly PlannedStep[],
    private readonly traces: readonly [Trace, Trace],
  ) {
    this.steps = plan.map(({ step }) => step);
  }

  async verdict(): Promise<Verdict> {
    const { first, second } = this.pair;
    const [a, b] = this.traces;
    const agreement = agreementOf(this.steps, a.observations, b.observations);
    const { steps: compared, difference, stopped } = agreement;
    const shared = await this.sharedWrongAnswer(compared);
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

  private right(): Promise<readonly Observation[]> {
    this.rightTrace ??= reference.run(this.steps).then(({ observations }) => {
      const own = this.plan.findIndex(({ right }) => right !== undefined);
      if (own === -1) return observations;
      return this.plan.map(({ right }, i) =>
        i < own ? observations[i] : (i === own && right) || { undefined: 'unknown' },
      );
    });
    return this.rightTrace;
  }

  private async againstRight(trace: Trace): Promise<Agreement> {
    return agreementOf(this.steps, await this.right(), trace.observations);
  }

  private async notRight(subject: Subject, index: number, difference: Difference): Promise<Finding> {
    return { index, difference, sides: [rightAnswer, subject.name], expected: await this.right() };
  }

  /** The entries that could account for a difference at this step. */
  private entriesAt(index: number): LedgerEntry[] {
    const lingering = this.plan
      .slice(0, index)
      .flatMap(({ entries }) => entries.filter((entry) => entry.lingers));
    return [...this.plan[index].entries, ...lingering];
  }

  /** Agreeing with the first subject is no excuse on an entry that the second has resolved. */
  private async sharedWrongAnswer(agreed: number): Promise<Finding | undefined> {
    const { second } = this.pair;
    const isResolved = ({ id }: LedgerEntry): boolean => resolves(second, id);
    if (!this.plan.some(({ entries }, index) => index < agreed && entries.some(isResolved))) return undefined;
    const { steps: index, difference } = await this.againstRight(this.traces[1]);
    if (difference === undefined || index >= agreed) return undefined;
    const entries = this.entriesAt(index);
    return entries.length > 0 && entries.every(isResolved)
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

  private async onDifference(finding: Finding): Promise<Verdict> {
    const { first, second } = this.pair;
    const [a, b] = this.traces;
    const { index } = finding;
    const entries = this.entriesAt(index);
    const failed = { compared: index, finding };
    // Two builds of one library share its crashes. Our own subjects have no such excuse.
    const areOutside = first.resolves === undefined && second.resolves === undefined;
    const end = endOf(a.observations[index]);
    if (areOutside && end !== undefined && end === endOf(b.observations[index]))
      return { compared: index, stopped: 'where both crashed alike' };
    const right = await this.againstRight(b);
    if (entries.length === 0) {
      // After a wrong answer that both keep, the predicates no longer see the subjects' state. An entry that
      // the second has resolved may then apply unseen.
      const keptWrong =
        right.steps < index && this.entriesAt(right.steps).some(({ id }) => keeps(second, id));
      return keptWrong && second.resolves?.length ? { compared: index, stopped: undecided } : failed;
    }
    if (right.steps < index || (right.steps === index && right.difference === undefined)) {
      return { compared: index, stopped: undecided };
    }
    if (right.steps > index) {
      if (await this.doesAsLegacy(first, a, index, entries)) return this.goOn(second, right, index, entries);
      return failed;
    }

    // The second subject is wrong. That is a regression unless it is known to be as old as legacy here.
    const bothUndefined = entries.some(
      (entry) => entry.anyOldAnswer && !resolves(first, entry.id) && !resolves(second, entry.id),
    );
    const firstRight = await this.againstRight(a);
    if (
      bothUndefined &&
      firstRight.steps <= index &&
      b.observations[index].fault &&
      a.observations[index].fault
    ) {
      return { compared: index, stopped: 'undefined' };
    }
    if (entries.some(({ id }) => keeps(second, id)) && (await this.doesAsLegacy(second, b, index, entries))) {
      if (firstRight.steps > index) return this.goOn(first, firstRight, index, entries);
      if (await this.doesAsLegacy(first, a, index, entries)) return { compared: index, stopped: undecided };
      return failed;
    }
    return {
      compared: index,
      finding: await this.notRight(second, index, right.difference ?? finding.difference),
    };
  }

  /** After an excused step the two states have parted, so the subject that was right is held to the reference. */
  private async goOn(
    subject: Subject,
    right: Agreement,
    index: number,
    entries: readonly LedgerEntry[],
  ): Promise<Verdict> {
    const verdict = { compared: index, excusedBy: entries[0].id, heldToRight: right.steps - index - 1 };
    if (right.difference === undefined) return { ...verdict, stopped: right.stopped };
    if (this.entriesAt(right.steps).some(({ id }) => !resolves(subject, id)))
      return { ...verdict, stopped: undecided };
    return { ...verdict, finding: await this.notRight(subject, right.steps, right.difference) };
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

export async function judge(pair: Pair, plan: readonly PlannedStep[]): Promise<Verdict> {
  const steps = plan.map(({ step }) => step);
  const traces = await Promise.all([pair.first.run(steps), pair.second.run(steps)]);
  const verdict = await new Trial(pair, plan, traces).verdict();
  const refusals = traces[0].observations.filter(({ error }, index) => error && index < verdict.compared);
  return { ...verdict, refusals };
}
