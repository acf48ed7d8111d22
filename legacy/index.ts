// The 2024 design: untyped memory behind integer dtypes, with the real library's answers, right or wrong.
import './profiling.js';

export { Device } from './device.js';
export { live_allocations } from './memory.js';
export { Scalar } from './scalar/scalar.js';
export { Scope } from './scope.js';
export { Storage } from './storage/storage.js';
export { arange, eye, ones, zeros } from './tensor/generators.js';
export { Tensor } from './tensor/tensor.js';
export { Type } from './type.js';

/** A refused `reshape_` has already set the shape. UniTensor reads this, and checks a rowrank as late. */
export const refusals_may_mutate = true;
