import { counted, figure } from '../../parity/text/words.js';
import { bundle } from '../code/bundle.js';
import { inParallel } from '../code/processes.js';
import type { Obstacle } from '../report.js';
import { referenceTree } from '../series.js';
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
const randomPrograms = { cpu: 1500, gpu: 150 };

type Outcome = PartResult & Pick<Part, 'part'>;

/** While our solution counts the CPU's allocations, every solution must. */
const mustCount = (step: number): boolean =>
  [...referenceTree(step).values()].some((text) => text.includes('function count_allocation('));

export async function parityGate(candidate: Candidate, options: ParityOptions): Promise<Verdict> {
  const { name, step, tree, standard, lastGood = candidate.before } = candidate;
  const { seed, jobs } = options;
  const build = await bundle(tree);

  async function run(parts: readonly Part[]): Promise<Outcome[]> {
    using worker = new Worker(build, options.patienceSeconds);
    const outcomes: Outcome[] = [];
    for (const part of parts) {
      try {
        outcomes.push({
          ...(await worker.ask('parity', { ...part, name, resolves: resolvesAt(step) })),
          part: part.part,
        });
      } catch (error) {
        if (!(error instanceof WorkerFailure)) throw error;
        return [
          ...outcomes,
          { part: part.part, checked: 0, failures: [{ ...error.obstacle, against: 'It runs to the end' }] },
        ];
      }
    }
    return outcomes;
  }

  // These take a moment and stop most mistakes, so the long parts wait for them.
  const outcomes = await run([
    ...(mustCount(step) ? [{ part: 'leak count' } as const] : []),
    { part: 'witnesses' },
    { part: 'recordings', standard },
  ]);
  if (outcomes.every(({ failures }) => failures.length === 0)) {
    const shards = Array.from(
      { length: jobs },
      (_, index): Part => ({
        part: 'generated',
        seed,
        budget: { runs: randomPrograms.cpu },
        shard: { index: index + 1, count: jobs },
      }),
    );
    const gpu: Part = { part: 'WebGPU', seed, budget: { runs: randomPrograms.gpu, sweep: false } };
    outcomes.push(...(await inParallel([gpu, ...shards], jobs, (part) => run([part]))).flat());
  }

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
      const leaked = failure.against === 'Every allocation is freed';
      const place = rerun && obstacles.length < 3 && (await suspectsOf(rerun, build, lastGood, tree, leaked));
      obstacles.push({ ...failure, ...place });
    }
  }
  const count = (wanted: Part['part']): number =>
    outcomes.reduce((sum, { part, checked }) => sum + (part === wanted ? checked : 0), 0);
  const summary =
    `steps: ${figure(count('recordings'))} recorded, ${figure(count('generated'))} generated, ` +
    `${figure(count('WebGPU'))} on WebGPU; ${counted(count('witnesses'), 'resolved ledger entry').replace(/ys$/, 'ies')}`;
  return { summary, obstacles, skipped };
}
