// Browsers load this file too, so it asks for Node's modules when it runs and does not import them.
import { GpuUnavailableError } from '../runtime/errors.js';
import type { Batch, Failure, Link, Reply } from '../runtime/protocol.js';
import { type Greeting, HEARTBEAT_MS, Signal, type WorkerSetup } from './signals.js';

/** A driver may block the worker while it compiles or computes, so only a long silence means death. */
const MISSED_HEARTBEATS = 120;

export function runsInNode(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function';
}

/** A worker cannot run TypeScript, so a caller that runs from the sources starts the built one. */
function workerUrl(): URL {
  const here = import.meta.url;
  const url = new URL(here.endsWith('.ts') ? '../../dist/gpu/node/worker.js' : './worker.js', here);
  if (process.getBuiltinModule('node:fs').existsSync(url)) return url;
  throw new GpuUnavailableError(
    `WebGPU: ${url} is missing. Run \`npm run build\`, and leave gpu/ out of any bundle.`,
  );
}

/** Starts Dawn in a worker thread, whose promises can settle while the caller blocks. */
export function openWorkerLink(url: URL = workerUrl(), patience: number = MISSED_HEARTBEATS): Link {
  const { MessageChannel, Worker, receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
  const { port1: port, port2 } = new MessageChannel();
  const signals = new Int32Array(new SharedArrayBuffer(8));
  const workerData: WorkerSetup = { port: port2, signals, choice: process.env.TENSORSHIFT_GPU || 'auto' };
  // The caller's flags, such as --input-type or a loader, are not meant for the worker.
  const worker = new Worker(url, { workerData, transferList: [port2], execArgv: [] });
  worker.unref();
  let death: Failure | undefined;
  const die = (message: string): Failure => {
    death ??= { failure: 'lost', message };
    return death;
  };
  worker.on('error', (error) => die(error.message));
  worker.on('exit', () => die('its thread ended'));

  function receive<Message>(): Message | Failure {
    for (let missed = 0; missed < patience; ) {
      const [replies, heartbeat] = [
        Atomics.load(signals, Signal.replies),
        Atomics.load(signals, Signal.heartbeat),
      ];
      const received = receiveMessageOnPort(port);
      if (received) return received.message;
      const woken = Atomics.wait(signals, Signal.replies, replies, HEARTBEAT_MS) !== 'timed-out';
      missed = woken || Atomics.load(signals, Signal.heartbeat) !== heartbeat ? 0 : missed + 1;
    }
    return die('its thread stopped answering');
  }

  const greeting = receive<Greeting>();
  if ('failure' in greeting) {
    port.close();
    throw new GpuUnavailableError(
      `WebGPU: no adapter could be opened: ${greeting.message.replace(/\.$/, '')}.`,
    );
  }

  function run(batch: Batch): Reply {
    if (death) return death;
    port.postMessage(batch, [batch.data]);
    const reply = receive<Reply>();
    if ('failure' in reply && reply.failure === 'lost') {
      die(reply.message);
      port.close();
    }
    return reply;
  }
  return { ...greeting, blocking: true, run };
}
