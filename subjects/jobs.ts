import { mergeReports } from '../parity/run/merge.js';
import type { Progress } from '../parity/run/parity.js';
import type { ParityReport } from '../parity/run/report.js';
import type { Hooks } from '../parity/run/request.js';
import { Remote, RemoteError } from '../support/remote.js';
import { UsageError } from '../support/usage-error.js';
import type { Job, JobService } from './job.js';
import { keepsGoing, runRequest } from './request.js';

async function runJob(
  job: Job,
  stop: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<ParityReport> {
  // Killing a job would leave the processes of its subjects behind.
  using remote = Remote.node<JobService, Progress>('subjects/job.js', [], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    endsItself: true,
    onNews: onProgress,
  });
  stop.addEventListener('abort', () => remote.ask('stop').catch(() => {}));
  return await remote.ask('run', job).catch((error: unknown) => {
    if (!(error instanceof RemoteError)) throw error;
    throw new UsageError(
      error.isUsageError ? error.message : `A job gave no report. ${error.trace || error.message}`,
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
    if (report.failures.length > 0 && !keepsGoing([first, second], request)) stop.abort();
    return report;
  });
  const reports = await Promise.all(parts).finally(() => stop.abort());
  return {
    ...mergeReports(reports),
    shards: [`${index}/${count}`],
    interrupted: hooks.signal?.aborted === true,
  };
}
