import { describe, expect, it } from 'vitest';
import type { Result } from '../../bench/results.js';
import type { Times } from '../../bench/rounds.js';
import { growthOf, type Step } from '../../bench/scaling.js';
import { median, medianInterval, pairedRatio } from '../../bench/statistics.js';
import { judgeTargets } from '../../bench/targets.js';
import { targetRow } from '../../bench/text.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => count - index);

describe('statistics', () => {
  it('takes the median of odd and even counts', () => {
    expect([median([10, 2, 9]), median([10, 2, 9, 3])]).toEqual([9, 6]);
  });

  // The confidences are 1 - 2 P(X < low) for X binomial with p = 1/2.
  it.each([
    [2, 1, 2, 1 / 2],
    [5, 1, 5, 30 / 32],
    [8, 2, 7, 238 / 256],
    [15, 4, 12, 31616 / 32768],
  ])('gives the sign test interval for %i values', (count, low, high, confidence) => {
    expect(medianInterval(upTo(count))).toEqual({ low, high, confidence: expect.closeTo(confidence, 12) });
  });

  it('cancels a slow spell that falls on both sides, and pairs only shared rounds', () => {
    expect(pairedRatio([2, 20, 2, 99], [1, 10, 1])).toMatchObject({ value: 2, low: 2, high: 2 });
    expect(pairedRatio([2, 20], [1, 10, 99])).toMatchObject({ value: 2, low: 2, high: 2 });
  });
});

describe('targets', () => {
  const judge = (name, rounds) =>
    judgeTargets(
      Object.entries(rounds).map(([subject, roundsMs]) => ({ case: name, subject, roundsMs }) as Result),
    ).map(targetRow);

  it('holds, misses, and says when the noise could turn the verdict', () => {
    const rounds = { raw: [1, 1, 1], 'modern-typed': [3, 3, 3], 'modern-rows': [1, 1.1, 1.5] };
    expect(judge('fill', { ...rounds, legacy: [40, 40, 40], modern: [2, 2, 2] })).toEqual([
      ['fill', 'modern-typed at most 2 x raw', '3.00 x (3.00 to 3.00)', 'missed'],
      ['fill', 'modern-rows at most 1.2 x raw', '1.10 x (1.00 to 1.50)', 'holds, within the noise'],
      ['fill', 'modern at least 10 x faster than legacy', '20.0 x faster (20.0 to 20.0)', 'holds'],
    ]);
  });

  it('leaves out a target whose other side did not run', () => {
    expect(judge('slice', { modern: [2], legacy: [1] })).toEqual([
      ['slice', 'modern faster than legacy', '2.00 x slower (2.00 to 2.00)', 'missed'],
    ]);
  });
});

describe('growth', () => {
  const step: Step = { case: 'append', subject: 'modern', sizes: [1, 10], rank: 1, order: 1 };
  const holds = (time, rawTime, memory) => {
    const times = (ms, peakBytes = 1) => ({ roundsMs: [ms], peakBytes }) as Times;
    return growthOf(step, [times(1), times(time, memory), times(1), times(rawTime)]).holds;
  };

  it('allows linear growth, and what the caches cost a plain loop too', () => {
    expect([holds(10, 5, 10), holds(30, 30, 10)]).toEqual([true, true]);
  });

  it('misses quadratic time or memory', () => {
    expect([holds(100, 12, 10), holds(10, 10, 100)]).toEqual([false, false]);
  });
});
