import type { NodeSubject } from '../cases/case.js';
import { caseNamed } from '../cases/index.js';
import type { Assignment, Readiness, Round } from '../contestant.js';
import type { LoopLength } from '../loop.js';
import type { Footprint } from '../results.js';
import { openers } from '../subjects/open.js';
import { type Subject, Unavailable } from '../subjects/subject.js';
import { Trial } from './trial.js';

let trial: Trial;

function warmUp(subject: Subject, { case: name, size, warmUpMs }: Assignment): Readiness {
  const benchCase = caseNamed(name);
  const job = subject.jobs[name];
  subject.exercise?.();
  new Trial(job, benchCase, benchCase.warmUpSize).round({ milliseconds: warmUpMs });

  globalThis.gc?.();
  const before = process.memoryUsage();
  const operands = benchCase.operands(size);
  trial = new Trial(job, benchCase, size, operands);
  let peakBytes = 0;
  const firstMs = trial.round({ milliseconds: 0 }, (result) => {
    // Memory that the process had freed and used again does not raise the peak.
    const least = [...operands, result].reduce((bytes, { lanes }) => bytes + lanes.byteLength, 0);
    const raised = process.resourceUsage().maxRSS * 1024 - before.rss;
    peakBytes = Math.max(least, raised, process.memoryUsage().arrayBuffers - before.arrayBuffers);
  }).meanMs;
  if (firstMs < warmUpMs) trial.round({ milliseconds: warmUpMs - firstMs });
  return { adapter: subject.adapter, peakBytes, firstMs };
}

/** What the runner can ask of a subject's process. */
export const service = {
  async prepare(subject: NodeSubject, assignment: Assignment): Promise<Readiness> {
    try {
      return warmUp(await openers[subject](), assignment);
    } catch (error) {
      if (error instanceof Unavailable) return { unavailable: error.message };
      throw error;
    }
  },
  round: (length: LoopLength): Round => trial.round(length),
  footprints: async (sizes: Footprint['elements']): Promise<Footprint[]> =>
    (await import('./footprints.js')).measureFootprints(sizes),
};
