// Plain data, as `--json` prints it.
import type { Finding } from './step.js';

export const gateNames = ['types', 'probes', 'parity', 'benchmark'] as const;
export type GateName = (typeof gateNames)[number];

export interface Obstacle extends Finding {
  /** The claim or the part of the gate that it breaks. */
  readonly against: string;
  /** Lines to show as they are, such as a failing program. */
  readonly detail?: readonly string[];
  /** For a failure at run time: the edited lines that ran. The first is the obstacle's file and line. */
  readonly suspects?: readonly string[];
}

/** One benchmark case, on the step before and on this one. */
export interface Timing {
  readonly name: string;
  /** Median nanoseconds of processor time for one operation. */
  readonly before: number;
  readonly after: number;
  /** The median ratio of a batch to the one that the step before ran beside it. */
  readonly slowdown: number;
  /** The standard error of `slowdown`: 0.05 is 5%. */
  readonly noise: number;
  /** The gate fails when `slowdown` is above this. */
  readonly limit: number;
}

export interface GateResult {
  readonly gate: GateName;
  /** A gate is not run when it was not asked for, or when an earlier one stands in its way. */
  readonly outcome: 'passed' | 'failed' | 'not run';
  /** What was checked, in one line. */
  readonly summary: string;
  readonly obstacles: readonly Obstacle[];
  /** Checks left out for want of an optional program, each with how to get it. */
  readonly skipped: readonly string[];
  readonly seconds: number;
  readonly timings?: readonly Timing[];
}

export interface ChecklistItem {
  /** Step 0 is the legacy design. */
  readonly step: number;
  readonly title: string;
  readonly why: string;
  /** The ledger entries that this step is the first to get right. */
  readonly resolves: readonly string[];
}

export interface StepReport extends ChecklistItem {
  /** True when some gate ran and none failed. */
  readonly holds: boolean;
  readonly gates: readonly GateResult[];
}

/** The proposal's claims, measured at one step. The counts include the modules adopted from the package. */
export interface Figures {
  readonly step: number;
  /** Lines that hold code, in the step's own files. */
  readonly ownLines: number;
  /** Likewise, in the modules of modern/ and torch/ that it imports, directly or not. */
  readonly adoptedLines: number;
  readonly typeCheckSeconds: number;
  readonly uncheckedCasts: number;
  readonly publicMutableFields: number;
  readonly ledgerEntriesLeft: number;
  /** Nanoseconds for `a[i][j] = x` and for reading `a[i][j]`, through the untyped API. */
  readonly writeNanoseconds: number;
  readonly readNanoseconds: number;
}

export interface Measurements {
  /** Processor, cores and Node version. */
  readonly machine: string;
  readonly figures: readonly Figures[];
}

export interface VerifyReport {
  readonly holds: boolean;
  readonly seed: number;
  readonly seconds: number;
  readonly steps: readonly StepReport[];
  /** From step 0 to the last. Left out when only some steps or gates were asked for, or one failed. */
  readonly measurements?: Measurements;
}

export interface CheckReport {
  readonly folder: string;
  /** True when the gates in `checked` hold. */
  readonly holds: boolean;
  /** The last step whose four gates the copy has passed, in this check or an earlier one. */
  readonly reached: number;
  /** The gates of the step that the code stands at or is on its way to. */
  readonly checked: StepReport;
  /** Once those hold: what the compiler and the structural checks find against the step after it. */
  readonly next?: ChecklistItem & { readonly obstacles: readonly Obstacle[] };
}
