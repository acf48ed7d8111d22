import { describe, expect, it, vi } from 'vitest';
import { nodeSubjects, pythonSubjects } from '../../bench/cases/case.js';
import { dense } from '../../bench/cases/dense.js';
import { cases } from '../../bench/cases/index.js';
import { Checker } from '../../bench/check.js';
import { timeLoop } from '../../bench/loop.js';
import { pythonContestant } from '../../bench/python/start.js';
import { openers } from '../../bench/subjects/open.js';
import { Unavailable } from '../../bench/subjects/subject.js';
import { Trial } from '../../bench/worker/trial.js';
import { cytnx, findPython, numpy } from '../../support/python.js';
import { inCi, needs } from '../needs.js';

const casesOf = (subject) => cases.filter(({ subjects }) => subjects.includes(subject));
const once = { milliseconds: 0 };

describe.each(nodeSubjects)('%s', (name) => {
  it('has a job for each case that lists it, and gets each right twice', async ({ skip }) => {
    const subject = await openers[name]().catch((error) => {
      if (error instanceof Unavailable && !inCi) skip(error.message);
      throw error;
    });
    expect(casesOf(name)).not.toEqual([]);
    subject.exercise?.();
    for (const benchCase of casesOf(name)) {
      const trial = new Trial(subject.jobs[benchCase.name], benchCase, 7);
      expect([trial.round(once).calls, trial.round(once).calls], benchCase.name).toEqual([1, 1]);
    }
  });
});

describe.each(pythonSubjects)('%s', (name) => {
  const find = () => findPython({ numpy, cytnx }[name]);
  needs(find);

  it('has a job for each case that lists it, and gets each right in a loop', async () => {
    using contestant = pythonContestant(name, find());
    for (const benchCase of casesOf(name)) {
      const { version } = await contestant.prepare({ case: benchCase.name, size: 7, warmUpMs: 0 });
      expect(version).toMatch(/^(NumPy|Cytnx) \d/);
      expect((await contestant.round({ milliseconds: 1 })).meanMs, benchCase.name).toBeGreaterThan(0);
    }
  });
});

describe('the check', () => {
  const counting = (lane = (index) => index) => dense('Double', [2, 3], lane);
  const checking =
    (result, options = {}) =>
    () =>
      new Checker({ expected: () => counting(), ...options }, 0).check(result, 1);

  it('refuses a wrong element, shape or dtype', () => {
    expect(checking(counting((index) => (index === 4 ? 4 + 2 ** -50 : index)))).toThrow('element 4 differs');
    expect(checking(dense('Double', [3, 2], (index) => index))).toThrow('the shape is [3,2], not [2,3]');
    expect(checking(dense('Float', [2, 3], (index) => index))).toThrow('24 bytes, not 48');
  });

  it('allows a tolerance, but nothing beyond it and no NaN', () => {
    const offBy = (error) =>
      checking(
        counting((index) => (index === 2 ? 2 + error : index)),
        { tolerance: 1e-9 },
      );
    expect(offBy(4e-9)).not.toThrow();
    expect(offBy(6e-9)).toThrow('element 2 differs');
    expect(offBy(NaN)).toThrow('element 2 differs');
  });

  it('refuses a result that is handed back a second time', () => {
    const again = checking(counting());
    again();
    expect(again).toThrow('element 0 differs');
  });

  it('refuses work in place that missed a call', () => {
    const checker = new Checker({ inPlace: true, expected: (_, calls) => counting(() => calls) }, 0);
    checker.check(
      counting(() => 3),
      3,
    );
    expect(() =>
      checker.check(
        counting(() => 4),
        2,
      ),
    ).toThrow('element 0 differs');
  });
});

describe('a loop', () => {
  /** A call takes `callMs` on the clock, and letting go of its result 1 ms. */
  function loop(callMs, length) {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    const timed = timeLoop(() => (now += callMs), { ...length, release: () => now++ });
    clock.mockRestore();
    return [timed.calls, timed.meanMs];
  }

  it('counts the release of results, and lasts for its time and its calls', () => {
    expect(loop(1, { milliseconds: 9 })).toEqual([5, 9 / 5]);
    expect(loop(1, { milliseconds: 9, calls: 20 })).toEqual([20, 39 / 20]);
  });

  it('cuts slow calls short', () => {
    expect(loop(30, { milliseconds: 9, calls: 20 })).toEqual([2, 30.5]);
  });
});
