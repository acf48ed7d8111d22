import type { Case } from './case.js';
import type { Dense } from './dense.js';
import { left, pairOf, productOf, square, sumOf } from './formulas.js';

const matrix = { size: 256, warmUpSize: 16, subjects: ['legacy-webgpu', 'modern-webgpu'] } as const;
const floats = (n: number): Dense => square('Float', n, left);
const transfer = { ...matrix, operands: (n: number) => [floats(n)], expected: floats };

/** Each waits for the device to finish. The sizes are ones that a software adapter gets through. */
export const gpuCases: readonly Case[] = [
  { ...transfer, name: 'gpu-upload', work: '256 x 256 Floats to the device' },
  {
    ...matrix,
    name: 'gpu-add',
    work: 'a + b on the device, 256 x 256 Floats',
    operands: pairOf('Float'),
    expected: sumOf('Float'),
  },
  {
    ...matrix,
    name: 'gpu-add-double',
    work: 'a + b on the device, 256 x 256 Doubles, which WGSL has to emulate',
    operands: pairOf('Double'),
    expected: sumOf('Double'),
  },
  {
    ...matrix,
    name: 'gpu-matmul',
    work: 'a times b on the device, 64 x 64 Floats',
    size: 64,
    operands: pairOf('Float'),
    expected: productOf('Float'),
  },
  { ...transfer, name: 'gpu-readback', work: '256 x 256 Floats from the device' },
];
