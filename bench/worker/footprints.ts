import { builtinDtypes, type Dtype, TypedTensor } from '../../modern/index.js';
import type { Footprint } from '../results.js';

const TENSORS = 2000;
/** The most that the constant may be, at either size. */
const CONSTANT_BYTES = 2048;

function bytesInUse(): number {
  if (!globalThis.gc) throw new Error('Measuring memory needs node --expose-gc.');
  // The second collection waits for the first to hand back the buffers that it found dead.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function extraBytes(dtype: Dtype, elements: number): number {
  const before = bytesInUse();
  const tensors = Array.from({ length: TENSORS }, () => TypedTensor.zeros(dtype, [elements]));
  return Math.round((bytesInUse() - before) / tensors.length - elements * dtype.bytes);
}

export function measureFootprints(elements: Footprint['elements']): Footprint[] {
  return builtinDtypes.map((dtype) => {
    // A dtype's first tensor compiles code, which is no part of any tensor.
    TypedTensor.zeros(dtype, [1]);
    const extras = [extraBytes(dtype, elements[0]), extraBytes(dtype, elements[1])] as const;
    return { dtype: dtype.name, elements, extraBytes: extras, holds: Math.max(...extras) <= CONSTANT_BYTES };
  });
}
