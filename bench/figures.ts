import type { Interval, Ratio, TargetResult } from './results.js';

/** Three significant digits. */
export const figure = (value: number): string =>
  value.toLocaleString('en-US', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });

export const range = ({ low, high }: Interval): string => `(${figure(low)} to ${figure(high)})`;

export const times = (ratio: Ratio): string => `${figure(ratio.value)} x ${range(ratio)}`;

const inverse = ({ value, low, high, confidence }: Ratio): Ratio => ({
  value: 1 / value,
  low: 1 / high,
  high: 1 / low,
  confidence,
});

/** The ratio the way round that the claim puts it. */
export function measured({ ratio, limit }: TargetResult): string {
  if (limit > 1) return times(ratio);
  const shown = ratio.value <= 1 ? inverse(ratio) : ratio;
  return `${figure(shown.value)} x ${ratio.value <= 1 ? 'faster' : 'slower'} ${range(shown)}`;
}

export const verdict = ({ holds, clear }: TargetResult): string =>
  `${holds ? 'holds' : 'missed'}${clear ? '' : ', within the noise'}`;
