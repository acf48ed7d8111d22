// node mutant-process.mjs FOLDER SUBJECT: judges the programs of FOLDER/programs.jsonl as parity does, up to the first
// difference. Prints the outcome as JSON.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { importFrom } from '../load.mjs';

const [folder, name] = process.argv.slice(2);
const done = new Int32Array(new SharedArrayBuffer(4));
new Worker(new URL('watchdog.mjs', import.meta.url), { workerData: done }).unref();

const { openSubject } = await importFrom(folder, 'subjects/open.js');
const { ourLedger } = await importFrom(folder, 'parity/ledger/index.js');
const { planOf } = await importFrom(folder, 'parity/ledger/plan.js');
const { judge } = await importFrom(folder, 'parity/run/judge.js');
const [first, legacy] = [await openSubject('reference'), await openSubject('legacy')];

/** What the subject throws outside any call. It would end a parity run too. */
class Crash extends Error {}
const crash = (thrown) => Promise.reject(new Crash(`a crash: ${thrown}`));

async function firstDifference() {
  const subject = await openSubject(name).catch(crash);
  const second = { ...subject, run: (steps) => subject.run(steps).catch(crash) };
  for (const line of readFileSync(join(folder, 'programs.jsonl'), 'utf8').split('\n')) {
    const plan = planOf(JSON.parse(line), ourLedger);
    const { finding } = await judge({ first, second, legacy }, plan);
    if (finding) return `${plan[finding.index].record.id}: ${finding.difference.aspect}`;
    Atomics.add(done, 0, plan.length);
  }
  return undefined;
}

const cause = await firstDifference().catch((error) =>
  error instanceof Crash ? error.message : Promise.reject(error),
);
console.log(JSON.stringify({ caught: cause !== undefined, steps: done[0], cause }));
