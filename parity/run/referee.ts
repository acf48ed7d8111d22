import type { PlannedStep } from '../ledger/plan.js';
import type { Observation, Step } from '../program/types.js';
import type { ParityReport } from './report.js';

/** What became of one step. `held`: it follows an excused step, and the right answer was given. */
export type Fate =
  | { readonly is: 'compared' | 'held' | 'differing' }
  | { readonly is: 'refused'; readonly message?: string }
  | { readonly is: 'excused' | 'skipped'; readonly why: string };

export const agreedOn = ({ error, message }: Observation): Fate =>
  error ? { is: 'refused', message } : { is: 'compared' };

/** One program, run on both subjects. */
export interface Hearing {
  /** One for each step. */
  readonly fates: readonly Fate[];
  /** The step that a subject lacks, and what it said of it. */
  readonly lacks?: { readonly index: number; readonly message?: string };
  /** The steps that a difference kept from being judged, to be run again without it. */
  readonly again?: readonly Step[];
  /** The call on which a subject hung. */
  readonly hangs?: string;
  /** Adds what was found to the failures. */
  book(seconds: number): Promise<void>;
}

/** Judges programs, and keeps the failures of a run. */
export interface Referee {
  /** May be called again before the hearing has come. */
  hear(plan: readonly PlannedStep[]): Promise<Hearing>;
  /** Programs to run before the generated ones. */
  opening?(withSweep: boolean): (readonly PlannedStep[])[];
  /** Books what was put off until the last program had been heard. */
  finish?(): Promise<void>;
  /** How many causes have failed the run so far. */
  readonly failed: number;
  findings(): Pick<ParityReport, 'failures' | 'tolerated'>;
  readonly notes?: readonly string[];
}
