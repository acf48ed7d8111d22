import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot } from '../support/package-root.js';
import type { Reply, Service } from './worker/protocol.js';

const entry = join(packageRoot, 'dist/bench/worker/main.js');

// Whether glibc returns a freed buffer to the system depends on what lies next to it. If it does, the next call pays
// for thousands of page faults, and the same loop takes several times as long.
const keepFreedMemory = { MALLOC_MMAP_MAX_: '0', MALLOC_TRIM_THRESHOLD_: String(2 ** 31 - 1) };

/** One subject in a process of its own, so that no other's code or garbage shapes its times. */
export class SubjectProcess implements Disposable {
  readonly #child: ChildProcess;
  readonly #ended: Promise<never>;

  constructor(signal?: AbortSignal) {
    this.#child = fork(entry, {
      execArgv: ['--expose-gc'],
      env: { ...process.env, ...keepFreedMemory },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      killSignal: 'SIGKILL',
      signal,
    });
    let lastWords = '';
    this.#child.stderr?.on('data', (chunk) => {
      lastWords = `${lastWords}${chunk}`.slice(-2000);
    });
    this.#ended = new Promise((_, reject) => {
      this.#child.on('error', reject);
      this.#child.on('close', (status, killedBy) =>
        reject(new Error(`its process ended with ${killedBy ?? `status ${status}`}. ${lastWords}`.trim())),
      );
    });
    this.#ended.catch(() => {});
  }

  /** One request at a time. */
  async ask<Name extends keyof Service>(
    name: Name,
    argument: Parameters<Service[Name]>[0],
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    const replied = new Promise<Reply<Awaited<ReturnType<Service[Name]>>>>((resolve) => {
      this.#child.once('message', resolve).send({ name, argument });
    });
    const reply = await Promise.race([replied, this.#ended]);
    if ('error' in reply) throw new Error(reply.error);
    return reply.value;
  }

  [Symbol.dispose](): void {
    if (this.#child.connected) this.#child.disconnect();
  }
}
