import { messageOf } from '../support/message-of.js';
import { cytnx, findPython, numpy } from '../support/python.js';
import { UsageError } from '../support/usage-error.js';
import { isPython, kindOf, type NodeSubject, type SubjectName, subjectNames } from './cases/case.js';
import { choose } from './cases/index.js';
import type { Contestant } from './contestant.js';
import { pythonContestant } from './python/start.js';
import type { Skipped } from './results.js';
import { nodeContestant } from './worker/start.js';

/** A subject as the user named it. Two builds of Cytnx are two entrants of one kind. */
export interface Entrant {
  readonly subject: string;
  readonly kind: SubjectName;
  start(signal?: AbortSignal): Contestant;
}

export const nodeEntrant = (kind: NodeSubject): Entrant => ({
  subject: kind,
  kind,
  start: (signal) => nodeContestant(kind, signal),
});

export const kindNamed = (typed: string): SubjectName =>
  choose('subject', isPython(kindOf(typed)) ? kindOf(typed) : typed, subjectNames);

/** A library that is not installed is skipped. An interpreter that the name gives must have it. */
export function entrantNamed(typed: string): Entrant | Skipped {
  const kind = kindNamed(typed);
  if (!isPython(kind)) return nodeEntrant(kind);
  const [, named] = /:(.*)/s.exec(typed) ?? [];
  if (named === '')
    throw new UsageError(`bench: ${typed} needs an interpreter, as in ${kind}:.venv/bin/python.`);
  try {
    const python = findPython({ numpy, cytnx }[kind], named);
    return { subject: typed, kind, start: (signal) => pythonContestant(kind, python, signal) };
  } catch (error) {
    if (named !== undefined || !(error instanceof UsageError)) throw error;
    return { subject: typed, reason: messageOf(error) };
  }
}
