import type { SubjectName } from '../cases/case.js';
import { caseNamed } from '../cases/index.js';
import type { Adapter, Footprint } from '../results.js';
import { openers } from '../subjects/open.js';
import { type Subject, Unavailable } from '../subjects/subject.js';
import { checkOutcome } from './check.js';
import { type Round, rehearse, type Trial, timeRound } from './timing.js';

export interface Assignment {
  readonly subject: SubjectName;
  readonly case: string;
  readonly size: number;
  readonly warmUpMs: number;
}

export interface Readiness {
  /** Why the subject cannot run here. */
  readonly unavailable?: string;
  readonly adapter?: Adapter;
  /** How far the operands and the first call raised the process's peak memory. */
  readonly peakBytes?: number;
  /** How long that call took. */
  readonly firstMs?: number;
}

let trial: Trial;

function warmUp(subject: Subject, { case: name, size, warmUpMs }: Assignment): Readiness {
  const { operands, expected, warmUpSize } = caseNamed(name);
  const job = subject.jobs[name];
  subject.exercise?.();
  rehearse({ run: job(operands(warmUpSize), warmUpSize), expected: expected(warmUpSize) }, warmUpMs);

  globalThis.gc?.();
  const before = process.memoryUsage();
  const inputs = operands(size);
  const run = job(inputs, size);
  const start = performance.now();
  const first = run();
  const firstMs = performance.now() - start;
  const raised = process.resourceUsage().maxRSS * 1024 - before.rss;
  const buffers = process.memoryUsage().arrayBuffers - before.arrayBuffers;
  trial = { run, expected: expected(size) };
  checkOutcome(first, trial.expected);
  if (firstMs < warmUpMs) timeRound(trial, warmUpMs - firstMs);
  // Memory that the process had freed and used again does not raise the peak.
  const least = [...inputs, trial.expected].reduce((bytes, { lanes }) => bytes + lanes.byteLength, 0);
  return { adapter: subject.adapter, peakBytes: Math.max(raised, buffers, least), firstMs };
}

/** What the runner can ask of a subject's process. */
export const service = {
  async prepare(assignment: Assignment): Promise<Readiness> {
    try {
      return warmUp(await openers[assignment.subject](), assignment);
    } catch (error) {
      if (error instanceof Unavailable) return { unavailable: error.message };
      throw error;
    }
  },
  round: async (milliseconds: number): Promise<Round> => timeRound(trial, milliseconds),
  footprints: async (sizes: Footprint['elements']): Promise<Footprint[]> =>
    (await import('./footprints.js')).measureFootprints(sizes),
};
