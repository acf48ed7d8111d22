// Judges two builds of one library, neither of which is known to be right.
import { movesOf } from '../compare/move.js';
import { standingOf } from '../compare/standing.js';
import { agreementOf } from '../compare/traces.js';
import { isCytnx } from '../cytnx/subject.js';
import { type AcceptedEntry, entryFor } from '../ledger/accepted.js';
import type { Ledger, LedgerEntry } from '../ledger/entry.js';
import { ledgerEntries } from '../ledger/index.js';
import { type PlannedStep, planOf, stepsIn } from '../ledger/plan.js';
import type { Trace } from '../subjects/subject.js';
import type { CauseOptions } from './causes.js';
import { folded } from './fold.js';
import { Groups } from './groups.js';
import { fatesOf, judgeTraces, type Pair, type Trust, tracesOf } from './judge.js';
import type { Fate, Hearing, Referee } from './referee.js';
import { isInPython } from './repertoire.js';
import type { Failure } from './report.js';
import { givesGarbage, type Ruling, regressionIn, titleOfKnown } from './ruling.js';
import { type Sorted, sortProgram } from './sorting.js';

const areCytnxBuilds = ({ first, second }: Pair): boolean => isCytnx(first.name) && isCytnx(second.name);

/** An accepted entry says that the newer build is right here, so the older one's fault no longer excuses it. */
function heldToEntries(ruling: Ruling, accepted: readonly AcceptedEntry[]): Ruling {
  const { call, dtypes, oldFault = '', wrongs, hasNewWrongAnswer, isRemote, details = [] } = ruling;
  const calls = isRemote ? details : [call];
  const promises = ({
    difference,
    mends = [],
    seenIn = [],
    seenWith = [],
    stillWrongIn = [],
  }: AcceptedEntry): boolean =>
    [difference, ...mends].includes(oldFault) &&
    calls.some((one) => seenIn.includes(one)) &&
    !calls.some((one) => stillWrongIn.includes(one)) &&
    (isRemote || dtypes.length < 2 || seenWith.includes(dtypes.join()));
  const [, wrong] = wrongs;
  if (wrong === undefined || !hasNewWrongAnswer || !accepted.some(promises)) return ruling;
  const identity = isRemote ? ({ class: 'regression' } as const) : regressionIn(call, wrong);
  return { ...ruling, ...identity, wrongs: [undefined, wrong], isRisky: false };
}

export class Builds implements Referee {
  readonly notes: string[] = [];
  private readonly groups: Groups;
  private readonly ledger: Ledger;
  /** The known faults that neither build has, which must not lend their names to others. */
  private readonly absentFaults = new Set<LedgerEntry>();
  /** The titles of the known faults that give garbage in both builds. */
  private readonly sharedFaults = new Set<string>();

  constructor(
    private readonly pair: Pair,
    options: CauseOptions,
  ) {
    this.ledger = options.ledger;
    this.groups = new Groups(pair, options, async (plan, trust) => (await this.sort(plan, trust)).rulings);
  }

  get failed(): number {
    return this.groups.all.filter((failure) => failure.class !== 'wrong in both').length;
  }

  findings(): { failures: Failure[]; tolerated: Failure[] } {
    return folded(this.groups.all);
  }

  /** Even a short run should meet what was accepted, and each fault that Cytnx is known to have had. */
  opening(withSweep: boolean): PlannedStep[][] {
    const known = withSweep && areCytnxBuilds(this.pair) ? ledgerEntries : [];
    return [...this.ledger.accepted, ...known].map(({ witness }) => planOf(witness, this.ledger));
  }

  async hear(plan: readonly PlannedStep[]): Promise<Hearing> {
    const quick = await this.sort(plan, 'all but crashes');
    // Whatever would add to the report must show in a fresh process too.
    const isNews =
      isInPython({ first: this.pair.first.name, second: this.pair.second.name }) &&
      !quick.rulings.every((ruling) => this.groups.hasMet(ruling));
    const { rulings, ...sorted } = isNews ? await this.sort(plan, 'none') : quick;
    return {
      ...sorted,
      hangs: rulings.find(({ wrongs }) => wrongs.some((wrong) => wrong?.how === 'hang'))?.call,
      book: async (seconds) => {
        for (const ruling of rulings) await this.groups.add(plan, ruling, seconds);
      },
    };
  }

  finish(): Promise<void> {
    return this.groups.finish();
  }

  async prepare(): Promise<void> {
    if (areCytnxBuilds(this.pair)) await Promise.all(ledgerEntries.map((fault) => this.lookFor(fault)));
    await this.noteStaleEntries();
  }

  private async lookFor(fault: LedgerEntry): Promise<void> {
    const { witness } = fault;
    const traces = await tracesOf(this.pair, planOf(witness, this.ledger), 'none');
    const areWrong = traces.map(({ observations }) => {
      const last = movesOf(witness, observations).at(-1);
      return (
        last !== undefined &&
        !observations.some(({ unsupported }) => unsupported) &&
        standingOf(last).is === 'wrong'
      );
    });
    if (!areWrong.includes(true)) this.absentFaults.add(fault);
    if (!areWrong.includes(false) && givesGarbage(fault)) this.sharedFaults.add(titleOfKnown(fault));
  }

  /** Where both builds give garbage, one may be right by luck, and so every time that it is asked. */
  private withoutLuck(ruling: Ruling): Ruling {
    const title = ruling.risks?.find((risk) => this.sharedFaults.has(risk));
    if (title === undefined || !ruling.wrongs.some(Boolean)) return ruling;
    return { ...ruling, class: 'wrong in both', title, details: undefined };
  }

  private async noteStaleEntries(): Promise<void> {
    for (const entry of this.ledger.accepted) {
      const plan = planOf(entry.witness, this.ledger);
      if (plan.length === 0) continue;
      const { rulings } = sortProgram(plan, await tracesOf(this.pair, plan));
      if (rulings.length === 0)
        this.notes.push(
          `The builds no longer differ on the witness of ${entry.id}. It was undone, or both have it.`,
        );
    }
  }

  /** The rulings that no entry excuses. */
  private async sort(plan: readonly PlannedStep[], trust: Trust): Promise<Sorted> {
    const traces = await tracesOf(this.pair, plan, trust);
    const sorted = sortProgram(plan, traces, (fault) => !this.absentFaults.has(fault));
    if (sorted.rulings.length === 0) return sorted;
    let unexcused = -1;
    if (plan.some((planned) => this.entryOn(planned) !== undefined)) {
      const verdict = await judgeTraces(this.pair, plan, traces);
      if (verdict.excusedBy !== undefined && verdict.finding === undefined && this.honours(verdict.excusedBy))
        return { fates: fatesOf(plan, verdict), rulings: [] };
      unexcused = verdict.finding?.index ?? -1;
    }
    const fates: Fate[] = [...sorted.fates];
    const rulings = sorted.rulings.flatMap((given) => {
      const ruling = this.withoutLuck(given);
      const { index } = ruling;
      const why =
        entryFor(this.ledger.accepted, ruling)?.id ??
        (index === unexcused ? undefined : this.excuse(plan, ruling, traces[1]));
      if (why === undefined) return [heldToEntries(ruling, this.ledger.accepted)];
      if (fates[index].is === 'differing') fates[index] = { is: 'excused', why };
      return [];
    });
    return { ...sorted, fates, rulings };
  }

  /** Our own entries are about leaving legacy. Between two builds of Cytnx they would hide changes and fixes. */
  private honours(id: string): boolean {
    return (
      !areCytnxBuilds(this.pair) ||
      this.ledger.entries.some((entry) => entry.id === id && entry.rule === 'user')
    );
  }

  private entryOn({ entries }: PlannedStep): string | undefined {
    return entries.find(({ id }) => this.honours(id))?.id;
  }

  /** An entry with a predicate asks for exactly the reference's answer, or its own. */
  private excuse(
    plan: readonly PlannedStep[],
    { index, isRemote }: Ruling,
    newer: Trace,
  ): string | undefined {
    const { answer, right = answer } = plan[index];
    const why = this.entryOn(plan[index]);
    if (why === undefined || isRemote) return undefined;
    const steps = stepsIn(plan).slice(0, index + 1);
    const expected = [...newer.observations.slice(0, index), right];
    return agreementOf(steps, expected, newer.observations).steps > index ? why : undefined;
  }
}
