// iTEBD: the ground state of the infinite Heisenberg chain, by evolution in imaginary time.
//
//     --lambda[1]--gamma[0]--lambda[0]--gamma[1]--lambda[1]--     The state repeats every two sites. Each lambda
//                     |                    |                      is diagonal, and holds a bond's Schmidt values.
import { linalgOver } from '../../linalg/index.js';
import { type Block, type BlockDesign, type UniTensor, uniTensorsOver } from '../../unitensor/index.js';
import { bondOf, coupling, type Form, spinBond } from './model.js';

export interface ItebdSettings {
  readonly form: Form;
  /** The most states to keep on a bond. */
  readonly states: number;
  /** Lengths of a step in imaginary time, from long to short. */
  readonly taus: readonly number[];
  /** How many steps to take of each length. */
  readonly steps: number;
}

/** Returns the energy for each site. */
export function itebd<B extends Block<B>>(
  design: BlockDesign<B>,
  { form, states, taus, steps }: ItebdSettings,
): number {
  using _everything = new design.Scope();
  const { zeros } = uniTensorsOver(design);
  const { ExpH, Svd_truncate } = linalgOver(design);
  const spin = spinBond(form);

  const H = zeros([spin, spin, spin.redirect(), spin.redirect()], ["s'", "t'", 's', 't']);
  for (const [factor, first, second] of coupling) {
    for (const [i, k, x] of first) for (const [j, l, y] of second) H.set_at([i, j, k, l], factor * x * y);
  }

  // The state starts as up, down, up, down...
  const a = (i: number) => bondOf(form, [i % 2]);
  const gamma = [0, 1].map((i) => zeros([a(i), spin, a(i + 1).redirect()]));
  const lambda = [1, 0].map((i) =>
    zeros([a(i), a(i).redirect()], undefined, 1, design.Type.Double, undefined, true),
  );
  for (const i of [0, 1]) {
    gamma[i].set_at([0, i, 0], 1);
    lambda[i].set_at([0], 1);
  }

  /** The state of site i and the next, with the labels a, s, t and e. */
  const pairAt = (i: number): UniTensor<B> =>
    lambda[1 - i]
      .relabel(['a', 'b'])
      .contract(gamma[i].relabel(['b', 's', 'c']))
      .contract(lambda[i].relabel(['c', 'd']))
      .contract(gamma[1 - i].relabel(['d', 't', 'b']))
      .contract(lambda[1 - i].relabel(['b', 'e']));
  const apply = (operator: UniTensor<B>, pair: UniTensor<B>): UniTensor<B> =>
    operator.contract(pair).relabel_(["s'", "t'"], ['s', 't']).permute(['a', 's', 't', 'e'], 2);

  function evolve(i: number, gate: UniTensor<B>): void {
    using step = new design.Scope();
    const [S, U, vT] = Svd_truncate(apply(gate, pairAt(i)), states, 1e-8);
    const inverse = lambda[1 - i].Inv();
    gamma[i] = inverse.relabel(['b', 'a']).contract(U).keep(step);
    gamma[1 - i] = vT.contract(inverse.relabel(['e', 'b'])).keep(step);
    lambda[i] = S.normalize().keep(step);
  }

  for (const tau of taus) {
    const gate = ExpH(H, -tau);
    for (let step = 0; step < 2 * steps; step++) evolve(step % 2, gate);
  }
  const [even, odd] = [0, 1].map((i) => {
    const pair = pairAt(i).normalize();
    return Number(pair.Dagger().contract(apply(H, pair)).item().value());
  });
  return (even + odd) / 2;
}
