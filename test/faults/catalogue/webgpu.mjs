import { faultsOf } from './edit.mjs';

const fault = faultsOf('modern-webgpu');
const float = 'gpu/wgsl/float.ts';
const u64 = 'gpu/wgsl/u64.ts';
const binary = 'gpu/wgsl/binary-shaders.ts';

export const webgpuFaults = [
  fault('gpu-buffers-leak', 'No GPU buffer is ever freed', [
    'modern/webgpu/gpu-storage.ts',
    'free: (block) => block.free(),',
    '',
  ]),
  fault('wgsl-ties-away', 'Ties round away from zero', [float, '1 + ((kept.x >> 2) & 1)', '2']),
  fault('wgsl-subnormals-flushed', 'Subnormal operands read as zero', [
    float,
    'fraction | select(TOP_BIT, ZERO64, field == 0)',
    'select(fraction | TOP_BIT, ZERO64, field == 0)',
  ]),
  fault('wgsl-signed-zeros-differ', '-0 does not equal 0', [
    float,
    '((a.negative == b.negative) | is_zero(a))',
    '(a.negative == b.negative)',
  ]),
  fault('wgsl-infinity-minus-infinity', 'Infinity - Infinity is not NaN', [
    float,
    'is_nan(large) | (is_infinite(small) & opposed)',
    'is_nan(large)',
  ]),
  fault('wgsl-quotient-not-sticky', 'A quotient forgets its remainder before rounding', [
    float,
    'U64(u32(!is_zero64(remainder)), 0)',
    'ZERO64',
  ]),
  fault('wgsl-cross-term-lost', 'A 64-bit product lacks one cross term', [
    u64,
    'a.x * b.y + a.y * b.x',
    'a.x * b.y',
  ]),
  fault('wgsl-remainder-sign', "A remainder takes the quotient's sign", [
    binary,
    'division.remainder, a.negative)',
    'division.remainder, a.negative != b.negative)',
  ]),
  fault('wgsl-bits-compared', 'Uint64 2^64 - 1 equals Int64 -1', [
    binary,
    ' & (a.negative == b.negative))',
    ')',
  ]),
  fault('wgsl-nan-saturates', 'NaN casts to the largest integer', [
    'gpu/wgsl/copy-shaders.ts',
    'is_nan(a) | (a.negative & (v.kind != SIGNED))',
    'a.negative & (v.kind != SIGNED)',
  ]),
];
