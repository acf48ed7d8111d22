import { calls } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import type { PlannedStep } from './plan.js';
import { addTo, type Counts, type Coverage } from './report.js';

/** A call is given up once it was unsupported in this many forms and supported in none. */
const patience = 6;

// A subject may lack a call for one dtype, or for a number and not a tensor, and have it otherwise.
const formOf = ({ record, dtypes, layout }: PlannedStep): string =>
  `${record.id} ${dtypes} ${layout.endsWith('number')}`;

/** Learns what the subjects lack, so that it is no longer sent to them. */
export class Unsupported {
  readonly counts: Counts = {};
  /** The calls still worth generating. */
  records: readonly CallRecord[] = calls;
  /** What the subjects said, without the name of the call. */
  readonly reasons = new Set<string>();
  private readonly forms = new Set<string>();

  note(step: PlannedStep, coverage: Coverage, message: string | undefined): void {
    if (message !== undefined && this.reasons.size < 5) this.reasons.add(message.replace(/^[\w.]+: /, ''));
    const { record } = step;
    addTo(this.counts, record.id);
    this.forms.add(formOf(step));
    if (this.counts[record.id] >= patience && coverage.dtypes[record.id] === undefined) {
      this.records = this.records.filter((other) => other !== record);
    }
  }

  /** The plan up to the first step known to be unsupported. */
  cut(plan: PlannedStep[]): PlannedStep[] {
    if (this.forms.size === 0) return plan;
    const end = plan.findIndex((step) => this.forms.has(formOf(step)) || !this.records.includes(step.record));
    return end === -1 ? plan : plan.slice(0, end);
  }
}
