import { conj } from '../../gpu/index.js';
import { Device } from '../device.js';
import { refuse, show } from '../error.js';
import { reinterpret } from '../memory.js';
import { reinterpret_gpu } from '../memory-gpu.js';
import { Storage } from '../storage/storage.js';
import { storage_of, Tensor } from '../tensor/tensor.js';
import { is_complex, is_integer, real_type, Type } from '../type.js';
import { Abs_ii, conj_inplace, Exp_ii, Pow_ii } from './unary-cpu.js';

/** Runs a CPU loop from the tensor's memory, read as dtype `from`, into a tensor of the same layout. */
function map_elements(
  tensor: Tensor,
  from: number,
  to: number,
  loop: (out: any, elems: any) => void,
): Tensor {
  const { Mem, len } = storage_of(tensor.to(Device.cpu));
  const elems = reinterpret(Mem, from, len);
  const out = new Storage(len, to);
  loop(reinterpret(out._impl.get().Mem, to, len), elems);
  return new Tensor(tensor._impl.get()._clone_meta_only(out)).to_(tensor.device());
}

export function Abs(tensor: Tensor): Tensor {
  const dtype = tensor.dtype();
  return map_elements(tensor, dtype, real_type(dtype), Abs_ii[dtype]);
}

/** The kernel is chosen by the result's dtype and handed the input's memory, which is never cast. */
export function Exp(tensor: Tensor): Tensor {
  const dtype = is_complex(tensor.dtype()) ? Type.ComplexDouble : Type.Double;
  return map_elements(tensor, dtype, dtype, Exp_ii[dtype]);
}

export function Pow(tensor: Tensor, exponent: number): Tensor {
  if (typeof exponent !== 'number')
    refuse('Tensor.Pow', `the exponent must be a number, not ${show(exponent)}.`);
  const dtype = is_integer(tensor.dtype()) ? Type.Double : tensor.dtype();
  return map_elements(tensor.astype(dtype), dtype, dtype, (out, elems) =>
    Pow_ii[dtype](out, elems, exponent),
  );
}

export function Conj_(tensor: Tensor): void {
  const { Mem, len, dtype, device } = storage_of(tensor);
  if (!is_complex(dtype)) return;
  if (device === Device.cpu) conj_inplace(reinterpret(Mem, dtype, len));
  else conj(reinterpret_gpu(Mem, dtype, [len]), reinterpret_gpu(Mem, dtype, [len]));
}
