// The parity gate and the tour each run a DMRG. Both must be able to fail.
import { expect, it } from 'vitest';
import { dmrgStage } from '../../cli/report/tour/dmrg.js';
import * as legacy from '../../legacy/index.js';
import { dmrgObstacles } from '../../migration/gates/worker/dmrg.js';
import * as modern from '../../modern/index.js';

/** Every number that is written into a tensor from `zeros` is a millionth too large. */
const slightlyOff = {
  ...modern,
  zeros(...args) {
    const tensor = modern.zeros(...args);
    const set_at = (locator, value) => modern.Tensor.prototype.set_at.call(tensor, locator, value * 1.000001);
    return Object.defineProperty(tensor, 'set_at', { value: set_at });
  },
};

it('the gate passes legacy, and stops a wrong energy and a leak', () => {
  const against = (design) => dmrgObstacles(design, 'dense').map((obstacle) => obstacle.against);
  let count = 0;
  expect([legacy, slightlyOff, { ...modern, live_allocations: () => count++ }].map(against)).toEqual([
    [],
    ['DMRG finds the ground state'],
    ['Every allocation is freed'],
  ]);
});

it('the tour shows both energies in one line, and fails on a wrong one', async () => {
  expect((await dmrgStage()).checks).toMatchObject([
    {
      outcome: 'holds',
      summary: expect.stringMatching(/-3.374932598688 on legacy, -3.374932598688 on modern/),
    },
  ]);
  expect((await dmrgStage({ legacy: slightlyOff, modern })).checks).toMatchObject([{ outcome: 'fails' }]);
});
