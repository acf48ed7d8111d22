// What both designs use as both would use CUDA. Nothing here imports from Node, and nothing loads until first use.
export { type BinaryOperation, binary } from './kernels/binary.js';
export { matmul, sum, tensordot } from './kernels/contract.js';
export { conj, copy, imag, real } from './kernels/copy.js';
export type { Constant, Source, View } from './kernels/view.js';
export type { NumberType } from './number-types.js';
export { GpuBuffer } from './runtime/buffer.js';
export { assertGpuUsable, closeGpu, gpuAdapter, openGpu, synchronize } from './runtime/device.js';
export { DivisionByZeroError, GpuError, GpuUnavailableError } from './runtime/errors.js';
export type { GpuAdapter } from './runtime/protocol.js';
export { type GpuStatistics, gpuStatistics } from './runtime/statistics.js';
