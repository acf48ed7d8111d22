import type { Findings } from '../findings.js';

/** What a stage of the tour is given. */
export interface Allowance {
  readonly seed: number;
  /** The user's interrupt. */
  readonly signal: AbortSignal;
  /** Of this stage's time. It falls below 0 once that is up. */
  secondsLeft(): number;
  /** `done` runs from 0 to 1. */
  onProgress(done: number, detail?: string): void;
}

export type StageResult = Pick<Findings, 'checks' | 'replays' | 'parities' | 'bench'>;

/** Aborts on an interrupt, or after so many seconds. */
export function limited(signal: AbortSignal, seconds: number): AbortSignal {
  // Node 20 may collect a signal of AbortSignal.timeout that only AbortSignal.any holds.
  const timer = new AbortController();
  setTimeout(() => timer.abort(), seconds * 1000).unref();
  return AbortSignal.any([signal, timer.signal]);
}
