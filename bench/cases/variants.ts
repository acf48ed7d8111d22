import type { Case } from './case.js';
import { dense, scattered } from './dense.js';
import { complexProduct, left, mirrored, pairOf, product, right, square, sumOf } from './formulas.js';

const SMALL_SIDE = 4;
export const SECTORS = 16;

const subjects = ['raw', 'legacy', 'modern', 'modern-arena', 'numpy', 'cytnx', 'numpy-ts'] as const;
const matrix = { size: 1000, warmUpSize: 40, subjects };

export const variantCases: readonly Case[] = [
  {
    ...matrix,
    name: 'add-complex',
    work: 'a + b, 1000 x 1000 ComplexDoubles',
    operands: pairOf('ComplexDouble'),
    expected: sumOf('ComplexDouble'),
  },
  {
    ...matrix,
    name: 'add-int64',
    work: 'a + b, 1000 x 1000 Int64s',
    operands: pairOf('Int64'),
    expected: sumOf('Int64'),
  },
  {
    ...matrix,
    name: 'transpose-complex',
    work: 'permute, then contiguous, 1000 x 1000 ComplexDoubles',
    operands: (n) => [square('ComplexDouble', n, left)],
    expected: (n) => square('ComplexDouble', n, (lane) => left(2 * mirrored(lane >> 1, n) + (lane % 2))),
  },
  {
    ...matrix,
    name: 'transpose-int64',
    work: 'permute, then contiguous, 1000 x 1000 Int64s',
    operands: (n) => [square('Int64', n, left)],
    expected: (n) => square('Int64', n, (index) => left(mirrored(index, n))),
  },
  {
    name: 'matmul-complex',
    work: 'a times b, 128 x 128 ComplexDoubles',
    size: 128,
    warmUpSize: 16,
    subjects,
    operands: pairOf('ComplexDouble'),
    expected: complexProduct,
  },
  {
    name: 'small',
    work: 'x = x + b, 10,000 times, each into a new 4 x 4 tensor',
    size: 10_000,
    warmUpSize: 100,
    subjects: ['raw', 'legacy', 'modern', 'numpy', 'cytnx', 'ndarray', 'numpy-ts'],
    operands: () => pairOf('Double')(SMALL_SIDE),
    expected: (count) => square('Double', SMALL_SIDE, (index) => left(index) + count * right(index)),
  },
  {
    name: 'block-contract',
    work: 'contract two U(1) UniTensors, each of 16 blocks of 48 x 48',
    size: 48,
    warmUpSize: 8,
    subjects: ['raw', 'legacy', 'modern', 'cytnx'],
    // The left tensor's blocks, then the right one's.
    operands: (n) => Array.from({ length: 2 * SECTORS }, (_, block) => square('Double', n, scattered(block))),
    expected(n) {
      const blocks = Array.from({ length: SECTORS }, (_, block) =>
        product(n, scattered(block), scattered(SECTORS + block)),
      );
      return dense('Double', [SECTORS, n, n], (index) =>
        blocks[Math.floor(index / (n * n))](index % (n * n)),
      );
    },
  },
];
