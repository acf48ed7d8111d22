import * as modern from '../../modern/index.js';
import type { UntypedDesign } from './design.js';
import { untypedSubject } from './untyped.js';

export const design: UntypedDesign = {
  ...modern,
  matrix: (side, dtype) => modern.zeros([side, side], dtype),
  memoryOf(tensor) {
    if (!(tensor instanceof modern.Tensor)) throw new TypeError('Expected a modern Tensor.');
    return modern.TypedTensor.fromBase(tensor.base()).data();
  },
};

export const subject = untypedSubject(design);
