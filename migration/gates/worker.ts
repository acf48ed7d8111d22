import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toCode } from '../../parity/calls/to-code.js';
import { type Answer, Remote, RemoteError } from '../../support/remote.js';
import { scratchFolder } from '../../support/scratch.js';
import type { Obstacle } from '../report.js';
import { thrownIn } from './thrown.js';
import type { Announcement } from './worker/build.js';
import type { Jobs } from './worker/main.js';

/** The code under test threw, crashed or hung. */
export class WorkerFailure extends Error {
  constructor(readonly obstacle: Omit<Obstacle, 'against'>) {
    super(obstacle.message);
  }
}

function describe(activity: Announcement): string[] {
  if ('program' in activity) return [`in a ${activity.program}`];
  return 'workload' in activity ? [`in the benchmark case ${activity.workload}`] : toCode(activity.steps);
}

/** How long a job may take to begin: loading the build and the harness is no hang. */
const startSeconds = 120;

/** A process that has loaded one build. Users' code never runs in ours. */
export class Worker implements Disposable {
  private readonly remote: Remote<Jobs>;
  /** The worker writes here what it is about to run: its sign of life, and its last words. */
  private readonly activityFile = join(scratchFolder(), 'activity');

  constructor(
    build: string,
    private readonly patienceSeconds = 60,
    nodeFlags: readonly string[] = [],
  ) {
    this.remote = Remote.node('migration/gates/worker/main.js', [build, this.activityFile], {
      execArgv: [...nodeFlags, '--enable-source-maps'],
    });
  }

  /** One job at a time. */
  async ask<Name extends keyof Jobs>(
    name: Name,
    ...args: Parameters<Jobs[Name]>
  ): Promise<Answer<Jobs[Name]>> {
    writeFileSync(this.activityFile, '');
    let [seen, silentSeconds] = ['', 0];
    let hungAfter: number | undefined;
    const watch = setInterval(() => {
      const now = this.activity();
      silentSeconds = now === seen ? silentSeconds + 1 : 0;
      seen = now;
      const limit = now === '' ? Math.max(startSeconds, this.patienceSeconds) : this.patienceSeconds;
      if (silentSeconds >= limit && this.remote.kill()) hungAfter = limit;
    }, 1000);
    try {
      return await this.remote.ask(name, ...args);
    } catch (error) {
      this[Symbol.dispose]();
      if (!(error instanceof RemoteError)) throw error;
      const failure = hungAfter
        ? { message: `It gave no answer within ${hungAfter} s.` }
        : thrownIn(error.trace, error.message);
      const doing = this.activity().split('\n')[1];
      throw new WorkerFailure(doing ? { ...failure, detail: describe(JSON.parse(doing)) } : failure);
    } finally {
      clearInterval(watch);
    }
  }

  [Symbol.dispose](): void {
    this.remote[Symbol.dispose]();
  }

  private activity(): string {
    return readFileSync(this.activityFile, 'utf8');
  }
}
