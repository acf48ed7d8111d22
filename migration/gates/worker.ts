import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toCode } from '../../parity/calls/to-code.js';
import { packageRoot } from '../../support/package-root.js';
import { type NodeProcess, startNode } from '../code/processes.js';
import { scratchFolder } from '../code/scratch.js';
import type { Obstacle } from '../report.js';
import { thrownIn } from './thrown.js';
import type { Activity } from './worker/build.js';
import type { Jobs } from './worker/main.js';

/** The code under test threw, crashed or hung. */
export class WorkerFailure extends Error {
  constructor(readonly obstacle: Omit<Obstacle, 'against'>) {
    super(obstacle.message);
  }
}

const describe = (activity: Activity): string[] =>
  'workload' in activity ? [`in the benchmark case ${activity.workload}`] : toCode(activity.steps);

/** How long a job may take to begin: loading the build and the harness is no hang. */
const startSeconds = 120;

type Answer<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

/** A process that has loaded one build. Users' code never runs in ours. */
export class Worker implements Disposable {
  private readonly process: NodeProcess;
  /** The worker writes here what it is about to run: its sign of life, and its last words. */
  private readonly activityFile = join(scratchFolder(), 'activity');

  constructor(
    build: string,
    private readonly patienceSeconds = 60,
    nodeFlags: readonly string[] = [],
  ) {
    const main = join(packageRoot, 'dist', 'migration', 'gates', 'worker', 'main.js');
    this.process = startNode([...nodeFlags, '--enable-source-maps', main, build, this.activityFile], {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
  }

  /** One job at a time. */
  async ask<Name extends keyof Jobs>(name: Name, ...args: Parameters<Jobs[Name]>): Promise<Answer<Name>> {
    const { child, ended } = this.process;
    writeFileSync(this.activityFile, '');
    let [seen, silentSeconds] = ['', 0];
    let hungAfter: number | undefined;
    const watch = setInterval(() => {
      const now = this.activity();
      silentSeconds = now === seen ? silentSeconds + 1 : 0;
      seen = now;
      const limit = now === '' ? Math.max(startSeconds, this.patienceSeconds) : this.patienceSeconds;
      if (silentSeconds >= limit && child.kill('SIGKILL')) hungAfter = limit;
    }, 1000);
    const answer = new Promise<{ value: Answer<Name> }>((resolve) => child.once('message', resolve));
    // A process that has gone is reported below, with its reason.
    child.send({ name, args }, () => {});
    const outcome = await Promise.race([answer, ended]).finally(() => clearInterval(watch));
    if ('value' in outcome) return outcome.value;
    const failure = hungAfter
      ? { message: `It gave no answer within ${hungAfter} s.` }
      : thrownIn(outcome.output, `Its process ${outcome.how}.`);
    const doing = this.activity().split('\n')[1];
    throw new WorkerFailure(doing ? { ...failure, detail: describe(JSON.parse(doing)) } : failure);
  }

  [Symbol.dispose](): void {
    // Lets the worker wind up, so that it ends the processes that it started.
    if (this.process.child.connected) this.process.child.disconnect();
  }

  private activity(): string {
    return readFileSync(this.activityFile, 'utf8');
  }
}
