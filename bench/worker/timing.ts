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

/** Calls and checks for `milliseconds`, with no clock and no collections in between. */
export function rehearse({ run, expected }: Trial, milliseconds: number): void {
  const end = performance.now() + milliseconds;
  while (performance.now() < end) checkOutcome(run(), expected);
}

/** Calls at least once, and until `milliseconds` have passed. Every result is checked, off the clock. */
export function timeRound({ run, expected }: Trial, milliseconds: number): Round {
  const outcomes: Outcome[] = [];
  // tinybench counts only the calls, and a quick call's check takes many times as long as the call.
  const over = new AbortController();
  const end = performance.now() + milliseconds;
  const bench = new Bench({ time: milliseconds, iterations: 1, warmup: false, throws: true });
  const call = (): void => {
    outcomes.push(run());
  };
  const check = (): void => {
    for (const outcome of outcomes.splice(0)) checkOutcome(outcome, expected);
    if (performance.now() > end) over.abort();
  };
  bench.add('round', call, {
    async: false,
    beforeEach: collectResults,
    afterEach: check,
    signal: over.signal,
  });
  const [{ result }] = bench.runSync();
  if (!('latency' in result)) throw new Error(`tinybench ended in the state ${result.state}.`);
  return { medianMs: result.latency.p50, samples: result.latency.samplesCount };
}
