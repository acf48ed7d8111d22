import { Remote } from '../support/remote.js';
import type { service } from './worker/service.js';

export type SubjectProcess = Remote<typeof service>;

const keepFreedMemory = { MALLOC_MMAP_MAX_: '0', MALLOC_TRIM_THRESHOLD_: String(2 ** 31 - 1) };

/** One subject in a process of its own, so that no other's code or garbage shapes its times. */
export const startNodeSubject = (signal?: AbortSignal): SubjectProcess =>
  Remote.node('bench/worker/main.js', [], {
    execArgv: ['--expose-gc'],
    env: { ...process.env, ...keepFreedMemory },
    killSignal: 'SIGKILL',
    signal,
  });
