import fc from 'fast-check';
import { expect, test } from 'vitest';
import { controls, faults } from '../faults/catalogue/index.mjs';
import { longestProgram, trial } from '../faults/trial.mjs';
import { hasGpu } from '../needs.js';

// Not one of the seeds on which `npm run faults` runs every fault.
const seed = 5;
const shares = { modern: 6, legacy: 3, 'modern-webgpu': hasGpu() ? 1 : 0, exec: 3 };

const chosen = Object.entries(shares).flatMap(([subject, count]) => {
  const own = faults.filter((fault) => fault.subject === subject);
  return fc.sample(fc.shuffledSubarray(own, { minLength: count, maxLength: count }), { seed, numRuns: 1 })[0];
});

test.each(chosen)('$id is caught and shrunk', { timeout: 600_000 }, async (fault) => {
  const { caught, aspect, length } = await trial(fault, seed);
  expect(caught).toBe(true);
  // A crash would show a broken edit, and not a sharp harness.
  expect(aspect).not.toBe('fault');
  expect(length).toBeLessThanOrEqual(longestProgram);
});

test.each(controls)('$id passes', async (control) => {
  const { caught, steps } = await trial(control, seed, 2000);
  expect(caught).toBe(false);
  expect(steps).toBeGreaterThanOrEqual(2000);
});
