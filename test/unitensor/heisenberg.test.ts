import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dmrg } from '../../examples/heisenberg/dmrg.js';
import { exactEnergy, exactEnergyPerSite } from '../../examples/heisenberg/exact.js';
import { itebd } from '../../examples/heisenberg/itebd.js';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { packageRoot } from '../../support/package-root.js';
import { designs } from './fixtures.js';

it('knows the exact energies', () => {
  const known = [-0.75, -1, -0.75 - Math.sqrt(3) / 2, -3.374932598688];
  expect([2, 3, 4, 8].map(exactEnergy)).toEqual(known.map((energy) => expect.closeTo(energy, 11)));
});

describe.each(['dense', 'u1'] as const)('%s', (form) => {
  it.each(designs)('DMRG finds the energy of 8 sites over %s, and leaves nothing behind', (_, design) => {
    const before = legacy.live_allocations();
    expect(dmrg(design, { form, sites: 8, states: 16, sweeps: 2 })).toBeCloseTo(-3.374932598688, 9);
    expect(legacy.live_allocations()).toBe(before);
  });

  it('DMRG stays just above the energy of an odd chain when it has to truncate', () => {
    const excess = dmrg(modern, { form, sites: 11, states: 8, sweeps: 2 }) - exactEnergy(11);
    expect(excess).toBeGreaterThan(1e-9);
    expect(excess).toBeLessThan(1e-3);
  });

  it('iTEBD comes near the energy of the infinite chain', () => {
    const energy = itebd(modern, { form, states: 8, taus: [0.2, 0.03], steps: 60 });
    expect(Math.abs(energy - exactEnergyPerSite)).toBeLessThan(3e-3);
  });
});

it('runs from the command line', () => {
  const script = join(packageRoot, 'dist/examples/heisenberg/main.js');
  const printed = execFileSync(process.execPath, [script, '--sites', '2', '--states', '2', '--steps', '1'], {
    encoding: 'utf8',
  });
  expect(printed.match(/-0\.750000000000/g)).toHaveLength(5);
});
