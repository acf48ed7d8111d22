// Tells the profiler what to time. It changes nothing until a profile runs.
import { type Description, registerClass, registerObject } from '../profiler/hooks.js';
import { Scalar } from './scalar/scalar.js';
import { UScIInit } from './scalar/usci-init.js';
import { Scope } from './scope.js';
import { Sproxy } from './storage/sproxy.js';
import { Storage } from './storage/storage.js';
import { Storage_base } from './storage/storage-base.js';
import { USIInit } from './storage/usi-init.js';
import { Accessor } from './tensor/accessor.js';
import { storage_of, Tensor } from './tensor/tensor.js';
import { Tproxy } from './tensor/tproxy.js';
import { Type } from './type.js';
import { vec_map, vec_strides } from './utils/vec.js';

function describe_storage(storage: Storage_base): Description {
  return {
    storage,
    shape: [storage.len],
    strides: [1],
    dtype: Type.getname(storage.dtype),
    device: storage.device,
  };
}

function describe_tensor(handle: Tensor): Description {
  const tensor = handle._impl.get();
  const strides = vec_map(vec_strides(tensor.memory_shape()), tensor._mapper);
  return { ...describe_storage(storage_of(handle)), tensor, shape: handle.shape(), strides };
}

registerClass('Tensor', Tensor, {
  skip: ['dtype', 'device', 'rank', 'shape', 'is_contiguous', 'intact', 'run', 'change', 'select'],
  describe: (handle) => (handle._impl.is_null() ? undefined : describe_tensor(handle)),
});
registerClass('Storage', Storage, {
  skip: ['dtype', 'device', 'size', 'capacity'],
  describe: (handle) => (handle._impl.is_null() ? undefined : describe_storage(handle._impl.get())),
});
registerClass('Scalar', Scalar, { skip: ['dtype', 'value', 'promoted'] });

// The layers that one subscript goes through.
registerClass('Tproxy', Tproxy, { skip: ['tensor', 'update'] });
registerClass('Accessor', Accessor, { skip: ['position', 'range'] });
registerClass('Sproxy', Sproxy);
registerObject('Scalar boxing', UScIInit);
registerClass('Scope', Scope, { skip: ['keep', 'hand_on'] });
registerClass('Storage_base', Storage_base, { skip: ['unsupported'] });
USIInit.forEach((make, dtype) => {
  registerClass(`${Type.getname(dtype)}Storage`, make().constructor, { skip: ['host_elems', 'part'] });
});
