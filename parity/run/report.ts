import type { Difference } from '../compare/difference.js';
import type { Class } from '../ledger/accepted.js';
import type { RecordedStep } from '../program/types.js';

export type Counts = Record<string, number>;

/** One cause of failure, with its smallest program. */
export interface Failure {
  /** Set where differences are sorted, as they are between two builds. */
  readonly class?: Class;
  /** Where such a group was met. The dtypes are as in `Int32,Uint16`. */
  readonly seen?: {
    readonly calls: string[];
    readonly dtypes: string[];
    readonly details: string[];
    /** The faults of the older build on the group's steps. */
    readonly mends: string[];
  };
  /** The title under which it is folded together with others, if there are many. */
  readonly topic?: string;
  /** The groups that were folded into this one. Its own program is the first one's. */
  readonly parts?: readonly Failure[];
  /** It has just been written to a ledger. */
  readonly accepted?: boolean;
  /** Failures that share this are reported as one. */
  readonly group: string;
  /** As in `Tensor.Mod of Int32 and Uint16: value`. */
  readonly cause: string;
  /** The other causes in the group. */
  readonly alike: string[];
  /** The subject that the reference model agrees with, if with either. */
  readonly referenceAgreesWith?: string;
  /** The subject that fails the saved program. */
  readonly wrongSide?: string;
  /** The program passed when it was run again. */
  readonly passesAlone?: boolean;
  readonly call: string;
  readonly dtypes: readonly string[];
  /** Whose answers are the difference's left and right side. */
  readonly sides: readonly [string, string];
  readonly difference: Difference;
  /** The last step is the one that fails. */
  readonly steps: readonly RecordedStep[];
  readonly code: readonly string[];
  readonly shrunkFrom: number;
  readonly seed: number;
  readonly foundAfterSeconds: number;
  /** How many programs failed this way. */
  occurrences: number;
  /** Where the program was saved. */
  readonly file?: string;
  /** Where it was saved as Python, if a side is Cytnx. */
  readonly pythonFile?: string;
}

export interface StepCounts {
  /** Both subjects ran the step and agreed. */
  compared: number;
  /** The compared steps that both refused. */
  refused: number;
  /** By ledger entry: one subject did as legacy does, and the other gave the right answer. */
  excused: Counts;
  /** Steps after an excused one, on which that subject went on giving the right answer. */
  heldToRight: number;
  differing: number;
  /** By reason. */
  skipped: Counts;
}

/** The steps that were compared or excused, by call. */
export interface Coverage {
  /** Keyed by dtype or pair, as in `Int32,Uint16`. */
  dtypes: Record<string, Counts>;
  /** Keyed by the layouts of target and operand, as in `permuted, number`. */
  layouts: Record<string, Counts>;
}

export interface ParityReport {
  readonly first: string;
  readonly second: string;
  readonly notes: readonly string[];
  readonly seed: number;
  /** What else the shards of one run have in common, in words. */
  readonly settings: string;
  /** As in `1/4`. */
  readonly shards: readonly string[];
  /** True when both carried out a step, none failed and the run was not interrupted. */
  readonly holds: boolean;
  readonly interrupted: boolean;
  readonly seconds: number;
  readonly programs: number;
  readonly sweep: { readonly done: number; readonly cells: number };
  /** The cells with large operands, and the most elements and axes in a step that was checked. Older reports lack it. */
  readonly large?: {
    readonly done: number;
    readonly cells: number;
    readonly elements: number;
    readonly rank: number;
  };
  readonly steps: StepCounts;
  /** By call: how often a subject answered that it lacks it. */
  readonly unsupported: Counts;
  readonly coverage: Coverage;
  readonly failures: readonly Failure[];
  /** The differences that do not fail the run. Present whenever differences are sorted. */
  readonly tolerated?: readonly Failure[];
}

export const total = (counts: Readonly<Counts>): number =>
  Object.values(counts).reduce((sum, count) => sum + count, 0);

export function addTo(counts: Counts, key: string, amount = 1): void {
  if (amount > 0) counts[key] = (Object.hasOwn(counts, key) ? counts[key] : 0) + amount;
}

export const checkedSteps = ({ compared, excused, heldToRight }: StepCounts): number =>
  compared + total(excused) + heldToRight;

/** Two broken builds can refuse everything alike, which shows nothing. */
export const anyCarriedOut = ({ compared, refused }: StepCounts): boolean => compared > refused;
