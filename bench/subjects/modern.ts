import * as modern from '../../modern/index.js';
import { bytesOf } from '../cases/dense.js';
import type { UntypedDesign } from './design.js';
import { untypedSubject } from './untyped.js';

export const designOf = (api: ReturnType<typeof modern.makeDesign>): UntypedDesign => ({
  ...api,
  matrix: (side, dtype) => api.zeros([side, side], dtype),
  memoryOf(tensor) {
    if (!(tensor instanceof modern.Tensor)) throw new TypeError('Expected a modern Tensor.');
    const { dtype, layout, memory } = tensor.base();
    if (!memory.data) throw new TypeError('Expected a tensor on the CPU.');
    return bytesOf(memory.data()).subarray(layout.start * dtype.bytes, layout.end * dtype.bytes);
  },
});

export const design = designOf(modern);
export const subject = untypedSubject(design);
