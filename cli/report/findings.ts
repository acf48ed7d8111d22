import type { BenchReport } from '../../bench/results.js';
import type { ChecklistItem, VerifyReport } from '../../migration/report.js';
import type { AcceptedEntry } from '../../parity/ledger/accepted.js';
import type { LedgerEntry } from '../../parity/ledger/entry.js';
import type { ReplayReport } from '../../parity/run/replay.js';
import type { ParityReport } from '../../parity/run/report.js';
import type { Check } from './checks.js';

/** All that one command ran. A page is made from this alone, so no older result can reach it. */
export interface Findings {
  /** What the verdict rests on. */
  readonly checks: readonly Check[];
  readonly replays?: readonly ReplayReport[];
  readonly parities?: readonly ParityReport[];
  /** The ledger that those runs used. It is empty where they excused nothing. */
  readonly ledger?: readonly LedgerEntry[];
  /** What `--accept` had written into that ledger. */
  readonly accepted?: readonly AcceptedEntry[];
  readonly bench?: BenchReport;
  readonly verify?: VerifyReport;
  /** All the steps, whether or not their gates ran. */
  readonly checklist?: readonly ChecklistItem[];
}

export interface Origin {
  readonly command: string;
  readonly time: Date;
}
