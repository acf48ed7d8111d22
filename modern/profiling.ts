// Tells the profiler which calls to time, and what their variables are.

import { type Description, registerClass } from '../profiler/hooks.js';
import { type Holding, held } from './core/holding.js';
import type { TensorBase } from './tensor/tensor-base.js';
import { TypedElements } from './typed/typed-elements.js';
import { TypedTensor } from './typed/typed-tensor.js';
import { Scalar } from './untyped/scalar.js';
import { Selection } from './untyped/selection.js';
import { Storage } from './untyped/storage.js';
import { Tensor } from './untyped/tensor.js';

function describe(variable: { readonly [held]: Holding<TensorBase> }): Description {
  const { dtype, device, layout, memory } = variable[held].unchecked;
  return {
    tensor: variable,
    storage: memory,
    shape: layout.shape,
    strides: layout.strides,
    dtype: dtype.name,
    device,
  };
}

registerClass('Tensor', Tensor, {
  describe,
  skip: ['base', 'dtype', 'device', 'rank', 'shape', 'is_contiguous'],
});
registerClass('TypedTensor', TypedElements, { skip: ['base'] });
registerClass('TypedTensor', TypedTensor, { describe, skip: ['get', 'set'] });
registerClass('Selection', Selection);
registerClass('Scalar', Scalar, { skip: ['dtype', 'value'] });
registerClass('Storage', Storage, {
  skip: ['base', 'dtype', 'device', 'size', 'capacity'],
  describe(storage) {
    const { memory } = storage[held].unchecked;
    return {
      storage: memory,
      shape: [memory.size],
      strides: [1],
      dtype: memory.dtype.name,
      device: memory.device,
    };
  },
});
