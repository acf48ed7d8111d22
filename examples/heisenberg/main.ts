// node dist/examples/heisenberg/main.js [--sites 8] [--states 16] [--sweeps 4] [--steps 100]
import { Command, InvalidArgumentError } from 'commander';
import type { Design } from '../../api/index.js';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { dmrg } from './dmrg.js';
import { exactEnergy, exactEnergyPerSite } from './exact.js';
import { itebd } from './itebd.js';
import type { Form } from './model.js';

const designs: Record<string, Design> = { legacy, modern };

function compare(title: string, exact: number, run: (design: Design, form: Form) => number): void {
  console.log(`${title}\n  exact         ${exact.toFixed(12)}`);
  for (const [name, design] of Object.entries(designs)) {
    for (const form of ['dense', 'u1'] as const) {
      const energy = run(design, form);
      console.log(
        `  ${name} ${form.padEnd(5)}  ${energy.toFixed(12)}  off by ${Math.abs(energy - exact).toExponential(1)}`,
      );
    }
  }
}

const atLeast =
  (least: number) =>
  (text: string): number => {
    if (/^\d{1,4}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to 9999.`);
  };

new Command('heisenberg')
  .description('Finds the ground-state energy of the Heisenberg chain by DMRG and by iTEBD, on both designs.')
  .option('--sites <count>', 'spins in the open chain, for DMRG', atLeast(2), 8)
  .option('--states <count>', 'the most states to keep on a bond', atLeast(1), 16)
  .option('--sweeps <count>', 'sweeps of DMRG, each to the right and back', atLeast(1), 4)
  .option('--steps <count>', 'steps of iTEBD, for each length of a step', atLeast(1), 100)
  .action(({ sites, states, sweeps, steps }: Record<string, number>) => {
    compare(`DMRG, the energy of ${sites} sites`, exactEnergy(sites), (design, form) =>
      dmrg(design, { form, sites, states, sweeps }),
    );
    compare('iTEBD, the energy for each site of the infinite chain', exactEnergyPerSite, (design, form) =>
      itebd(design, { form, states, taus: [0.3, 0.1, 0.02], steps }),
    );
  })
  .parse();
