import type { Interval, Ratio } from './results.js';

const sorted = (values: readonly number[]): number[] => values.toSorted((a, b) => a - b);

export function median(values: readonly number[]): number {
  const inOrder = sorted(values);
  return (inOrder[(inOrder.length - 1) >> 1] + inOrder[inOrder.length >> 1]) / 2;
}

/**
 * The sign test's interval for the median, which assumes nothing of the distribution: the narrowest of at least
 * 90 %, or the whole range where the values are too few for that.
 */
export function medianInterval(values: readonly number[]): Interval {
  const inOrder = sorted(values);
  const count = inOrder.length;
  let dropped = 0;
  // The chances that exactly, and at most, `dropped` values lie below the median.
  let exactly = 0.5 ** count;
  let atMost = exactly;
  for (;;) {
    exactly *= (count - dropped) / (dropped + 1);
    if (2 * (atMost + exactly) > 0.1) break;
    atMost += exactly;
    dropped++;
  }
  return { low: inOrder[dropped], high: inOrder[count - 1 - dropped], confidence: 1 - 2 * atMost };
}

/**
 * Pairs the rounds that both took part in, so that a slow spell of the machine falls on both sides. In a ratio of
 * best times, one side may catch a fast moment that the other misses.
 */
export function pairedRatio(times: readonly number[], baseTimes: readonly number[]): Ratio {
  const ratios = times.slice(0, baseTimes.length).map((time, round) => time / baseTimes[round]);
  return { value: median(ratios), ...medianInterval(ratios) };
}

/**
 * For a ratio that is shown beside its two medians, and so has to be their quotient. The paired rounds give the
 * interval, which is stretched where it would leave that quotient out.
 */
export function ratioOfMedians(times: readonly number[], baseTimes: readonly number[]): Ratio {
  const { low, high, confidence } = pairedRatio(times, baseTimes);
  const value = median(times) / median(baseTimes);
  return { value, low: Math.min(low, value), high: Math.max(high, value), confidence };
}

/** Its interval joins the means of the ends, which is wider than chance alone would need. */
export function geometricMean(ratios: readonly Ratio[]): Ratio {
  const mean = (part: keyof Ratio): number =>
    Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio[part]), 0) / ratios.length);
  const confidence = Math.min(...ratios.map((ratio) => ratio.confidence));
  return { value: mean('value'), low: mean('low'), high: mean('high'), confidence };
}
