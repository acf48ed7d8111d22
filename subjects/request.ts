import { matrixRoutines } from '../lapack/index.js';
import { isCytnx } from '../parity/cytnx/subject.js';
import type { ParityReport } from '../parity/run/report.js';
import { type Hooks, type RunRequest, runBetween } from '../parity/run/request.js';
import type { Subject } from '../parity/subjects/subject.js';
import { type OpenOptions, openSubject } from './open.js';

/** A run described in plain data, so that it can be handed to another process. */
export interface ParityRequest extends RunRequest, OpenOptions {}

/** Between two builds of Cytnx, the first difference is seldom the one that matters. */
export const keepsGoing = (subjects: readonly (string | Subject)[], { keepGoing }: ParityRequest): boolean =>
  keepGoing ?? subjects.every((given) => isCytnx(typeof given === 'string' ? given : given.name));

/** Only our linear algebra, which runs over any design, uses them. */
function routinesNote(subjects: readonly Subject[]): string[] {
  const areOutside = subjects.every(({ name }) => isCytnx(name) || /^exec:/i.test(name));
  return areOutside ? [] : [`Matrix routines: ${matrixRoutines().name}`];
}

/** Opens the subjects that are given by name, runs them against each other, and closes them again. */
export async function runRequest(
  first: string | Subject,
  second: string | Subject,
  request: ParityRequest,
  hooks: Hooks = {},
): Promise<ParityReport> {
  const opened: Subject[] = [];
  async function open(given: string | Subject): Promise<Subject> {
    if (typeof given !== 'string') return given;
    opened.push(await openSubject(given, { ...request, signal: hooks.signal }));
    return opened[opened.length - 1];
  }
  try {
    const keepGoing = keepsGoing([first, second], request);
    const pair = [await open(first), await open(second)] as const;
    // Before the run, so that a bad TENSORSHIFT_LAPACK is not taken for a refusal of a call.
    const routines = routinesNote(pair);
    const report = await runBetween(...pair, { ...request, keepGoing }, hooks);
    return { ...report, notes: [...report.notes, ...routines] };
  } finally {
    await Promise.all(opened.map((subject) => subject.close()));
  }
}
