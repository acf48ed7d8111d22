import { sum } from '../../gpu/index.js';
import { Device } from '../device.js';
import { refuse } from '../error.js';
import { reinterpret } from '../memory.js';
import { reinterpret_gpu } from '../memory-gpu.js';
import { storage_of, Tensor } from '../tensor/tensor.js';
import { is_integer, real_type, Type } from '../type.js';
import { converted } from './arithmetic-cpu.js';
import { MM_ii, norm_of, Sum_ii } from './reduction-cpu.js';

function check_not_bool(call: string, tensor: Tensor): void {
  if (tensor.dtype() === Type.Bool) refuse(call, 'not defined for Bool. Cast with astype() first.');
}

/** On the CPU it adds up in memory order. */
export function Sum(tensor: Tensor): Tensor {
  check_not_bool('Tensor.Sum', tensor);
  const { Mem, len, dtype, device } = storage_of(tensor);
  const out = new Tensor([1], dtype, device);
  const total = storage_of(out).Mem;
  if (device === Device.cpu) Sum_ii[dtype](reinterpret(total, dtype, 1), reinterpret(Mem, dtype, len));
  else sum(reinterpret_gpu(total, dtype, [1]), reinterpret_gpu(Mem, dtype, [len]));
  return out;
}

function extreme(call: string, tensor: Tensor, greatest: boolean): Tensor {
  check_not_bool(call, tensor);
  const { Mem, len, dtype } = storage_of(tensor.to(Device.cpu));
  const out = new Tensor([1], dtype);
  MM_ii[dtype](reinterpret(storage_of(out).Mem, dtype, 1), reinterpret(Mem, dtype, len), greatest);
  return out.to_(tensor.device());
}

export function Max(tensor: Tensor): Tensor {
  return extreme('Tensor.Max', tensor, true);
}

export function Min(tensor: Tensor): Tensor {
  return extreme('Tensor.Min', tensor, false);
}

export function Norm(tensor: Tensor): Tensor {
  const { Mem, len, dtype } = storage_of(tensor.to(Device.cpu));
  const work = is_integer(dtype) ? Type.Double : dtype;
  return Tensor.from_values(
    real_type(work),
    [1],
    [norm_of(converted(Mem, dtype, work, len))],
    tensor.device(),
  );
}
