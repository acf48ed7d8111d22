// The process behind one of `--jobs`.
import { UsageError } from '../support/usage-error.js';
import type { Job, JobMessage } from './jobs.js';
import { runRequest } from './request.js';

const controller = new AbortController();
const send = (message: JobMessage): void => void (process.connected && process.send?.(message));
const finish = (message: JobMessage): void => void process.send?.(message, () => process.exit());

process.on('SIGINT', () => controller.abort());
process.on('disconnect', () => process.exit(2));
process.on('message', (message: Job | 'stop') => {
  if (message === 'stop') return controller.abort();
  runRequest(message.first, message.second, message.request, {
    signal: controller.signal,
    onProgress: (progress) => send({ progress }),
  }).then(
    (report) => finish({ report }),
    (error: Error) => finish({ error: error instanceof UsageError ? error.message : String(error.stack) }),
  );
});
