import { Ledger } from '../ledger/entry.js';
import { ledgerEntries } from '../ledger/index.js';
import { type OpenOptions, openLocalSubject, openSubject } from '../subjects/open.js';
import type { Subject } from '../subjects/subject.js';
import { type RunOptions, runParity } from './parity.js';
import type { ParityReport } from './report.js';

export type Hooks = Pick<RunOptions, 'signal' | 'onProgress'>;

/** A run described in plain data, so that it can be handed to another process. */
export interface ParityRequest extends Omit<RunOptions, 'ledger' | keyof Hooks>, OpenOptions {
  /** False for no ledger, or the path of a file with entries to add to ours. */
  readonly ledger?: string | boolean;
}

async function ledgerFor({ ledger }: ParityRequest): Promise<Ledger> {
  return new Ledger(ledger === false ? [] : ledgerEntries);
}

/** Opens the subjects that are given by name, runs them against each other, and closes them again. */
export async function runRequest(
  first: string | Subject,
  second: string | Subject,
  request: ParityRequest,
  hooks: Hooks = {},
): Promise<ParityReport> {
  const ledger = await ledgerFor(request);
  const opened: Subject[] = [];
  const close = (): Promise<unknown> => Promise.all(opened.map((subject) => subject.close()));
  async function open(given: string | Subject): Promise<Subject> {
    if (typeof given !== 'string') return given;
    opened.push(await openSubject(given, request));
    return opened[opened.length - 1];
  }
  hooks.signal?.addEventListener('abort', close);
  try {
    const pair = {
      first: await open(first),
      second: await open(second),
      legacy: await openLocalSubject('legacy'),
    };
    return await runParity(pair, { ...request, ...hooks, ledger });
  } finally {
    hooks.signal?.removeEventListener('abort', close);
    await close();
  }
}
