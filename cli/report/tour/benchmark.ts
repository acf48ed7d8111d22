import { runBenchmarks } from '../../../bench/run.js';
import { benchCheck } from '../checks.js';
import { speedUp } from '../speed-up.js';
import { type Allowance, limited, type StageResult } from './stage.js';

/** The proposal's own case: writing a matrix one element at a time. */
export async function benchmarkStage({ signal, secondsLeft, onProgress }: Allowance): Promise<StageResult> {
  const seconds = Math.max(0, secondsLeft());
  const bench = await runBenchmarks({
    cases: ['fill'],
    subjects: ['raw', 'legacy', 'modern', 'modern-typed', 'modern-rows'],
    quick: true,
    signal: limited(signal, seconds),
    onProgress: (done) => onProgress(done),
  });
  const check = benchCheck(bench, signal.aborted);
  if (check.outcome === 'undecided' && !signal.aborted) {
    const summary = `It did not finish in the ${seconds.toFixed(0)} s that were left for it.`;
    return { checks: [{ ...check, outcome: 'not run', summary }] };
  }
  if (check.outcome !== 'holds') return { bench, checks: [check] };
  const [untyped, typed] = ['modern', 'modern-typed'].map((subject) =>
    speedUp(bench.results, 'fill', subject),
  );
  const summary = `Against legacy, modern writes an element ${untyped}, and ${typed} through its typed API.`;
  return { bench, checks: [{ ...check, summary }] };
}
