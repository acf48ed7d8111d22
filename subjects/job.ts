// The process behind one of `--jobs`.
import { offer, sendNews } from '../support/remote.js';
import { type ParityRequest, runRequest } from './request.js';

export interface Job {
  readonly first: string;
  readonly second: string;
  readonly request: ParityRequest;
}

const controller = new AbortController();

const service = {
  run: ({ first, second, request }: Job) =>
    runRequest(first, second, request, { signal: controller.signal, onProgress: sendNews }),
  stop: () => controller.abort(),
};

export type JobService = typeof service;

offer(service);
process.on('SIGINT', service.stop);
