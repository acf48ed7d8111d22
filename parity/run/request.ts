import { UsageError } from '../../support/usage-error.js';
import { Ledger, type LedgerEntry } from '../ledger/entry.js';
import { ledgerEntries } from '../ledger/index.js';
import { type UserEntry, userLedger } from '../ledger/user-ledger.js';
import { type OpenOptions, openLocalSubject, openSubject } from '../subjects/open.js';
import type { Subject } from '../subjects/subject.js';
import { type RunOptions, runParity } from './parity.js';
import type { ParityReport } from './report.js';
import { witnessComplaint } from './witnesses.js';

export type Hooks = Pick<RunOptions, 'signal' | 'onProgress'>;

/** A run described in plain data, so that it can be handed to another process. */
export interface ParityRequest extends Omit<RunOptions, 'ledger' | keyof Hooks>, OpenOptions {
  /** False for no ledger, or entries to add to ours, or the path of a file of them. */
  readonly ledger?: false | string | readonly UserEntry[];
}

/** The user's entries, then ours. */
export async function entriesOf(ledger: ParityRequest['ledger']): Promise<LedgerEntry[]> {
  return ledger === false ? [] : [...(ledger ? await userLedger(ledger) : []), ...ledgerEntries];
}

/** Opens the subjects that are given by name, runs them against each other, and closes them again. */
export async function runRequest(
  first: string | Subject,
  second: string | Subject,
  request: ParityRequest,
  hooks: Hooks = {},
): Promise<ParityReport> {
  const ledger = new Ledger(await entriesOf(request.ledger));
  const added = ledger.entries.filter((entry) => !ledgerEntries.includes(entry));
  const opened: Subject[] = [];
  const close = (): Promise<unknown> => Promise.all(opened.map((subject) => subject.close()));
  async function open(given: string | Subject): Promise<Subject> {
    if (typeof given !== 'string') return given;
    opened.push(await openSubject(given, { ...request, signal: hooks.signal }));
    return opened[opened.length - 1];
  }
  try {
    const pair = {
      first: await open(first),
      second: await open(second),
      legacy: await openLocalSubject('legacy'),
    };
    for (const id of new Set(added.map((entry) => entry.id))) {
      const complaint = await witnessComplaint(pair, added, id);
      if (complaint !== undefined) throw new UsageError(`Ledger entry ${id}: ${complaint}.`);
    }
    return await runParity(pair, { ...request, ...hooks, ledger });
  } finally {
    await close();
  }
}
