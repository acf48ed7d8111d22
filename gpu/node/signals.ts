import type { MessagePort } from 'node:worker_threads';
import type { DeviceFacts, Failure } from '../runtime/protocol.js';

/** The slots of the shared array on which the caller blocks. */
export const Signal = {
  /** Counts the messages that the worker has posted. */
  replies: 0,
  /** Counts up for as long as the worker lives. */
  heartbeat: 1,
} as const;

export const HEARTBEAT_MS = 1000;

export interface WorkerSetup {
  readonly port: MessagePort;
  readonly signals: Int32Array;
  /** The value of TENSORSHIFT_GPU. */
  readonly choice: string;
}

/** The worker's first message. */
export type Greeting = DeviceFacts | Failure;
