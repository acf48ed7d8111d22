import type { Observation, Step } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';

import type { AcceptedEntry } from './accepted.js';

/** A step about to run, as the reference sees it. */
export interface Situation {
  readonly step: Step;
  readonly target: ModelVariable | undefined;
  /** The first argument that is a variable or a typed number. */
  readonly operand: ModelVariable | undefined;
  readonly args: readonly unknown[];
  readonly variables: ReadonlyMap<string, ModelVariable>;
  /** Why the right answer is a refusal, if it is one. */
  readonly refusal?: string;
}

/** One place where legacy is knowingly left. Its right answer is the reference's, unless it has its own. */
export interface LedgerEntry {
  readonly id: string;
  /** The rule of the modern design that it falls under. */
  readonly rule: string;
  readonly reason: string;
  /** As in `Tensor.Add`. */
  readonly calls: readonly string[];
  /** The entry is about steps that should be refused. Otherwise it is about those that should not. */
  readonly refused?: boolean;
  applies(situation: Situation): boolean;
  /** A program on whose last step legacy is wrong. */
  readonly witness: readonly Step[];
  /** The first subject may do anything here, as the C++ does where it is undefined. */
  readonly anyOldAnswer?: boolean;
  /** It changes which variables share memory, and so may show only at a later step. */
  readonly lingers?: boolean;
  right?(situation: Situation): Observation;
}

export class Ledger {
  private readonly byCall = new Map<string, LedgerEntry[]>();

  constructor(
    readonly entries: readonly LedgerEntry[],
    readonly accepted: readonly AcceptedEntry[] = [],
  ) {
    for (const entry of entries) {
      for (const call of entry.calls) this.byCall.set(call, [...(this.byCall.get(call) ?? []), entry]);
    }
  }

  naming(call: string): readonly LedgerEntry[] {
    return this.byCall.get(call) ?? [];
  }

  applying(call: string, situation: Situation): LedgerEntry[] {
    const refused = situation.refusal !== undefined;
    return this.naming(call).filter(
      (entry) => Boolean(entry.refused) === refused && entry.applies(situation),
    );
  }
}
