import type { CallRecord } from '../calls/record.js';
import type { PlannedStep } from '../ledger/plan.js';
import { addTo, type Counts, type Coverage } from './report.js';

const patience = 12;

/**
 * Learns which calls the subjects lack, so that those are no longer sent. A call that has worked once is always
 * sent: giving it up for some dtypes or arguments would hide the faults in those that it does have.
 */
export class Unsupported {
  readonly counts: Counts = {};
  /** The calls no longer worth generating. */
  readonly givenUp = new Set<CallRecord>();
  /** What the subjects said, without the name of the call. */
  readonly reasons = new Set<string>();
  private readonly lackedOnDoubles = new Set<CallRecord>();

  note({ record, dtypes }: PlannedStep, coverage: Coverage, message: string | undefined): void {
    if (message !== undefined && this.reasons.size < 5) this.reasons.add(message.replace(/^[\w.]+: /, ''));
    addTo(this.counts, record.id);
    // A subject that has a call for few dtypes has it for Double.
    if (dtypes[0] === 'Double') this.lackedOnDoubles.add(record);
    const isHopeless = this.lackedOnDoubles.has(record) && coverage.dtypes[record.id] === undefined;
    if (isHopeless && this.counts[record.id] >= patience) this.givenUp.add(record);
  }

  /** The plan up to the first call that was given up. */
  cut(plan: readonly PlannedStep[]): readonly PlannedStep[] {
    const end = plan.findIndex(({ record }) => this.givenUp.has(record));
    return end === -1 ? plan : plan.slice(0, end);
  }
}
