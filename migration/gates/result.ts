import type { GateResult } from '../report.js';

/** What a gate found. It has passed when there is no obstacle. */
export type Verdict = Pick<GateResult, 'summary' | 'obstacles' | 'timings'> &
  Partial<Pick<GateResult, 'skipped'>>;

/** Optional outside programs may be missing for a user, and never in CI. */
export const maySkip = (): boolean => process.env.CI !== 'true';
