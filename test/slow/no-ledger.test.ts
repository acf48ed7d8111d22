import { expect, test } from 'vitest';
import { checkParity } from '../../subjects/index.js';

test("without the ledger, the sweep finds legacy's faults and shrinks each to five steps or fewer", async () => {
  const { failures, holds } = await checkParity('legacy', 'modern', {
    seed: 1,
    runs: 0,
    depth: 'least',
    mostElements: 64,
    ledger: false,
    keepGoing: true,
  });
  expect(holds).toBe(false);
  for (const cause of [
    'Tensor.Mul of ComplexFloat and ComplexFloat: value',
    'Tensor.Mod of Int32 and Uint16: value',
    'Tensor.append of Double and Double, permuted: value',
  ]) {
    expect(failures.find((failure) => failure.cause === cause)?.steps.length, cause).toBeLessThanOrEqual(5);
  }
}, 240_000);
