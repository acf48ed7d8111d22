import {
  type Block,
  type BlockDesign,
  Bond,
  Symmetry,
  type UniTensor,
  uniTensorsOver,
} from '../../unitensor/index.js';

/** Ground-state energies of the spin-1/2 Heisenberg ring, H = sum of S(i) . S(i + 1), by its number of sites. */
export const exactEnergies = { 4: -2, 6: -(2 + Math.sqrt(13)) / 2 } as const;

export interface GroundState {
  readonly energy: number;
  readonly iterations: number;
}

/** Index 0 is spin up and 1 is spin down; the charge is twice the spin along z. */
const spin = new Bond({ qnums: [[1], [-1]], degs: [1, 1], syms: [Symmetry.U1()] }, 'IN');

/** 1/4 - S . S, which projects two spins on their singlet. */
function singletProjector<B extends Block<B>>(design: BlockDesign<B>, device: number): UniTensor<B> {
  const bonds = [spin, spin, spin.redirect(), spin.redirect()];
  const projector = uniTensorsOver(design).zeros(bonds, undefined, 2, design.Type.Double, device);
  for (const [one, other] of [
    [0, 1],
    [1, 0],
  ]) {
    projector.set_at([one, other, one, other], 0.5);
    projector.set_at([one, other, other, one], -0.5);
  }
  return projector;
}

/** The sum of the projector over all pairs of neighbours, applied to a state. */
function applyToRing<B extends Block<B>>(projector: UniTensor<B>, state: UniTensor<B>): UniTensor<B> {
  const sites = state.labels();
  const terms = sites.map((site, at) => {
    const pair = [site, sites[(at + 1) % sites.length]];
    const fresh = pair.map((label) => `${label}'`);
    return projector
      .relabel([...fresh, ...pair])
      .contract(state)
      .relabel(fresh, pair)
      .permute(sites);
  });
  return terms.reduce((sum, term) => sum.Add(term)).relabel(sites);
}

/**
 * Power iteration on sites/4 - H, which has no negative eigenvalue, so that its largest belongs to the ground
 * state. The U(1) symmetry keeps the state at total spin zero along z.
 */
export function groundState<B extends Block<B>>(
  design: BlockDesign<B>,
  sites: number,
  device: number,
  tolerance = 1e-11,
): GroundState {
  using _everything = new design.Scope();
  const projector = singletProjector(design, device);
  const bonds = new Array<Bond>(sites).fill(spin);
  const start = uniTensorsOver(design).zeros(bonds, undefined, sites, design.Type.Double, device);
  const alternating = bonds.map((_, site) => site % 2);
  start.set_at(alternating, 1);

  let state = start;
  let energy = Number.POSITIVE_INFINITY;
  for (let iterations = 1; iterations <= 1000; iterations++) {
    using step = new design.Scope();
    const image = applyToRing(projector, state);
    const previous = energy;
    energy = sites / 4 - Number(state.Dagger().contract(image).at([]).value());
    if (Math.abs(energy - previous) < tolerance) return { energy, iterations };
    state = image.Mul(1 / Number(image.Norm().at([0]).value())).keep(step);
  }
  throw new Error(`groundState: the energy did not settle to within ${tolerance} in 1000 iterations.`);
}
