import { Bench } from 'tinybench';
import type { Dense } from '../cases/dense.js';
import type { Outcome } from '../subjects/subject.js';
import { checkOutcome } from './check.js';

export interface Trial {
  readonly run: () => Outcome;
  readonly expected: Dense;
}

export interface Round {
  readonly medianMs: number;
  readonly samples: number;
}

/** Frees the last result, so that every call finds the same heap. The second collection waits for the first's sweep. */
function collectResults(): void {
  globalThis.gc?.({ type: 'minor' });
  globalThis.gc?.({ type: 'minor' });
}

/** Calls at least once, and until the calls add up to `milliseconds`. Every result is checked, off the clock. */
export function timeRound({ run, expected }: Trial, milliseconds: number): Round {
  const outcomes: Outcome[] = [];
  const bench = new Bench({ time: milliseconds, iterations: 1, warmup: false, throws: true });
  const call = (): void => {
    outcomes.push(run());
  };
  const check = (): void => {
    for (const outcome of outcomes.splice(0)) checkOutcome(outcome, expected);
  };
  bench.add('round', call, { async: false, beforeEach: collectResults, afterEach: check });
  const [{ result }] = bench.runSync();
  if (result.state !== 'completed') throw new Error(`tinybench ended in the state ${result.state}.`);
  return { medianMs: result.latency.p50, samples: result.latency.samplesCount };
}
