import { timed } from '../../profiler/hooks.js';
import { limited, rangeFrom, shapeFrom } from '../../support/arguments.js';
import { refusalOf } from '../../support/refusal.js';
import { check_device, check_dtype, check_size } from '../checks.js';
import { Device } from '../device.js';
import { refuse, show } from '../error.js';
import { block } from '../scope.js';
import { Type } from '../type.js';
import { check_tensor_arguments, storage_of, Tensor } from './tensor.js';

function generator<Args extends unknown[]>(
  name: string,
  most: number,
  make: (...args: Args) => Tensor,
): (...args: Args) => Tensor {
  return limited(name, most, timed(name, make));
}

export const zeros = generator(
  'zeros',
  3,
  (lengths: number | readonly number[], dtype: number = Type.Double, device: number = Device.cpu): Tensor => {
    const shape = shapeFrom(lengths);
    check_tensor_arguments('zeros', shape, dtype, device);
    return new Tensor(shape, dtype, device);
  },
);

export const ones = generator(
  'ones',
  3,
  (lengths: number | readonly number[], dtype: number = Type.Double, device: number = Device.cpu): Tensor => {
    const shape = shapeFrom(lengths);
    check_tensor_arguments('ones', shape, dtype, device);
    const out = new Tensor(shape, dtype, device);
    out.fill(1);
    return out;
  },
);

export const eye = generator(
  'eye',
  3,
  (size: number, dtype: number = Type.Double, device: number = Device.cpu): Tensor => {
    check_tensor_arguments('eye', [size, size], dtype, device);
    return block(() => {
      const out = new Tensor([size, size], dtype);
      for (let i = 0; i < size; i++) out.set_at([i, i], 1);
      return out.to_(device);
    });
  },
);

/** The whole steps, and one more for a remainder. Ten steps of 0.1 leave one, since the double 0.1 is over a tenth. */
function count_steps(span: number, step: number): number {
  if (span / step <= 0) return 0;
  return Math.trunc(span / step) + (Math.abs(span % step) > 1e-14 ? 1 : 0);
}

export const arange = generator(
  'arange',
  5,
  (
    first: number,
    last?: number,
    step: number = 1,
    dtype: number = Type.Double,
    device: number = Device.cpu,
  ): Tensor => {
    const [start, end] = rangeFrom(first, last, refusalOf('arange'));
    check_dtype('arange', dtype);
    check_device('arange', device);
    const range = `from ${show(start)} to ${show(end)} by ${show(step)}`;
    if (![start, end, step].every(Number.isFinite) || step === 0) refuse('arange', `cannot count ${range}.`);
    const size = count_steps(end - start, step);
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
