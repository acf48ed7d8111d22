// node dist/examples/spin-chain/main.js [--sites 4|6] [legacy | modern | legacy-webgpu | modern-webgpu]...
import { Argument, Command, Option } from 'commander';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { exactEnergies, type GroundState, groundState } from './ground-state.js';

const subjects: Record<string, (sites: number) => GroundState> = {
  legacy: (sites) => groundState(legacy, sites, legacy.Device.cpu),
  modern: (sites) => groundState(modern, sites, modern.Device.cpu),
  'legacy-webgpu': (sites) => groundState(legacy, sites, legacy.Device.gpu),
  'modern-webgpu': (sites) => groundState(modern, sites, modern.Device.gpu),
};

function run(names: readonly string[], options: { sites: '4' | '6' }): void {
  const exact = exactEnergies[options.sites];
  console.log(`Heisenberg ring of ${options.sites} spins, exact ground-state energy ${exact.toFixed(12)}`);
  for (const name of names.length > 0 ? names : Object.keys(subjects)) {
    const { energy, iterations } = subjects[name](Number(options.sites));
    const error = Math.abs(energy - exact);
    const agrees = error < 1e-9;
    const verdict = `${agrees ? 'agrees' : 'DIFFERS'}, off by ${error.toExponential(1)}`;
    console.log(`${name.padEnd(13)}  ${energy.toFixed(12)} after ${iterations} iterations: ${verdict}`);
    if (!agrees) process.exitCode = 1;
  }
}

new Command('spin-chain')
  .description('Finds the ground-state energy of a spin ring by power iteration, and checks it.')
  .addArgument(
    new Argument('[subjects...]', 'where to run; everywhere by default').choices(Object.keys(subjects)),
  )
  .addOption(
    new Option('--sites <count>', 'spins in the ring').choices(Object.keys(exactEnergies)).default('4'),
  )
  .action(run)
  .parse();
