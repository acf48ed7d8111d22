import type { Ledger } from '../ledger/entry.js';
import { type PlannedStep, planOf, underLedger } from '../ledger/plan.js';
import type { Hearing, Referee } from './referee.js';
import { addTo, type Counts } from './report.js';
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

/** Each hang costs the whole time limit, so a call is given up after this many. */
const mostHangs = 3;

/** Sends programs to a pair of subjects, and books their verdicts in the order of sending. */
export class Checker {
  readonly tally = new Tally();
  readonly unsupported = new Unsupported();
  private readonly underWay: { plan: readonly PlannedStep[]; hearing: Promise<Hearing> }[] = [];
  private readonly hangs: Counts = {};

  constructor(
    private readonly referee: Referee,
    private readonly options: CheckerOptions,
  ) {}

  get failed(): boolean {
    return this.referee.failed > 0;
  }

  get isOver(): boolean {
    const { signal, keepGoing } = this.options;
    return signal?.aborted === true || (!keepGoing && this.failed);
  }

  async send(generated: readonly PlannedStep[]): Promise<void> {
    this.start(underLedger(generated, this.options.ledger));
    while (this.underWay.length >= programsAhead && !this.isOver) await this.settleOldest();
  }

  async settleAll(): Promise<void> {
    while (this.underWay.length > 0 && !this.isOver) await this.settleOldest();
  }

  private start(whole: readonly PlannedStep[]): void {
    const plan = this.partToRun(whole);
    if (plan.length === 0 || this.options.signal?.aborted) return;
    const hearing = this.referee.hear(plan);
    // It is awaited in its turn, unless the run ends first.
    hearing.catch(() => {});
    this.underWay.push({ plan, hearing });
  }

  private partToRun(whole: readonly PlannedStep[]): readonly PlannedStep[] {
    const { skipped } = this.tally.steps;
    const plan = this.unsupported.cut(whole);
    addTo(skipped, 'not sent, as unsupported', whole.length - plan.length);
    const end = plan.findIndex(({ record }) => this.hangs[record.id] >= mostHangs);
    if (end === -1) return plan;
    addTo(skipped, `not sent, as ${plan[end].record.id} hangs`, plan.length - end);
    return plan.slice(0, end);
  }

  private async settleOldest(): Promise<void> {
    const [oldest] = this.underWay.splice(0, 1);
    // Since it was sent, a subject may have turned out to lack one of its calls.
    const plan = this.partToRun(oldest.plan);
    if (plan.length === 0) return;
    const hearing = await (plan.length === oldest.plan.length ? oldest.hearing : this.referee.hear(plan));
    // An interrupt ends the subjects' processes, which is no crash of theirs.
    if (this.options.signal?.aborted) return;
    const { fates, lacks, again, hangs } = hearing;
    this.tally.add(plan, fates);
    if (lacks !== undefined) this.unsupported.note(plan[lacks.index], this.tally.coverage, lacks.message);
    if (hangs !== undefined) addTo(this.hangs, hangs);
    await hearing.book(this.options.elapsed());
    if (again !== undefined && !this.isOver) this.start(planOf(again, this.options.ledger));
  }
}
