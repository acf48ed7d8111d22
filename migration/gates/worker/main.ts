// The process in which the gates run a build. Its arguments are the build and the activity file.
import { offer } from '../../../support/remote.js';
import { linesRun } from './coverage.js';
import { time } from './timing.js';

const parity = (): Promise<typeof import('./parity.js')> => import('./parity.js');
type Parity = Awaited<ReturnType<typeof parity>>;

const jobs = {
  time,
  linesRun,
  // Loaded late, so that the harness is no part of a process that is timed.
  parity: async (job: Parameters<Parity['runPart']>[0]) => (await parity()).runPart(job),
};

export type Jobs = typeof jobs;

offer(jobs);
