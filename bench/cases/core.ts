import type { Case, SubjectName } from './case.js';
import { type Dense, dense } from './dense.js';
import { left, mirrored, pairOf, productOf, right, square, sumOf } from './formulas.js';

const compared: readonly SubjectName[] = ['raw', 'legacy', 'modern', 'modern-arena', 'numpy', 'cytnx'];
const everyone: readonly SubjectName[] = [...compared, 'ndarray', 'numpy-ts'];
const matrix = { size: 1000, warmUpSize: 40, subjects: everyone };
const one = (n: number): Dense[] => [square('Double', n, left)];

/** Thirds are not Floats, so the cast has to round. */
const third = (index: number): number => left(index) / 3;

/** The cases of the table against NumPy and Cytnx, over which its means are taken. */
export const everydayCases: readonly string[] = [
  'add',
  'add-in-place',
  'add-permuted',
  'transpose',
  'permute4',
  'slice',
  'astype',
  'fill-constant',
  'sum',
  'matmul',
];

export const coreCases: readonly Case[] = [
  {
    ...matrix,
    name: 'fill',
    work: 'allocate 1000 x 1000 Doubles and set A(i,j) = i - j',
    subjects: [
      'raw',
      'legacy',
      'modern',
      'modern-typed',
      'modern-rows',
      'modern-arena-typed',
      'numpy',
      'cytnx',
      'ndarray',
      'numpy-ts',
    ],
    operands: () => [],
    expected: (n) => square('Double', n, (index) => Math.floor(index / n) - (index % n)),
  },
  {
    ...matrix,
    name: 'add',
    work: 'a + b, 1000 x 1000',
    operands: pairOf('Double'),
    expected: sumOf('Double'),
  },
  {
    ...matrix,
    name: 'add-in-place',
    work: 'a += b, 1000 x 1000',
    subjects: compared,
    inPlace: true,
    operands: pairOf('Double'),
    expected: (n, calls) => square('Double', n, (index) => left(index) + calls * right(index)),
  },
  {
    ...matrix,
    name: 'add-permuted',
    work: 'a + b transposed, 1000 x 1000',
    operands: pairOf('Double'),
    expected: (n) => square('Double', n, (index) => left(index) + right(mirrored(index, n))),
  },
  {
    ...matrix,
    name: 'transpose',
    work: 'permute, then contiguous, 1000 x 1000',
    operands: one,
    expected: (n) => square('Double', n, (index) => left(mirrored(index, n))),
  },
  {
    name: 'permute4',
    work: 'permute 32^4 by axes 3, 1, 0, 2, then contiguous',
    size: 32,
    warmUpSize: 6,
    subjects: everyone,
    operands: (n) => [dense('Double', [n, n, n, n], left)],
    expected: (n) =>
      dense('Double', [n, n, n, n], (index) => {
        const at = (stride: number): number => Math.floor(index / stride) % n;
        return left(((at(n) * n + at(n * n)) * n + at(1)) * n + at(n * n * n));
      }),
  },
  {
    ...matrix,
    name: 'slice',
    work: 'copy every second row and column of 1000 x 1000',
    operands: one,
    expected: (n) => {
      const half = Math.ceil(n / 2);
      return square('Double', half, (index) => left(2 * (Math.floor(index / half) * n + (index % half))));
    },
  },
  {
    ...matrix,
    name: 'astype',
    work: 'Double to Float, 1000 x 1000',
    operands: (n) => [square('Double', n, third)],
    expected: (n) => square('Float', n, third),
  },
  {
    ...matrix,
    name: 'fill-constant',
    work: 'set all of 1000 x 1000 to one number, in place',
    subjects: compared,
    inPlace: true,
    operands: one,
    // Each call has a number of its own, so that the last cannot pass on the work of an earlier one.
    expected: (n, calls) => square('Double', n, () => calls + 0.1),
  },
  {
    ...matrix,
    name: 'sum',
    work: 'the sum of 1000 x 1000',
    subjects: compared,
    operands: one,
    expected: (n) =>
      dense('Double', [1], () => {
        let sum = 0;
        for (let index = 0; index < n * n; index++) sum += left(index);
        return sum;
      }),
  },
  {
    name: 'append',
    work: '100,000 numbers, one by one, to a Storage',
    size: 100_000,
    warmUpSize: 500,
    subjects: ['raw', 'legacy', 'modern', 'cytnx'],
    operands: () => [],
    expected: (count) => dense('Double', [count], (index) => index + 0.5),
  },
  {
    name: 'matmul',
    work: 'a times b, 256 x 256',
    size: 256,
    warmUpSize: 24,
    subjects: [...compared, 'modern-no-lapack', 'numpy-ts'],
    operands: pairOf('Double'),
    expected: productOf('Double'),
  },
];
