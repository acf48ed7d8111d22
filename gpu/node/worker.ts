// The thread that owns the device. The caller is blocked, so every path must end in an answer.
import { workerData } from 'node:worker_threads';
import { messageOf } from '../runtime/errors.js';
import { Executor } from '../runtime/executor.js';
import type { Batch, Reply } from '../runtime/protocol.js';
import { findAdapter } from './find-adapter.js';
import { type Greeting, HEARTBEAT_MS, Signal, type WorkerSetup } from './signals.js';

const { port, signals, choice }: WorkerSetup = workerData;

function answer(message: Greeting | Reply): void {
  port.postMessage(message, 'bytes' in message ? [message.bytes] : []);
  Atomics.add(signals, Signal.replies, 1);
  Atomics.notify(signals, Signal.replies);
}

function fail(error: unknown): void {
  answer({ failure: 'lost', message: messageOf(error) });
}

const heartbeat = setInterval(() => Atomics.add(signals, Signal.heartbeat, 1), HEARTBEAT_MS);
port.on('close', () => clearInterval(heartbeat));
process.on('uncaughtException', fail);

try {
  const executor = await Executor.open(await findAdapter(choice));
  port.on('message', (batch: Batch) => executor.run(batch).then(answer));
  answer(executor.facts);
} catch (error) {
  fail(error);
  port.close();
}
