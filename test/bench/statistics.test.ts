import { describe, expect, it } from 'vitest';
import { everydayCases } from '../../bench/cases/core.js';
import { leadRows } from '../../bench/lead-table.js';
import type { Result } from '../../bench/results.js';
import type { Times } from '../../bench/rounds.js';
import { growthOf, type Step } from '../../bench/scaling.js';
import { median, medianInterval, pairedRatio, ratioOfMedians } from '../../bench/statistics.js';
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

  it('gives a shown ratio the quotient of the medians, and an interval that holds it', () => {
    expect(ratioOfMedians([8, 8, 12], [1, 4, 4])).toMatchObject({ value: 2, low: 2, high: 8 });
    // A slow subject stops early, and the other's later rounds count in its median alone.
    expect(ratioOfMedians([500, 600], [5, 5, 2, 2, 2])).toMatchObject({ value: 275, low: 100, high: 275 });
  });
});

describe('targets', () => {
  const resultsOf = (names, rounds) =>
    names.flatMap((name) =>
      Object.entries(rounds).map(
        ([subject, roundsMs]) => ({ case: name, subject, roundsMs, medianMs: median(roundsMs) }) as Result,
      ),
    );
  const judge = (...results) => judgeTargets(results.flat()).map(targetRow);

  it('holds, misses, and says when the noise could turn the verdict', () => {
    const rounds = { raw: [1, 1, 1], 'modern-typed': [3, 3, 3], 'modern-arena-typed': [3, 3, 6] };
    expect(judge(resultsOf(['fill'], rounds))).toEqual([
      ['fill', 'modern-typed at most 1.5 x raw', '3.00 x (3.00 to 3.00)', 'missed'],
      [
        'fill',
        'modern-arena-typed at most 1.1 x modern-typed',
        '1.00 x (1.00 to 2.00)',
        'holds, within the noise',
      ],
    ]);
  });

  it('holds modern to legacy in its worst case', () => {
    expect(
      judge(
        resultsOf(['add', 'sum'], { modern: [1], legacy: [9] }),
        resultsOf(['slice'], { modern: [2], legacy: [1] }),
      ),
    ).toEqual([
      [
        'slice',
        'modern faster than legacy, even in its worst case',
        '2.00 x slower (2.00 to 2.00)',
        'missed',
      ],
    ]);
  });

  const [first, ...rest] = everydayCases;
  const nine = resultsOf(rest, { modern: [2], 'numpy:a': [1] });
  const ten = [...nine, ...resultsOf([first], { modern: [2048], 'numpy:a': [1] })];

  it('takes the geometric mean over all ten cases, or none', () => {
    expect(judge(ten)).toEqual([
      ['geometric mean', 'modern at most 3.5 x numpy:a', '4.00 x (4.00 to 4.00)', 'missed'],
    ]);
    expect(judge(nine)).toEqual([]);
  });

  it('opens the output with the same ratios', () => {
    const rows = leadRows({ results: ten });
    expect([rows[0], rows[1], rows[11]]).toEqual([
      ['case', 'modern', 'numpy:a', 'modern/numpy:a'],
      ['add', '2,050', '1.00', '2,050'],
      ['geometric mean', '', '', '4.00'],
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
