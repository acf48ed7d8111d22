import { checklist } from '../../../migration/checklist.js';
import type { ChecklistItem } from '../../../migration/report.js';
import { type Check, headline, overallOutcome } from '../checks.js';
import { benchmarkStage } from './benchmark.js';
import { dmrgStage } from './dmrg.js';
import { parityStage, webgpuStage } from './parity.js';
import { replayStage } from './replay.js';
import type { Allowance, StageResult } from './stage.js';

/** `endsBy` is a share of the whole time, so what one stage saves or overruns goes to the next. */
const stages = [
  { name: 'Replay', endsBy: 0.2, run: replayStage },
  { name: 'DMRG', endsBy: 0.2, run: () => dmrgStage() },
  // Its work is fixed, so it goes before the stages that take whatever time is left.
  { name: 'Benchmark', endsBy: 0.82, run: benchmarkStage },
  { name: 'Parity', endsBy: 0.88, run: parityStage },
  { name: 'WebGPU', endsBy: 1, run: webgpuStage },
];

export interface TourOptions extends Pick<Allowance, 'seed' | 'signal'> {
  /** For all the stages together. */
  readonly seconds: number;
  /** Runs each stage, and may show its progress and its result. */
  present(
    name: string,
    run: (onProgress: Allowance['onProgress']) => Promise<StageResult>,
  ): Promise<StageResult>;
}

export interface TourReport extends StageResult {
  /** True when something held, and nothing failed or was left undecided. */
  readonly holds: boolean;
  readonly verdict: string;
  readonly seed: number;
  readonly seconds: number;
  /** No gate of these steps was run. */
  readonly checklist: readonly ChecklistItem[];
}

const interruption: Check = { name: 'Tour', outcome: 'undecided', summary: 'It was interrupted.', notes: [] };

export async function runTour({ seed, signal, seconds, present }: TourOptions): Promise<TourReport> {
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const results: StageResult[] = [];
  for (const { name, endsBy, run } of stages) {
    if (signal.aborted) break;
    const secondsLeft = (): number => endsBy * seconds - elapsed();
    results.push(await present(name, (onProgress) => run({ seed, signal, secondsLeft, onProgress })));
  }
  const checks = [...results.flatMap((result) => result.checks), ...(signal.aborted ? [interruption] : [])];
  return {
    holds: overallOutcome(checks) === 'holds',
    verdict: headline(checks),
    seed,
    seconds: elapsed(),
    checks,
    replays: results.flatMap(({ replays }) => replays ?? []),
    parities: results.flatMap(({ parities }) => parities ?? []),
    bench: results.find(({ bench }) => bench !== undefined)?.bench,
    checklist: checklist(),
  };
}
