import * as legacy from '../../legacy/index.js';
import { TYPE_SIZES } from '../../legacy/type.js';
import type { UntypedDesign } from './design.js';
import { untypedSubject } from './untyped.js';

export const design: UntypedDesign = {
  ...legacy,
  matrix: (side, dtype) => legacy.zeros([side, side], dtype),
  memoryOf(tensor) {
    if (!(tensor instanceof legacy.Tensor)) throw new TypeError('Expected a legacy Tensor.');
    const { Mem, len, dtype } = tensor.storage()._impl.get();
    return new Uint8Array(Mem, 0, len * TYPE_SIZES[dtype]);
  },
};

export const subject = untypedSubject(design);
