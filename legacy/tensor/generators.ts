import { timed } from '../../profiler/hooks.js';
import { check_device, check_dtype, check_size } from '../checks.js';
import { Device } from '../device.js';
import { refuse, show } from '../error.js';
import { block } from '../scope.js';
import { Type } from '../type.js';
import { check_tensor_arguments, storage_of, Tensor } from './tensor.js';

export const zeros = timed(
  'zeros',
  (shape: readonly number[], dtype: number = Type.Double, device: number = Device.cpu): Tensor => {
    check_tensor_arguments('zeros', shape, dtype, device);
    return new Tensor(shape, dtype, device);
  },
);

export const ones = timed(
  'ones',
  (shape: readonly number[], dtype: number = Type.Double, device: number = Device.cpu): Tensor => {
    check_tensor_arguments('ones', shape, dtype, device);
    const out = new Tensor(shape, dtype, device);
    out.fill(1);
    return out;
  },
);

export const eye = timed(
  'eye',
  (size: number, dtype: number = Type.Double, device: number = Device.cpu): Tensor => {
    check_tensor_arguments('eye', [size, size], dtype, device);
    return block(() => {
      const out = new Tensor([size, size], dtype);
      for (let i = 0; i < size; i++) out.set_at([i, i], 1);
      return out.to_(device);
    });
  },
);

export const arange = timed(
  'arange',
  (
    start: number,
    end: number,
    step: number = 1,
    dtype: number = Type.Double,
    device: number = Device.cpu,
  ): Tensor => {
    check_dtype('arange', dtype);
    check_device('arange', device);
    const range = `from ${show(start)} to ${show(end)} by ${show(step)}`;
    if (![start, end, step].every(Number.isFinite) || step === 0) refuse('arange', `cannot count ${range}.`);
    const size = Math.ceil((end - start) / step);
    if (size < 1) refuse('arange', `there are no elements ${range}.`);
    check_size('arange', size, Math.min(dtype, Type.Double));
    return block(() => {
      const out = new Tensor([size]);
      const elems = new Float64Array(storage_of(out).Mem);
      for (let i = 0; i < size; i++) elems[i] = start + i * step;
      return out.astype(dtype).to_(device);
    });
  },
);
