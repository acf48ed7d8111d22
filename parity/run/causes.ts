import { movesOf } from '../compare/move.js';
import { standingOf } from '../compare/standing.js';
import { agreementOf } from '../compare/traces.js';
import { isCytnx } from '../cytnx/subject.js';
import type { Ledger } from '../ledger/entry.js';
import { ourLedger } from '../ledger/index.js';
import { type PlannedStep, planOf, stepsIn } from '../ledger/plan.js';
import { allShrinkers, roughShrinkers, type Shrinker } from '../shrink/arbitrary.js';
import { type Example, expecting } from './example.js';
import { type Finding, fatesOf, judge, type Pair, rightAnswer } from './judge.js';
import type { Hearing, Referee } from './referee.js';
import type { Failure } from './report.js';
import { handOver, type SaveAs } from './save.js';
import { type Case as CaseOf, shrink, unlessLost } from './shrink.js';

type Case = CaseOf<Finding>;

export interface CauseOptions {
  readonly ledger: Ledger;
  readonly seed: number;
  readonly saveAs?: SaveAs;
  readonly signal?: AbortSignal;
}

/** A decomposition chooses its dtypes by rules of its own. */
function isOfPromotion({ plan, finding }: Case): boolean {
  const { record, dtypes } = plan[finding.index];
  return finding.difference.aspect === 'dtype' && dtypes.length === 2 && record.judged === undefined;
}

/** What is left once shrinking has tried to do without it: the call, its dtypes, and a permuted layout. */
function causeOf(found: Case): string {
  const { record, dtypes, layout } = found.plan[found.finding.index];
  const { aspect } = found.finding.difference;
  if (isOfPromotion(found)) return `the dtype of ${dtypes.toSorted().join(' with ')}`;
  const of = dtypes.length === 0 ? '' : ` of ${dtypes.join(' and ')}`;
  return `${record.id}${of}${layout.includes('permuted') ? ', permuted' : ''}: ${aspect}`;
}

/**
 * Failures of one group are reported as one. With the ledger off, its entries still tell legacy's faults
 * apart; otherwise the group is the cause without its dtypes.
 */
function groupOf(found: Case, ledger: Ledger): string {
  const { record, layout } = found.plan[found.finding.index];
  const { aspect } = found.finding.difference;
  const known =
    ledger.entries.length === 0 ? (planOf(stepsIn(found.plan), ourLedger).at(-1)?.entries ?? []) : [];
  if (known.length > 0) return known[0].id;
  if (isOfPromotion(found)) return causeOf(found);
  return `${record.id}${layout.includes('permuted') ? ', permuted' : ''}: ${aspect}`;
}

/** Finds the side that is wrong, and what it should have done. */
async function exampleOf({ plan, finding }: Case, { first, second }: Pair): Promise<Example> {
  const { index, sides, difference, expected } = finding;
  const steps = stepsIn(plan);
  const other = sides[1] === second.name ? second : first;
  const seen = (await other.run(steps).catch(unlessLost))?.observations ?? [];
  const blameSecond = {
    steps: expecting(steps, expected),
    difference,
    sides,
    wrongSide: sides[1],
    wrong: seen[index],
  };
  if (sides[0] === rightAnswer || seen.length < steps.length) return blameSecond;
  const blameFirst = {
    ...blameSecond,
    steps: expecting(steps, seen),
    wrongSide: sides[0],
    wrong: expected[index],
  };
  const right = plan.map(({ answer }) => answer);
  const [ofFirst, ofSecond] = [expected, seen].map((side) => agreementOf(steps, right, side).steps);
  if (ofFirst > index) return { ...blameSecond, referenceAgreesWith: sides[0] };
  if (ofSecond > index) return { ...blameFirst, referenceAgreesWith: sides[1] };
  if (ofSecond === index) return { ...blameSecond, steps: expecting(steps, right) };
  // Both left the reference at an earlier step, so the last one is judged from their own variables.
  const [firstIs, secondIs] = [expected, seen].map((side) =>
    standingOf(movesOf(steps, side.slice(0, steps.length))[index]),
  );
  if (firstIs.is !== 'wrong') return blameSecond;
  if (secondIs.is !== 'wrong') return blameFirst;
  return {
    ...blameSecond,
    steps: expecting(steps, seen.with(index, secondIs.answer ?? {})),
    valuesOnly: true,
  };
}

function likenessOf({ plan, finding }: Case): string {
  const { record, dtypes, layout } = plan[finding.index];
  return finding.difference.aspect === 'leak'
    ? `leak ${record.id}`
    : `${record.id} ${dtypes} ${layout} ${finding.difference.aspect}`;
}

/** Shrinks failures and groups them by cause. Each new cause is saved at once, so an interrupt loses none. */
export class Causes implements Referee {
  private readonly byGroup = new Map<string, Failure>();
  private readonly byLikeness = new Map<string, Failure>();

  constructor(
    private readonly pair: Pair,
    private readonly options: CauseOptions,
  ) {}

  get failed(): number {
    return this.byGroup.size;
  }

  findings(): { failures: Failure[] } {
    return { failures: [...this.byGroup.values()] };
  }

  async hear(plan: readonly PlannedStep[]): Promise<Hearing> {
    const verdict = await judge(this.pair, plan);
    const { compared, stopped, excusedBy, lacks: message, finding } = verdict;
    return {
      fates: fatesOf(plan, verdict),
      lacks: stopped === 'unsupported' && excusedBy === undefined ? { index: compared, message } : undefined,
      book: async (seconds) =>
        finding && this.add({ plan: plan.slice(0, finding.index + 1), finding }, seconds),
    };
  }

  private shrunk(found: Case, shrinkers: readonly Shrinker[]): Promise<Case> {
    const { aspect } = found.finding.difference;
    const { record } = found.plan[found.finding.index];
    const refind = async (plan: readonly PlannedStep[]): Promise<Finding | undefined> => {
      const { finding } = await judge(this.pair, plan);
      const isAlike = finding?.index === plan.length - 1 && finding.difference.aspect === aspect;
      return isAlike && (aspect === 'leak' || plan[finding.index].record === record) ? finding : undefined;
    };
    return shrink(found, refind, { ...this.options, shrinkers });
  }

  private async add(found: Case, seconds: number): Promise<void> {
    const likeness = likenessOf(found);
    const failure = this.byLikeness.get(likeness) ?? (await this.identify(found, seconds));
    this.byLikeness.set(likeness, failure);
    failure.occurrences++;
  }

  private async identify(found: Case, foundAfterSeconds: number): Promise<Failure> {
    const { ledger, seed, saveAs } = this.options;
    const rough = await this.shrunk(found, roughShrinkers);
    const smallest = this.byGroup.has(groupOf(rough, ledger))
      ? rough
      : await this.shrunk(rough, allShrinkers);
    const cause = causeOf(smallest);
    const group = groupOf(smallest, ledger);
    const known = this.byGroup.get(group);
    if (known !== undefined) {
      if (cause !== known.cause && !known.alike.includes(cause)) known.alike.push(cause);
      return known;
    }

    const { first, second } = this.pair;
    const example = await exampleOf(smallest, this.pair);
    const { sides, difference, steps, wrongSide, referenceAgreesWith } = example;
    const { record, dtypes } = smallest.plan[smallest.finding.index];
    // A program that shrank has failed again already.
    const again = smallest === found ? await judge(this.pair, found.plan).catch(unlessLost) : undefined;
    const failure: Failure = {
      group,
      cause,
      alike: [],
      referenceAgreesWith,
      wrongSide,
      ...(again !== undefined && again.finding === undefined && { passesAlone: true }),
      call: record.id,
      dtypes,
      sides,
      difference,
      steps,
      ...handOver(
        { ...example, title: cause },
        { saveAs, isPython: [first.name, second.name].some(isCytnx) },
      ),
      shrunkFrom: found.plan.length,
      seed,
      foundAfterSeconds,
      occurrences: 0,
    };
    this.byGroup.set(group, failure);
    return failure;
  }
}
