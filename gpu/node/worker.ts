// The thread that owns the device. The caller is blocked, so every path must end in an answer.
import { workerData } from 'node:worker_threads';
import { messageOf } from '../../support/message-of.js';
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

const NAP = new Int32Array(new SharedArrayBuffer(4));

/** Dawn polls for results without pause, on a core that a software adapter needs. Naps between polls free it. */
async function serve(executor: Executor, batch: Batch): Promise<void> {
  let done = false;
  const start = performance.now();
  const nap = (): void => {
    if (done) return;
    Atomics.wait(NAP, 0, 0, Math.min(0.02 + (performance.now() - start) / 20, 5));
    setImmediate(nap);
  };
  setImmediate(nap);
  answer(await executor.run(batch));
  done = true;
}

try {
  const executor = await Executor.open(await findAdapter(choice));
  port.on('message', (batch: Batch) => serve(executor, batch));
  answer(executor.facts);
} catch (error) {
  fail(error);
  port.close();
}
