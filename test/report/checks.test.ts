import { expect, test } from 'vitest';
import { benchCheck, headline, type Outcome, overallOutcome, verifyCheck } from '../../cli/report/checks.js';
import { speedUp } from '../../cli/report/speed-up.js';
import { bench, verify } from './fixtures.js';

test.each<[Outcome[], Outcome, string]>([
  [['holds'], 'holds', 'A holds.'],
  [['holds', 'not run'], 'holds', 'Everything that ran holds. Not run: B.'],
  [['undecided', 'fails'], 'fails', 'Failed: B.'],
  [['holds', 'undecided'], 'undecided', 'No verdict'],
  [['not run'], 'undecided', 'No verdict'],
  [[], 'undecided', 'No verdict'],
])('%j comes to %s', (outcomes, overall, words) => {
  const checks = outcomes.map((outcome, index) => ({ name: 'AB'[index], outcome, summary: '', notes: [] }));
  expect(overallOutcome(checks)).toBe(overall);
  expect(headline(checks)).toContain(words);
});

test('a benchmark fails on a wrong result, names missed targets, and is undecided when interrupted', () => {
  const failures = [{ case: 'add', subject: 'modern', message: 'wrong' }];
  expect(benchCheck({ ...bench, holds: false, failures }).outcome).toBe('fails');
  expect(benchCheck(bench)).toMatchObject({
    outcome: 'holds',
    notes: [expect.stringMatching(/met: 1 of 2/)],
  });
  expect(benchCheck(bench, true).outcome).toBe('undecided');
});

test('a migration names its failed steps and the gates left out', () => {
  const [step] = verify.steps;
  const gates = step.gates.map(
    (gate, index) => ({ ...gate, outcome: index === 0 ? 'failed' : 'not run' }) as const,
  );
  const check = verifyCheck({ ...verify, holds: false, steps: [{ ...step, holds: false, gates }] });
  expect(check).toMatchObject({ outcome: 'fails', summary: '0 gates passed on 1 step. Failed: step 1.' });
  expect(check.notes).toContain('Gates not run: probes, parity, benchmark.');
});

test('a speed-up is the ratio of the two times shown, though one side ran fewer rounds', () => {
  const results = [
    { case: 'fill', subject: 'legacy', medianMs: 3970, roundsMs: [3900, 3970, 4000] },
    { case: 'fill', subject: 'modern', medianMs: 4, roundsMs: [8, 8, 8, 4, 4, 4, 4] },
  ];
  expect(speedUp(results, 'fill')).toBe('993 x faster');
});
