import type { Design } from '../../../api/index.js';
import { dmrg } from '../../../examples/heisenberg/dmrg.js';
import { exactEnergy } from '../../../examples/heisenberg/exact.js';
import * as legacy from '../../../legacy/index.js';
import { matrixRoutinesName } from '../../../linalg/index.js';
import * as modern from '../../../modern/index.js';
import type { StageResult } from './stage.js';

const SITES = 8;
const TOLERANCE = 1e-9;

/** Runs one physics program on both designs. It is too short to need a share of the time. */
export async function dmrgStage(
  designs: { legacy: Design; modern: Design } = { legacy, modern },
): Promise<StageResult> {
  const exact = exactEnergy(SITES);
  const energies = [designs.legacy, designs.modern].map((design) =>
    dmrg(design, { form: 'dense', sites: SITES, states: 16, sweeps: 3 }),
  );
  const holds = energies.every((energy) => Math.abs(energy - exact) <= TOLERANCE);
  const [old, fresh] = energies.map((energy) => energy.toFixed(12));
  return {
    checks: [
      {
        name: 'DMRG',
        outcome: holds ? 'holds' : 'fails',
        summary: `Energy of ${SITES} Heisenberg spins: ${old} on legacy, ${fresh} on modern.`,
        notes: [`The exact one is ${exact.toFixed(12)}. Matrix routines: ${matrixRoutinesName()}.`],
      },
    ],
  };
}
