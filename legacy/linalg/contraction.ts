import { matmul } from '../../gpu/index.js';
import { check_axes, check_rank, check_same_device } from '../checks.js';
import { Device } from '../device.js';
import { refuse, show } from '../error.js';
import { reinterpret_gpu } from '../memory-gpu.js';
import { eye } from '../tensor/generators.js';
import { storage_of, Tensor } from '../tensor/tensor.js';
import { Type, type_promote } from '../type.js';
import { vec_equal, vec_map, vec_product, vec_range } from '../utils/vec.js';
import { Matmul_ii } from './matmul-cpu.js';
import { Sum } from './reduction.js';

export function Matmul(left: Tensor, right: Tensor): Tensor {
  const [m, k] = left.shape();
  const [rows, n] = right.shape();
  if (left.rank() !== 2 || right.rank() !== 2 || k !== rows) {
    refuse(
      'Tensor.Matmul',
      `cannot multiply shapes ${show(left.shape())} and ${show(right.shape())} as matrices.`,
    );
  }
  check_same_device('Tensor.Matmul', left.device(), right.device());
  const dtype = type_promote(left.dtype(), right.dtype());
  const out = new Tensor([m, n], dtype, left.device());
  const L = storage_of(left.contiguous().astype(dtype));
  const R = storage_of(right.contiguous().astype(dtype));
  const { Mem, device } = storage_of(out);
  if (device === Device.cpu) Matmul_ii[dtype](Mem, L.Mem, R.Mem, m, k, n);
  else {
    matmul(
      reinterpret_gpu(Mem, dtype, [m, n]),
      reinterpret_gpu(L.Mem, dtype, [m, k]),
      reinterpret_gpu(R.Mem, dtype, [k, n]),
    );
  }
  return out;
}

function other_axes(tensor: Tensor, axes: readonly number[]): number[] {
  return vec_range(tensor.rank()).filter((axis) => !axes.includes(axis));
}

export function Tensordot(
  left: Tensor,
  right: Tensor,
  left_axes: readonly number[],
  right_axes: readonly number[],
): Tensor {
  const call = 'Tensor.Tensordot';
  check_axes(call, left_axes, left.rank());
  check_axes(call, right_axes, right.rank());
  check_same_device(call, left.device(), right.device());
  const summed = vec_map(left.shape(), left_axes);
  const right_summed = vec_map(right.shape(), right_axes);
  if (!vec_equal(summed, right_summed)) {
    refuse(
      call,
      `the axes to sum have lengths ${show(summed)} and ${show(right_summed)}, which do not match.`,
    );
  }
  const left_free = other_axes(left, left_axes);
  const right_free = other_axes(right, right_axes);
  const shape = [...vec_map(left.shape(), left_free), ...vec_map(right.shape(), right_free)];
  if (shape.length === 0) shape.push(1);
  check_rank(call, shape.length);
  const L = left.permute([...left_free, ...left_axes]).reshape_([-1, vec_product(summed)]);
  const R = right.permute([...right_axes, ...right_free]).reshape_([vec_product(summed), -1]);
  return Matmul(L, R).reshape_(shape);
}

/** A matrix has its diagonal summed. Any higher rank is contracted with an identity matrix. */
export function Trace(tensor: Tensor, first: number, second: number): Tensor {
  const call = 'Tensor.Trace';
  check_axes(call, [first, second], tensor.rank());
  const shape = tensor.shape();
  const size = shape[first];
  if (size !== shape[second])
    refuse(call, `axes ${first} and ${second} of shape ${show(shape)} differ in length.`);
  if (tensor.dtype() === Type.Bool) refuse(call, 'not defined for Bool. Cast with astype() first.');
  if (shape.length > 2)
    return Tensordot(eye(size, tensor.dtype(), tensor.device()), tensor, [0, 1], [first, second]);
  const diagonal = vec_range(size).map((i) => i * (size + 1));
  return Sum(Tensor.from_storage(tensor.storage()).get([diagonal]));
}
