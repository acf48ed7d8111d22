import type { Ledger } from '../ledger/entry.js';
import { type PlannedStep, underLedger } from '../ledger/plan.js';
import type { Causes } from './causes.js';
import { judge, type Pair, type Verdict } from './judge.js';
import { addTo } from './report.js';
import { caseOf } from './shrink.js';
import { Tally } from './tally.js';
import { Unsupported } from './unsupported.js';

export interface CheckerOptions {
  readonly ledger: Ledger;
  readonly keepGoing?: boolean;
  readonly signal?: AbortSignal;
  /** Seconds since the run began. */
  elapsed(): number;
}

/** So many programs are under way at once, which keeps a subject in another process busy. */
const programsAhead = 6;

/** Sends programs to a pair of subjects, and books their verdicts in the order of sending. */
export class Checker {
  readonly tally = new Tally();
  readonly unsupported = new Unsupported();
  failed = false;
  private readonly underWay: { plan: readonly PlannedStep[]; verdict: Promise<Verdict> }[] = [];

  constructor(
    private readonly pair: Pair,
    private readonly causes: Causes,
    private readonly options: CheckerOptions,
  ) {}

  get isOver(): boolean {
    const { signal, keepGoing } = this.options;
    return signal?.aborted === true || (this.failed && !keepGoing);
  }

  async send(generated: readonly PlannedStep[]): Promise<void> {
    const plan = this.supportedPart(underLedger(generated, this.options.ledger));
    if (plan.length === 0 || this.options.signal?.aborted) return;
    const verdict = judge(this.pair, plan);
    // It is awaited in its turn, unless the run ends first.
    verdict.catch(() => {});
    this.underWay.push({ plan, verdict });
    if (this.underWay.length >= programsAhead) await this.settleOldest();
  }

  async settleAll(): Promise<void> {
    while (this.underWay.length > 0 && !this.isOver) await this.settleOldest();
  }

  private supportedPart(whole: readonly PlannedStep[]): readonly PlannedStep[] {
    const plan = this.unsupported.cut(whole);
    addTo(this.tally.steps.skipped, 'not sent, as unsupported', whole.length - plan.length);
    return plan;
  }

  private async settleOldest(): Promise<void> {
    const [oldest] = this.underWay.splice(0, 1);
    // Since it was sent, a subject may have turned out to lack one of its calls.
    const plan = this.supportedPart(oldest.plan);
    if (plan.length === 0) return;
    const verdict = await (plan.length === oldest.plan.length ? oldest.verdict : judge(this.pair, plan));
    // An interrupt ends the subjects' processes, which is no crash of theirs.
    if (this.options.signal?.aborted) return;
    this.tally.add(plan, verdict);
    if (verdict.stopped === 'unsupported' && verdict.excusedBy === undefined)
      this.unsupported.note(plan[verdict.compared], this.tally.coverage, verdict.lacks);
    if (verdict.finding === undefined) return;
    this.failed = true;
    await this.causes.add(caseOf(plan, verdict.finding), this.options.elapsed());
  }
}
