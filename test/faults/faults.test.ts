import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { faultNamed, faults } from './catalogue/index.mjs';
import { editedSources } from './faulty-copy.mjs';
import { longestProgram, trial } from './trial.mjs';

test('every edit still applies, and leaves source that parses', () => {
  const planted = faults.filter(({ edits }) => edits?.length > 0);
  expect(planted.length).toBeGreaterThanOrEqual(40);
  expect(new Set(faults.map(({ id }) => id)).size).toBe(faults.length);
  for (const fault of planted)
    for (const source of editedSources(fault).values()) transformSync(source, { loader: 'ts' });
});

test.each([
  ['gone', 'no such text', /0 times/],
  ['ambiguous', 'export', /\d+ times, and not once/],
])('a site that is %s is an error', (id, find, message) => {
  expect(() => editedSources({ id, edits: [{ file: 'legacy/type.ts', find, replace: '' }] })).toThrow(
    message,
  );
});

test.each([
  ['every-buffer-leaks', 'leak'],
  ['reshape-copies', 'value'],
  ['refusal-moves-memory', 'layout'],
])('%s is caught and shrunk', async (id, aspect) => {
  const outcome = await trial(faultNamed(id), 1);
  expect(outcome).toMatchObject({ caught: true, aspect });
  expect(outcome.length).toBeLessThanOrEqual(longestProgram);
});

test('a copy with no fault passes', async () => {
  const outcome = await trial(faultNamed('unchanged-modern'), 1, 3000);
  expect(outcome.caught).toBe(false);
  expect(outcome.steps).toBeGreaterThanOrEqual(3000);
});
