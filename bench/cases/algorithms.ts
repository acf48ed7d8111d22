import { exactEnergy } from '../../examples/heisenberg/exact.js';
import type { Case } from './case.js';
import { dense, scattered } from './dense.js';

/** The same in bench/python/cytnx_dmrg.py. */
export const DMRG = { states: 64, sweeps: 4 };

// Not legacy, which shares the matrix routines with modern.
const subjects = ['modern', 'modern-no-lapack', 'cytnx'] as const;

/** Scattered between 1 and 129, and descending. */
const singularValues = (n: number): number[] =>
  Array.from({ length: n }, (_, k) => scattered(3)(k) + k / n).sort((a, b) => b - a);

/** A sine transform, times the singular values, times a cosine transform. Both transforms are orthogonal. */
function knownMatrix(n: number): (index: number) => number {
  const values = singularValues(n);
  const sine = (i: number, k: number): number =>
    Math.sqrt(2 / (n + 1)) * Math.sin((Math.PI * (i + 1) * (k + 1)) / (n + 1));
  // The columns are shuffled against the values, or the matrix would be close to a band.
  const order = values.map((_, k) => k).sort((a, b) => scattered(4)(a) - scattered(4)(b));
  const cosine = (k: number, j: number): number =>
    Math.sqrt(2 / n) * Math.cos((Math.PI * (order[k] + 0.5) * (j + 0.5)) / n);
  return (index) =>
    values.reduce((sum, value, k) => sum + sine(Math.floor(index / n), k) * value * cosine(k, index % n), 0);
}

const dmrgCase = (name: string, kind: string): Case => ({
  name,
  work: `${kind} DMRG of 32 Heisenberg sites, ${DMRG.states} states, ${DMRG.sweeps} sweeps`,
  size: 32,
  warmUpSize: 8,
  subjects,
  tolerance: 1e-8,
  operands: () => [],
  expected: (sites) => dense('Double', [1], () => exactEnergy(sites)),
});

export const algorithmCases: readonly Case[] = [
  {
    name: 'svd',
    work: 'singular values and vectors of 128 x 128',
    size: 128,
    warmUpSize: 16,
    subjects: [...subjects, 'numpy'],
    tolerance: 1e-12,
    operands: (n) => [dense('Double', [n, n], knownMatrix(n))],
    // The values, and below them the matrix that the three factors give back.
    expected(n) {
      const [values, matrix] = [singularValues(n), knownMatrix(n)];
      return dense('Double', [n + 1, n], (index) => (index < n ? values[index] : matrix(index - n)));
    },
  },
  dmrgCase('dmrg-dense', 'dense'),
  dmrgCase('dmrg-u1', 'U(1)'),
];
