import { fork } from 'node:child_process';
import { join } from 'node:path';
import { mergeReports } from '../parity/run/merge.js';
import type { Progress } from '../parity/run/parity.js';
import type { ParityReport } from '../parity/run/report.js';
import type { Hooks } from '../parity/run/request.js';
import { packageRoot } from '../support/package-root.js';
import { UsageError } from '../support/usage-error.js';
import { type ParityRequest, runRequest } from './request.js';

export interface Job {
  readonly first: string;
  readonly second: string;
  readonly request: ParityRequest;
}

export type JobMessage =
  { readonly progress: Progress } | { readonly report: ParityReport } | { readonly error: string };

function runJob(
  job: Job,
  stop: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<ParityReport> {
  const child = fork(join(packageRoot, 'dist', 'subjects', 'job.js'));
  const askToStop = (): void => void (child.connected && child.send('stop'));
  stop.addEventListener('abort', askToStop);
  child.send(job);
  return new Promise((resolve, reject) => {
    child.on('message', (message: JobMessage) => {
      if ('progress' in message) onProgress(message.progress);
      else if ('report' in message) resolve(message.report);
      else reject(new UsageError(message.error));
    });
    child.on('error', reject);
    child.on('close', (status, signal) =>
      reject(new UsageError(`A job ended without a report (${signal ?? `status ${status}`}).`)),
    );
  });
}

/** Splits the run's shard further, over this many processes. */
export async function runInJobs(
  { first, second, request }: Job,
  jobs: number,
  hooks: Hooks,
): Promise<ParityReport> {
  if (jobs === 1) return runRequest(first, second, request, hooks);
  const { index, count } = request.shard ?? { index: 1, count: 1 };
  const stop = new AbortController();
  hooks.signal?.addEventListener('abort', () => stop.abort());
  const latest: Progress[] = Array.from({ length: jobs }, () => ({ done: 0, steps: 0, failures: 0 }));
  const sum = (key: keyof Progress): number => latest.reduce((all, progress) => all + progress[key], 0);
  const parts = latest.map(async (_, job) => {
    const shard = { index: index + job * count, count: count * jobs };
    const report = await runJob(
      { first, second, request: { ...request, shard } },
      stop.signal,
      (progress) => {
        latest[job] = progress;
        hooks.onProgress?.({ done: sum('done') / jobs, steps: sum('steps'), failures: sum('failures') });
      },
    );
    if (report.failures.length > 0 && !request.keepGoing) stop.abort();
    return report;
  });
  const reports = await Promise.all(parts).finally(() => stop.abort());
  return {
    ...mergeReports(reports),
    shards: [`${index}/${count}`],
    interrupted: hooks.signal?.aborted === true,
  };
}
