import { AssertionError } from 'node:assert';
import { randomInt } from 'node:crypto';
import type { Design } from '../api/index.js';
import type { Narrowing } from '../parity/generate/narrowing.js';
import type { UserEntry } from '../parity/ledger/user-ledger.js';
import type { Budget } from '../parity/run/budget.js';
import type { ParityReport } from '../parity/run/report.js';
import { moduleSubject } from '../parity/subjects/module.js';
import type { Subject } from '../parity/subjects/subject.js';
import { describeParity } from '../parity/text/parity.js';
import { runRequest } from './request.js';

/** A subject as the command line names it, or the exports of a design or a part of one, which then run in this process. */
export type SubjectSource = string | Design | object;

export interface ParityOptions extends Budget, Narrowing {
  /** A fresh one by default. A failure names it. */
  readonly seed?: number;
  /** Goes on past the first difference, and groups the failures by cause. */
  readonly keepGoing?: boolean;
  /** False for no ledger, or entries to add to ours, or the path of a file of them. */
  readonly ledger?: false | string | readonly UserEntry[];
  /** How long a subject in another process may take over one step. 5 by default. */
  readonly timeoutSeconds?: number;
  /** Where failing programs are saved. They are not saved without it. */
  readonly failuresFolder?: string;
}

export const freshSeed = (): number => randomInt(1_000_000);

const nameOf = (source: SubjectSource, side: string): string =>
  typeof source === 'string' ? source : `the ${side} design`;

function subjectFrom(source: SubjectSource, side: string): string | Subject {
  const name = nameOf(source, side);
  return typeof source === 'string' ? source : moduleSubject(source, { name });
}

/** Runs generated programs on two subjects, the older one first. */
export async function checkParity(
  first: SubjectSource,
  second: SubjectSource,
  options: ParityOptions = {},
): Promise<ParityReport> {
  return runRequest(subjectFrom(first, 'first'), subjectFrom(second, 'second'), {
    ...options,
    seed: options.seed ?? freshSeed(),
  });
}

/** Rejects with the shrunk program unless parity holds. */
export async function assertParity(
  first: SubjectSource,
  second: SubjectSource,
  options: ParityOptions = {},
): Promise<void> {
  const report = await checkParity(first, second, options);
  if (!report.holds) throw new AssertionError({ message: describeParity(report) });
}

/** Declares a parity check as a test, given the `test` of vitest or Jest. */
export function parityTest(
  test: (name: string, body: () => Promise<void>, timeoutMs: number) => unknown,
  first: SubjectSource,
  second: SubjectSource,
  options: ParityOptions = {},
): void {
  const timeoutMs = ((options.seconds ?? 0) + 600) * 1000;
  test(
    `${nameOf(second, 'second')} does what ${nameOf(first, 'first')} does`,
    () => assertParity(first, second, options),
    timeoutMs,
  );
}
