import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { packageRoot } from '../support/package-root.js';
import type { Ending, Frame, WorkerSetup } from './frames.js';

const THREAD_START_MS = 60_000;

/** Blocking calls to a Python process. A worker thread does the waiting, since it can still see the process die. */
export class Link {
  readonly #port: MessagePort;
  readonly #signal = new Int32Array(new SharedArrayBuffer(4));
  #ending: Ending | undefined;

  constructor(python: string) {
    const { port1, port2: port } = new MessageChannel();
    this.#port = port1;
    const script = join(packageRoot, 'torch', 'python', 'serve.py');
    const file = join(packageRoot, 'dist', 'torch', 'worker.js');
    if (!existsSync(file)) throw new Error(`${file} is missing. Run \`npm run build\`.`);
    const workerData: WorkerSetup = { python, script, port, signal: this.#signal };
    // The caller's flags, such as --input-type or a loader, are not meant for the worker.
    new Worker(file, { workerData, transferList: [port], execArgv: [] }).unref();
    if (Atomics.wait(this.#signal, 0, 0, THREAD_START_MS) === 'timed-out') this.close('never got its thread');
  }

  get isOpen(): boolean {
    return this.#ending === undefined;
  }

  /** Takes the frame's bytes away from the caller. */
  exchange(frame: Frame): Frame | Ending {
    if (this.#ending) return this.#ending;
    this.#port.postMessage(frame, [frame.bytes.buffer]);
    for (;;) {
      const seen = Atomics.load(this.#signal, 0);
      const message: Frame | Ending | undefined = receiveMessageOnPort(this.#port)?.message;
      if (message === undefined) Atomics.wait(this.#signal, 0, seen);
      else return 'ended' in message ? this.close(message.ended) : message;
    }
  }

  close(ended: string): Ending {
    this.#port.close();
    this.#ending ??= { ended };
    return this.#ending;
  }
}
