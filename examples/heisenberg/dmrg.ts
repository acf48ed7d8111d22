// Two-site DMRG for the ground state of an open Heisenberg chain.
//
//     a3 --A-- a4        w3 --W-- w4        At site 3, the state has the tensor A and the Hamiltonian has W,
//          |                  |             whose upper bond is s3 and whose lower one is s3'. The bra's labels
//          s3                 s3'           all have a prime. Equal labels contract.
import { linalgOver } from '../../linalg/index.js';
import { type Block, type BlockDesign, type UniTensor, uniTensorsOver } from '../../unitensor/index.js';
import { bondOf, coupling, type Form, identity, type Operator, spinBond } from './model.js';

export interface DmrgSettings {
  readonly form: Form;
  readonly sites: number;
  /** The most states to keep on a bond. */
  readonly states: number;
  /** A sweep goes to the right and back. */
  readonly sweeps: number;
}

/** Along W's bond, a term of H has not begun, is finished, or waits for its second operator (2, 3 and 4). */
const [BEFORE, AFTER, WAITING] = [0, 1, 2];

/** Returns the energy. */
export function dmrg<B extends Block<B>>(
  design: BlockDesign<B>,
  { form, sites, states, sweeps }: DmrgSettings,
): number {
  using _everything = new design.Scope();
  const { zeros } = uniTensorsOver(design);
  const { Lanczos, Svd_truncate } = linalgOver(design);
  const spin = spinBond(form);
  const chain = Array.from({ length: sites }, (_, i) => i);

  // The Hamiltonian, as a matrix product operator.
  const w = bondOf(form, [0, 2, -2], [3, 1, 1]);
  const mpo = zeros([w, spin, spin.redirect(), w.redirect()]);
  const put = (from: number, to: number, operator: Operator, factor = 1): void => {
    for (const [row, column, value] of operator) mpo.set_at([from, row, column, to], factor * value);
  };
  put(BEFORE, BEFORE, identity);
  put(AFTER, AFTER, identity);
  for (const [term, [factor, first, second]] of coupling.entries()) {
    put(BEFORE, WAITING + term, first, factor);
    put(WAITING + term, AFTER, second);
  }
  const W = chain.map((i) => mpo.relabel([`w${i}`, `s${i}'`, `s${i}`, `w${i + 1}`]));

  // The state starts as up, down, up, down..., which fixes its total spin along z.
  const a = (i: number) => bondOf(form, [i % 2]);
  const labelsAt = (i: number) => [`a${i}`, `s${i}`, `a${i + 1}`];
  const A = chain.map((i) => zeros([a(i), spin, a(i + 1).redirect()], labelsAt(i)));
  for (const i of chain) A[i].set_at([0, i % 2, 0], 1);

  // L[i] is <A|W|A> over the sites left of bond i, and R[i] over those to its right.
  const [L, R]: UniTensor<B>[][] = [[], []];
  L[0] = zeros([a(0), w.redirect(), a(0).redirect()], ["a0'", 'w0', 'a0']);
  L[0].set_at([0, BEFORE, 0], 1);
  R[sites] = zeros([a(sites), w, a(sites).redirect()], [`a${sites}`, `w${sites}`, `a${sites}'`]);
  R[sites].set_at([0, AFTER, 0], 1);
  const absorb = (environment: UniTensor<B>, i: number): UniTensor<B> => {
    const bra = A[i].relabel(labelsAt(i).map((label) => `${label}'`)).Dagger();
    return environment.contract(A[i]).contract(W[i]).contract(bra);
  };
  for (let i = sites - 1; i > 1; i--) R[i] = absorb(R[i + 1], i);

  /** Finds the best state of sites i and i + 1, splits it again, and moves on. Returns its energy. */
  function optimize(i: number, towards: 'left' | 'right'): number {
    using step = new design.Scope();
    const H = (psi: UniTensor<B>): UniTensor<B> =>
      L[i]
        .contract(psi)
        .contract(W[i])
        .contract(W[i + 1])
        .contract(R[i + 2])
        .relabel_(psi.labels());
    const [energy, psi] = Lanczos(H, A[i].contract(A[i + 1]), 'Gnd', 1e-8);
    const [S, U, vT] = Svd_truncate(psi.set_rowrank_(2), states, 1e-12);
    S.normalize_();
    A[i] = (towards === 'left' ? U.contract(S) : U).relabel_(labelsAt(i)).keep(step);
    A[i + 1] = (towards === 'right' ? S.contract(vT) : vT).relabel_(labelsAt(i + 1)).keep(step);
    if (towards === 'right') L[i + 1] = absorb(L[i], i).keep(step);
    else R[i + 1] = absorb(R[i + 2], i + 1).keep(step);
    return Number(energy.item().value());
  }

  let energy = Number.NaN;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let i = 0; i < sites - 1; i++) energy = optimize(i, 'right');
    for (let i = sites - 2; i >= 0; i--) energy = optimize(i, 'left');
  }
  return energy;
}
