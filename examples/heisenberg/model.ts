// The spin-1/2 Heisenberg chain, H = sum of S(i) . S(i + 1), with or without its U(1) symmetry.
import { Bond, Symmetry } from '../../unitensor/index.js';

export type Form = 'dense' | 'u1';

/** An incoming bond. A charge is twice the spin along z. A dense bond forgets the charges. */
export function bondOf(form: Form, charges: readonly number[], degs = charges.map(() => 1)): Bond {
  const symmetric = new Bond({ qnums: charges.map((charge) => [charge]), degs, syms: [Symmetry.U1()] }, 'IN');
  return form === 'u1' ? symmetric : new Bond(symmetric.dim);
}

export const [UP, DOWN] = [0, 1];

export const spinBond = (form: Form): Bond => bondOf(form, [1, -1]);

/** An operator on one spin, as its elements that are not zero. */
export type Operator = readonly (readonly [row: number, column: number, value: number])[];

// biome-ignore format: one operator to a line
export const { identity, sz, raise, lower } = {
  identity: [[UP, UP, 1], [DOWN, DOWN, 1]],
  sz: [[UP, UP, 0.5], [DOWN, DOWN, -0.5]],
  raise: [[UP, DOWN, 1]],
  lower: [[DOWN, UP, 1]],
} satisfies Record<string, Operator>;

/** S . S, as a sum of products of an operator on each of two neighbours. */
export const coupling: readonly (readonly [factor: number, first: Operator, second: Operator])[] = [
  [1, sz, sz],
  [0.5, raise, lower],
  [0.5, lower, raise],
];
