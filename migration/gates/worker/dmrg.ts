import type { Design } from '../../../api/index.js';
import { dmrg } from '../../../examples/heisenberg/dmrg.js';
import { exactEnergy } from '../../../examples/heisenberg/exact.js';
import type { Form } from '../../../examples/heisenberg/model.js';
import type { Obstacle } from '../../report.js';

/** Nothing is truncated at this size, so the energy is exact. */
const chain = { sites: 6, states: 8, sweeps: 2 };
const TOLERANCE = 1e-9;

export const forms: readonly Form[] = ['dense', 'u1'];

export const nameOfDmrg = (form: Form): string =>
  `${form === 'u1' ? 'U(1)' : 'dense'} DMRG of ${chain.sites} Heisenberg sites`;

/** A whole program, which joins more calls than a generated one does. */
export function dmrgObstacles(design: Design, form: Form): Obstacle[] {
  const before = design.live_allocations?.() ?? 0;
  const [energy, exact] = [dmrg(design, { ...chain, form }), exactEnergy(chain.sites)];
  const leaked = (design.live_allocations?.() ?? 0) - before;
  const obstacles: Obstacle[] = [];
  if (!(Math.abs(energy - exact) <= TOLERANCE)) {
    const message = `A ${nameOfDmrg(form)} gives ${energy}, and the energy is ${exact.toFixed(12)}.`;
    obstacles.push({ against: 'DMRG finds the ground state', message });
  }
  if (leaked > 0)
    obstacles.push({
      against: 'Every allocation is freed',
      message: `A ${nameOfDmrg(form)} leaves ${leaked}.`,
    });
  return obstacles;
}
