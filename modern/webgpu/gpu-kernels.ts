import * as gpu from '../../gpu/index.js';
import { refusal } from '../core/call.js';
import { Constant } from '../dtype/constant.js';
import { isInexact } from '../dtype/dtype.js';
import type { UnaryName } from '../dtype/operations.js';
import { promote } from '../dtype/promotion.js';
import { type AxisPick, pickedShape } from '../tensor/accessors.js';
import type { Input, Kernels } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { GpuStorage, numberTypeOf } from './gpu-storage.js';
import { namingCall } from './naming-call.js';

function viewOf({ dtype, layout: { shape, strides, offset }, memory }: TensorBase): gpu.View {
  if (!(memory instanceof GpuStorage)) throw refusal('the GPU was given a tensor that is not in its memory.');
  return { buffer: memory.buffer, type: numberTypeOf(dtype), shape, strides, offset };
}

function sourceOf(input: Input, shape: readonly number[]): gpu.Source {
  if (input instanceof Constant) return { type: numberTypeOf(input.dtype), value: input.value };
  // One element needs no strides, and is then cast once and not once for each place.
  if (input.layout.size === 1) return viewOf(input);
  return { ...viewOf(input), shape, strides: input.layout.broadcastStrides(shape) };
}

function pickedView(tensor: TensorBase, picks: readonly AxisPick[]): gpu.View {
  const { layout } = tensor;
  return {
    ...viewOf(tensor),
    shape: picks.map(({ count }) => count),
    strides: picks.map(({ list, step }, axis) => layout.strides[axis] * (list ? 1 : step)),
    offset: layout.position(picks.map(({ list, start }) => (list ? 0 : start))),
    lists: picks.map(({ list }) => list),
  };
}

const unaryShaders: Partial<Record<UnaryName, typeof gpu.real>> = {
  real: gpu.real,
  imag: gpu.imag,
  conj: gpu.conj,
};

function queued(work: () => void): true {
  namingCall(work);
  return true;
}

/** Returning false leaves a call to the general path through the CPU. docs/devices.md lists those calls. */
export const gpuKernels: Kernels = {
  copy: (out, source) => queued(() => gpu.copy(viewOf(out), sourceOf(source, out.layout.shape))),

  unary(name, out, source) {
    const shader = unaryShaders[name];
    return shader !== undefined && queued(() => shader(viewOf(out), viewOf(source)));
  },

  binary(name, out, left, right) {
    if (name === 'less' || name === 'pow' || !left.dtype.wgsl || !right.dtype.wgsl) return false;
    const promoted = promote(left.dtype, right.dtype);
    if (name === 'mod' && isInexact(promoted)) return false;
    const { shape } = out.layout;
    return queued(() =>
      gpu.binary(name, viewOf(out), sourceOf(left, shape), sourceOf(right, shape), numberTypeOf(promoted)),
    );
  },

  gather: (out, source, picks) => queued(() => gpu.copy(viewOf(out), pickedView(source, picks))),
  scatter: (out, picks, source) =>
    queued(() => gpu.copy(pickedView(out, picks), sourceOf(source, pickedShape(picks)))),
  sum: (out, source) => queued(() => gpu.sum(viewOf(out), viewOf(source))),
  matmul: (out, left, right) => queued(() => gpu.matmul(viewOf(out), viewOf(left), viewOf(right))),
};
