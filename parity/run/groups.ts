// Gathers the rulings on two builds into the groups of a report, each with one small program.

import { movesOf } from '../compare/move.js';
import { dtypeIn } from '../compare/snapshots.js';
import { isCytnx } from '../cytnx/subject.js';
import { type PlannedStep, planOf, stepsIn } from '../ledger/plan.js';
import { encode } from '../program/encoding.js';
import type { Step } from '../program/types.js';
import { fromReal } from '../reference/numbers.js';
import { allShrinkers } from '../shrink/arbitrary.js';
import type { CauseOptions } from './causes.js';
import { exampleOf } from './example.js';
import type { Pair, Trust } from './judge.js';
import type { Failure } from './report.js';
import { withOtherRounding } from './rounding.js';
import { leakTitle, type Ruling } from './ruling.js';
import { handOver } from './save.js';
import { type Case, shrink, unlessLost } from './shrink.js';

type Sort = (plan: readonly PlannedStep[], trust: Trust) => Promise<readonly Ruling[]>;

const groupOf = (ruling: Ruling): string => `${ruling.class}: ${ruling.title}`;

/** Rulings of one kind are taken on trust once one has been confirmed. */
const kindOf = (ruling: Ruling): string =>
  `${groupOf(ruling)} ${ruling.isRemote || ruling.call} ${ruling.class === 'regression' && !ruling.isRemote && ruling.dtypes}`;

/** Only a regression, or a cause that must be found, is worth a long search for the smallest program. */
const triesToShrink = { regression: Infinity, change: 60, fix: 40, 'wrong in both': 20 };

/** A larger program takes seconds to shrink, and a small one will most likely show the same. */
const mostToShrinkAtOnce = 4096;

function addOnce(list: string[], item: string): void {
  if (item !== '' && !list.includes(item)) list.push(item);
}

export class Groups {
  private readonly byGroup = new Map<string, Failure>();
  /** The kinds of ruling that have been seen to recur. */
  private readonly confirmed = new Set<string>();

  /** By group, the first ruling that was met on large operands alone. */
  private readonly putOff = new Map<string, () => Promise<void>>();

  constructor(
    private readonly pair: Pair,
    private readonly options: CauseOptions,
    private readonly sort: Sort,
  ) {}

  get all(): Failure[] {
    return [...this.byGroup.values()];
  }

  hasMet(ruling: Ruling): boolean {
    return this.confirmed.has(kindOf(ruling));
  }

  async add(whole: readonly PlannedStep[], ruling: Ruling, seconds: number): Promise<void> {
    const book = (): Promise<void> => this.book(whole, ruling, seconds);
    const isLarge = whole.some(({ size }) => size.elements > mostToShrinkAtOnce);
    if (!isLarge || ruling.class === 'regression' || (this.hasMet(ruling) && !ruling.isRemote)) return book();
    if (!this.putOff.has(groupOf(ruling))) this.putOff.set(groupOf(ruling), book);
  }

  async finish(): Promise<void> {
    for (const [group, book] of this.putOff) if (!this.byGroup.has(group)) await book();
  }

  private async book(whole: readonly PlannedStep[], given: Ruling, seconds: number): Promise<void> {
    const shrunkFrom = given.index + 1;
    const found = await this.confirm({ plan: whole.slice(0, shrunkFrom), finding: given });
    if (found === undefined || this.options.signal?.aborted) return;
    const { finding: ruling, passesAlone } = found;
    const known = this.byGroup.get(groupOf(ruling));
    const isExplained = known?.seen?.details.some((detail) => ruling.details?.includes(detail));
    if (known !== undefined && ruling.isRemote && isExplained) {
      known.occurrences++;
      return;
    }
    const smallest =
      (known === undefined || ruling.isRemote) && !passesAlone ? await this.shrunk(found) : found;
    // The shared process may seem to leak while a cache fills, which must not add an innocent call.
    if (known && ruling.isRemote && !(await this.ruledAgain(smallest.plan, ruling, 'none'))) return;
    const failure = known ?? this.open(smallest, { shrunkFrom, foundAfterSeconds: seconds, passesAlone });
    const { calls = [], dtypes = [], details = [], mends = [] } = failure.seen ?? {};
    const culprit = ruling.isRemote ? await this.culpritOf(smallest) : undefined;
    addOnce(calls, culprit ?? ruling.call);
    for (const detail of culprit === undefined ? (ruling.details ?? []) : [culprit]) addOnce(details, detail);
    if (culprit === undefined) addOnce(dtypes, ruling.dtypes.join());
    if (ruling.class !== 'fix') addOnce(mends, ruling.oldFault ?? '');
    failure.occurrences++;
  }

  /** The ruling of the same kind on the program's last step, or on its leak. */
  private async ruledAgain(
    plan: readonly PlannedStep[],
    like: Ruling,
    trust: Trust,
  ): Promise<Ruling | undefined> {
    const rulings = (await this.sort(plan, trust).catch(unlessLost)) ?? [];
    const isLeak = ({ title }: Ruling): boolean => title === leakTitle;
    return rulings.find((ruling) => ruling.index === plan.length - 1 && isLeak(ruling) === isLeak(like));
  }

  /**
   * Garbage can be right by luck, an iteration by its rounding, and a busy machine can look like a hang, so a wrong
   * answer is run again. Undefined if it was such an accident.
   */
  private async confirm(found: Case<Ruling>): Promise<(Case<Ruling> & { passesAlone?: true }) | undefined> {
    const { plan, finding: ruling } = found;
    if (this.hasMet(ruling)) return found;
    const varied = ruling.isRemote ? [] : withOtherRounding(plan, this.options.ledger);
    const isSound =
      !ruling.isRisky &&
      ruling.wrongs.every((wrong) => wrong === undefined) &&
      (varied.length === 0 || ruling.difference?.aspect !== 'refusal');
    const hangs = ruling.wrongs.some((wrong) => wrong?.how === 'hang');
    const isRisky =
      varied.length > 0 ||
      ruling.isRisky ||
      plan.some(({ entries }) => entries.some((entry) => entry.anyOldAnswer));
    const tries = isSound || ruling.class === 'wrong in both' ? 0 : hangs ? 1 : isRisky ? 8 : 2;
    const plans = Array.from({ length: tries }, (_, turn) => varied[turn] ?? plan);
    const repeats = await Promise.all(plans.map((one) => this.ruledAgain(one, ruling, 'none')));
    const same = repeats.filter((repeat) => repeat?.class === ruling.class).length;
    if (same === tries) {
      if (!isRisky || ruling.class !== 'regression') this.confirmed.add(kindOf(ruling));
      return found;
    }
    for (const [turn, repeat] of repeats.entries())
      if (repeat?.class === 'wrong in both') return { plan: plans[turn], finding: repeat };
    const isOnesided = repeats.every((repeat) => repeat === undefined || repeat.class === ruling.class);
    if (ruling.class !== 'regression' || isRisky || hangs || !isOnesided) return undefined;
    // A leak is an estimate, and one that does not recur was noise.
    return same > 0 ? found : ruling.title === leakTitle ? undefined : { ...found, passesAlone: true };
  }

  /** Shrinks in the shared process, which is quick, and once more in fresh ones if that misled it. */
  private async shrunk(found: Case<Ruling>): Promise<Case<Ruling>> {
    const { finding: ruling } = found;
    const { ledger, signal } = this.options;
    const refind = async (plan: readonly PlannedStep[], trust: Trust): Promise<Ruling | undefined> => {
      const again = await this.ruledAgain(plan, ruling, trust);
      if (again === undefined || groupOf(again) !== groupOf(ruling)) return undefined;
      // A regression must not shrink to garbage that only looks like it, or to a case that the older build fails too.
      const isAlike =
        again.call === ruling.call &&
        again.isRisky === ruling.isRisky &&
        (ruling.oldFault !== undefined || again.oldFault === undefined);
      return ruling.isRemote || isAlike ? again : undefined;
    };
    const tries = ruling.isRemote ? Infinity : triesToShrink[ruling.class];
    const shrinkWith = (trust: Trust): Promise<Case<Ruling>> =>
      shrink(found, (plan) => refind(plan, trust), { ledger, signal, shrinkers: allShrinkers, tries });
    const quick = await shrinkWith('all but crashes');
    return quick === found || (await refind(quick.plan, 'none')) ? quick : shrinkWith('none');
  }

  /** The call to blame for a leak, or for who shares memory. */
  private async culpritOf({ plan, finding: ruling }: Case<Ruling>): Promise<string> {
    const earlier = ruling.details?.at(-2);
    if (ruling.title === leakTitle || earlier === undefined) return ruling.call;
    // If a plain write shows the difference too, the last call only revealed it.
    const steps = stepsIn(plan);
    const { step, before } = movesOf(steps, ruling.observations[1].slice(0, steps.length))[ruling.index];
    const dtype = dtypeIn(before.get(step.on ?? ''));
    if (dtype === undefined || /^(fill|set_at|same_data)$/.test(step.call)) return earlier;
    for (const value of [0, 1]) {
      const fill: Step = {
        on: step.on,
        call: 'fill',
        args: [{ dtype, value: encode(fromReal(value, dtype)) }],
      };
      const probe = planOf(steps.with(-1, fill), this.options.ledger);
      if (
        probe.length === steps.length &&
        (await this.ruledAgain(probe, ruling, 'all but crashes'))?.title === ruling.title
      )
        return earlier;
    }
    return ruling.call;
  }

  private open(
    smallest: Case<Ruling>,
    history: Pick<Failure, 'shrunkFrom' | 'foundAfterSeconds' | 'passesAlone'>,
  ): Failure {
    const { finding: ruling } = smallest;
    const { first, second } = this.pair;
    const example = exampleOf(smallest, [first.name, second.name]);
    const saveAs = ruling.class === 'wrong in both' ? undefined : this.options.saveAs;
    const isPython = isCytnx(first.name) || isCytnx(second.name);
    const { sides, difference, steps, wrongSide, referenceAgreesWith } = example;
    const failure: Failure = {
      class: ruling.class,
      group: groupOf(ruling),
      cause: ruling.title,
      alike: [],
      seen: { calls: [], dtypes: [], details: [], mends: [] },
      topic: ruling.topic,
      call: ruling.call,
      dtypes: ruling.dtypes,
      ...{ sides, difference, steps, wrongSide, referenceAgreesWith },
      ...handOver({ ...example, title: ruling.title, kind: ruling.class }, { saveAs, isPython }),
      ...history,
      seed: this.options.seed,
      occurrences: 0,
    };
    this.byGroup.set(failure.group, failure);
    return failure;
  }
}
