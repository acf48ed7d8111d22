import type { WorkloadName } from './worker/workloads.js';
import { Worker } from './worker.js';

// With helper threads, V8 optimizes whenever they get a turn, and their work counts as processor time.
const nodeFlags = ['--single-threaded'];
const warmUpPasses = 4;
const warmUpMilliseconds = 40;
const batchMilliseconds = 4;

/** Nanoseconds for one operation in each batch, by build and then by case. */
export type Batches = number[][][];

/**
 * Times the cases on each build, in a fresh process each. Only one works at a time, and they take turns in
 * short batches, so that a busy moment of the machine falls on all alike.
 */
export async function interleave(
  builds: readonly string[],
  names: readonly WorkloadName[],
  rounds: number,
): Promise<Batches> {
  const workers = builds.map((build) => new Worker(build, undefined, nodeFlags));
  const batches: Batches = builds.map(() => names.map(() => []));
  try {
    // In passes, because each case makes V8 recompile code that it shares with the others.
    for (let pass = 0; pass < warmUpPasses; pass++) {
      for (const name of names)
        await Promise.all(workers.map((worker) => worker.ask('time', name, warmUpMilliseconds)));
    }
    const turns = [...workers.entries()];
    for (let round = 0; round < rounds; round++) {
      for (const [index, name] of names.entries()) {
        for (const [build, worker] of turns)
          batches[build][index].push(await worker.ask('time', name, batchMilliseconds));
      }
      turns.reverse();
    }
    return batches;
  } finally {
    for (const worker of workers) worker[Symbol.dispose]();
  }
}
