import { figure } from '../../parity/text/words.js';
import { inParallel } from '../../support/processes.js';
import { bundle } from '../code/bundle.js';
import type { Obstacle } from '../report.js';
import { resolvesAt } from '../subjects.js';
import type { Candidate } from './candidate.js';
import { maySkip, type Verdict } from './result.js';
import { suspectsOf } from './suspects.js';
import type { Part, PartResult } from './worker/parity.js';
import { Worker, WorkerFailure } from './worker.js';

export interface ParityOptions {
  readonly seed: number;
  /** How many processes to use at once. */
  readonly jobs: number;
  /** How long one program may take. */
  readonly patienceSeconds?: number;
}

/** After the whole sweep on the CPU, and with no sweep on WebGPU. */
const randomPrograms = { cpu: 1500, gpu: 100 };

type Outcome = PartResult & Pick<Part, 'part'>;

/** Up to here the design frees memory on the CPU itself, so it must count it. Then the garbage collector does. */
const lastCountingStep = 7;

async function runParts(
  { name, step, standard }: Candidate,
  build: string,
  options: ParityOptions,
): Promise<Outcome[]> {
  const { seed, jobs, patienceSeconds } = options;
  // A process is used again where it can be, since the harness takes seconds to warm up.
  const idle: Worker[] = [];
  const outcomes: Outcome[] = [];
  const passing = (): boolean => outcomes.every(({ failures }) => failures.length === 0);
  let died = false;
  async function run(job: Part): Promise<void> {
    if (died) return;
    const worker = idle.pop() ?? new Worker(build, patienceSeconds);
    try {
      outcomes.push({
        ...(await worker.ask('parity', { ...job, name, resolves: resolvesAt(step) })),
        part: job.part,
      });
      idle.push(worker);
    } catch (error) {
      if (!(error instanceof WorkerFailure)) throw error;
      died = true;
      outcomes.push({
        part: job.part,
        checked: 0,
        failures: [{ ...error.obstacle, against: 'It runs to the end' }],
      });
    }
  }

  // These take a moment and stop most mistakes, so the long parts wait for them.
  if (step <= lastCountingStep) await run({ part: 'leak count' });
  // A plain mistake can break a witness too, and is not to be reported first as that ledger entry.
  await run({ part: 'recordings', standard });
  await run({ part: 'witnesses' });
  if (passing()) {
    // Smaller shards even out the processes' work beside the WebGPU run.
    const count = 2 * jobs - 1;
    const shards = Array.from(
      { length: count },
      (_, index): Part => ({
        part: 'generated',
        seed,
        budget: { runs: randomPrograms.cpu, depth: 'brief' },
        shard: { index: index + 1, count },
      }),
    );
    const gpu: Part = { part: 'WebGPU', seed, budget: { runs: randomPrograms.gpu, sweep: false } };
    await inParallel([gpu, ...shards], jobs, async (part) => passing() && run(part));
  }
  // Last, since a shrunk program says more about a fault than a wrong energy does.
  if (outcomes.every(({ failures }) => failures.length === 0)) await run({ part: 'DMRG' });
  for (const worker of idle) worker[Symbol.dispose]();
  return outcomes;
}

export async function parityGate(candidate: Candidate, options: ParityOptions): Promise<Verdict> {
  const { tree, lastGood = candidate.before } = candidate;
  const build = await bundle(tree);

  const outcomes = await runParts(candidate, build, options);
  const obstacles: Obstacle[] = [];
  const skipped: string[] = [];
  for (const { part, checked, failures, unavailable } of outcomes) {
    if (unavailable !== undefined && maySkip()) skipped.push(`Parity on WebGPU. ${unavailable}`);
    else if (checked === 0 && failures.length === 0 && part !== 'witnesses')
      obstacles.push({
        against: `Something is compared in the ${part} run`,
        message: unavailable ?? 'Nothing was.',
      });
    for (const { rerun, ...failure } of failures) {
      // Several shards may find one cause.
      if (
        obstacles.some(({ against, message }) => against === failure.against && message === failure.message)
      )
        continue;
      const leaked = failure.against === 'Every allocation is freed';
      const place = rerun && obstacles.length < 3 && (await suspectsOf(rerun, build, lastGood, tree, leaked));
      obstacles.push({ ...failure, ...place });
    }
  }
  const count = (wanted: Part['part']): number =>
    outcomes.reduce((sum, { part, checked }) => sum + (part === wanted ? checked : 0), 0);
  const summary =
    `steps: ${figure(count('recordings'))} recorded, ${figure(count('generated'))} generated, ` +
    `${figure(count('WebGPU'))} on WebGPU; ledger entries shown right: ${count('witnesses')}; DMRG runs: ${count('DMRG')}`;
  return { summary, obstacles, skipped };
}
