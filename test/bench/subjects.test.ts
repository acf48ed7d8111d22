import { describe, expect, it } from 'vitest';
import { subjectNames } from '../../bench/cases/case.js';
import { dense } from '../../bench/cases/dense.js';
import { cases } from '../../bench/cases/index.js';
import { openers } from '../../bench/subjects/open.js';
import { Unavailable } from '../../bench/subjects/subject.js';
import { timeRound } from '../../bench/worker/timing.js';

describe.each(subjectNames)('%s', (name) => {
  it('has a job for just the cases that list it, and gets each right twice', { timeout: 60_000 }, async ({
    skip,
  }) => {
    const subject = await openers[name]().catch((error) => {
      if (error instanceof Unavailable && process.env.CI !== 'true') skip(error.message);
      throw error;
    });
    const own = cases.filter(({ subjects }) => subjects.includes(name));
    expect(Object.keys(subject.jobs)).toEqual(own.map((benchCase) => benchCase.name));
    subject.exercise?.();
    for (const { name, operands, expected } of own) {
      const trial = { run: subject.jobs[name](operands(7), 7), expected: expected(7) };
      expect([timeRound(trial, 0).samples, timeRound(trial, 0).samples], name).toEqual([1, 1]);
    }
  });
});

describe('the check', () => {
  const expected = dense('Double', [2, 3], (index) => index);
  const timing = (make) => () => timeRound({ run: () => ({ read: make }), expected }, 0);

  it('refuses a wrong element, shape or dtype', () => {
    const offByOne = dense('Double', [2, 3], (index) => (index === 4 ? 4 + 2 ** -50 : index));
    expect(timing(() => offByOne)).toThrow('element 4 differs');
    expect(timing(() => dense('Double', [3, 2], (index) => index))).toThrow('the shape is [3,2], not [2,3]');
    expect(timing(() => dense('Float', [2, 3], (index) => index))).toThrow('24 bytes, not 48');
  });

  it('refuses a result that is handed back a second time', () => {
    const kept = dense('Double', [2, 3], (index) => index);
    const run = timing(() => kept);
    expect(run().samples).toBe(1);
    expect(run).toThrow('element 0 differs');
  });
});
