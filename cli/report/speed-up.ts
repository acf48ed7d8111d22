import { figure } from '../../bench/figures.js';
import type { Result } from '../../bench/results.js';
import { pairedRatio } from '../../bench/statistics.js';

/** How a modern subject did against its legacy twin, as in `12.5 x faster`. Both must have run. */
export function speedUp(results: readonly Result[], name: string, subject = 'modern'): string | undefined {
  const [own, old] = [subject, 'legacy'].map((wanted) =>
    results.find((result) => result.case === name && result.subject.replace('-webgpu', '') === wanted),
  );
  if (own === undefined || old === undefined) return undefined;
  const { low, high } = pairedRatio(own.roundsMs, old.roundsMs);
  if (low <= 1 && high >= 1) return 'within the noise';
  // Readers check it against the two times beside it.
  const value = own.medianMs / old.medianMs;
  return value < 1 ? `${figure(1 / value)} x faster` : `${figure(value)} x slower`;
}
