import { Remote } from '../../support/remote.js';
import type { NodeSubject } from '../cases/case.js';
import { type Contestant, oneThread } from '../contestant.js';
import type { service } from './service.js';

export const startWorker = (signal?: AbortSignal, settings: NodeJS.ProcessEnv = {}): Remote<typeof service> =>
  Remote.node('bench/worker/main.js', [], {
    // Only to measure memory. Nothing is collected by hand once the warm-up at full size has begun.
    execArgv: ['--expose-gc'],
    env: { ...process.env, ...oneThread, ...settings },
    killSignal: 'SIGKILL',
    signal,
  });

export function nodeContestant(subject: NodeSubject, signal?: AbortSignal): Contestant {
  const worker = startWorker(signal, subject === 'modern-no-lapack' ? { TENSORSHIFT_LAPACK: 'none' } : {});
  return {
    prepare: (assignment) => worker.ask('prepare', subject, assignment),
    round: (length) => worker.ask('round', length),
    [Symbol.dispose]: () => worker[Symbol.dispose](),
  };
}
