import { UsageError } from '../../support/usage-error.js';
import type { Observation, Step } from '../program/types.js';

/** The subject's process does not start, or not again, or its device is gone. */
export class SubjectLost extends UsageError {}

/** Thrown by an adapter that catches its subject in a slip, which must not pass for a refusal. */
export class SubjectFault extends Error {}

/** Thrown by an adapter whose subject lacks a call. */
export class Unsupported extends Error {
  override readonly name = 'UnsupportedError';
}

export interface Trace {
  /** One for each step, or fewer if the subject failed on the way. */
  readonly observations: readonly Observation[];
  /** Allocations still held once the program's variables were dropped. */
  readonly leaked?: number;
}

/** Something that runs programs. */
export interface Subject {
  readonly name: string;
  /** What a reader of the verdict should know, such as the GPU adapter that ran. */
  readonly note?: string;
  /**
   * The ledger entries on which it must give the right answer. On the others it is known to be like
   * legacy. Left out where that is not known.
   */
  readonly resolves?: 'all' | readonly string[];
  /**
   * Runs the steps from a fresh state. It may be called again before the trace has come. A subject may try a
   * quicker way first, with less isolation, if `isRight` is there to vouch for the answer.
   */
  run(steps: readonly Step[], isRight?: (trace: Trace) => boolean): Promise<Trace>;
  close(): Promise<void>;
}

/** The variables of one program, run a step at a time. */
export interface Session {
  step(step: Step): Observation;
  /** Drops the variables, and counts the allocations that outlive them. */
  end(): number;
}

/** A subject in this process. */
export interface LocalSubject extends Subject {
  begin(): Session;
}

export function localSubject(
  about: Pick<Subject, 'name' | 'note' | 'resolves'>,
  begin: () => Session,
): LocalSubject {
  return {
    ...about,
    begin,
    async run(steps) {
      const session = begin();
      const observations = steps.map((step) => session.step(step));
      return { observations, leaked: session.end() };
    },
    async close() {},
  };
}

export const resolves = (subject: Subject, entry: string): boolean =>
  subject.resolves === 'all' || (subject.resolves?.includes(entry) ?? false);

export const keeps = (subject: Subject, entry: string): boolean =>
  subject.resolves !== undefined && !resolves(subject, entry);
