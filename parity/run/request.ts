import { UsageError } from '../../support/usage-error.js';
import { Ledger } from '../ledger/entry.js';
import { ledgerEntries, ourLedger } from '../ledger/index.js';
import { type UserEntry, userLedger } from '../ledger/user-ledger.js';
import { legacySubject } from '../subjects/legacy.js';
import type { Subject } from '../subjects/subject.js';
import { type RunOptions, runParity } from './parity.js';
import type { ParityReport } from './report.js';
import { witnessComplaint } from './witnesses.js';

export type Hooks = Pick<RunOptions, 'signal' | 'onProgress'>;

export interface RunRequest extends Omit<RunOptions, 'ledger' | keyof Hooks> {
  /** False for no ledger, or entries to add to ours, or the path of a file of them. */
  readonly ledger?: false | string | readonly UserEntry[];
}

/** The user's entries, then ours. */
export async function ledgerOf(given: RunRequest['ledger']): Promise<Ledger> {
  if (!given) return given === false ? new Ledger([]) : ourLedger;
  const { entries, accepted } = await userLedger(given);
  return new Ledger([...entries, ...ledgerEntries], accepted);
}

/** Checks the witnesses of the user's ledger entries, and runs two open subjects against each other. */
export async function runBetween(
  first: Subject,
  second: Subject,
  request: RunRequest,
  hooks: Hooks = {},
): Promise<ParityReport> {
  const ledger = await ledgerOf(request.ledger);
  const added = ledger.entries.filter((entry) => !ledgerEntries.includes(entry));
  const pair = { first, second, legacy: await legacySubject() };
  for (const id of new Set(added.map((entry) => entry.id))) {
    const complaint = await witnessComplaint(pair, added, id);
    if (complaint !== undefined) throw new UsageError(`Ledger entry ${id}: ${complaint}.`);
  }
  return runParity(pair, { ...request, ...hooks, ledger });
}
