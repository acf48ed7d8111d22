import { timed } from '../../profiler/hooks.js';
import type { FloatLanes, Host, HostAccess, HostBlock } from '../../support/host-access.js';
import { sizeOf } from '../../support/value-limits.js';
import { assume } from '../core/assume.js';
import { call } from '../core/call.js';
import { type Holding, held } from '../core/holding.js';
import { memoize } from '../core/memoize.js';
import { isBuiltin } from '../dtype/builtin.js';
import { type Dtype, isInexact, type Lanes } from '../dtype/dtype.js';
import { newLanes } from '../dtype/lanes.js';
import { multiplyOnHost } from '../functions/host-product.js';
import { apply, copying } from '../iterator/overwrite.js';
import { allocateResult } from '../tensor/allocate.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { usable } from '../tensor/usable.js';

/** Scratch up to this size is kept for the next call. Beside more than that, an allocation costs little. */
const MOST_KEPT_BYTES = 2 ** 23;

const keptFor = memoize((_: Dtype): Lanes[] => []);

function scratch(dtype: Dtype, slot: number, count: number): Lanes {
  const kept = keptFor(dtype);
  if (kept[slot]?.length >= count * dtype.lanesPerElement) return kept[slot];
  if (count * dtype.bytes > MOST_KEPT_BYTES) return newLanes(dtype, count, 'anything');
  kept[slot] = newLanes(dtype, 2 ** Math.ceil(Math.log2(count)));
  return kept[slot];
}

// Only asked of a built-in inexact dtype, in memory that has `data`.
const lanesOf = ({ memory }: TensorBase): FloatLanes => assume(memory.data?.());

function blockOf(base: TensorBase): HostBlock {
  const { offset, strides, shape } = base.layout;
  return { lanes: lanesOf(base), offset, strides, shape };
}

export function hostAccessTo<Tensor extends { readonly [held]: Holding<TensorBase> }>(
  tensorOf: (base: TensorBase) => Tensor,
): HostAccess<Tensor> {
  function open(tensors: readonly Tensor[]): Host<Tensor> | undefined {
    const first = tensors[0][held].unchecked;
    const { dtype, device } = first;
    if (!isBuiltin(dtype) || !isInexact(dtype)) return undefined;
    const blocks: HostBlock[] = [];
    for (const tensor of tensors) {
      const base = usable(tensor[held]);
      if (base.dtype !== dtype || base.device !== device || !base.memory.data) return undefined;
      blocks.push(blockOf(base));
    }
    return {
      width: dtype.lanesPerElement,
      blocks,
      make(shape) {
        const base = allocateResult(first, dtype, shape);
        const { offset, strides } = base.layout;
        return { lanes: lanesOf(base), offset, strides, shape, tensor: tensorOf(base) };
      },
      scratch: (slot, count) => assume(scratch(dtype, slot, count)),
      copy: (shape, target, source) => apply(copying(dtype, dtype), shape, sizeOf(shape), [target, source]),
      multiply: (out, left, right, rows, columns, depth) =>
        multiplyOnHost(dtype, out, left, right, rows, columns, depth),
    };
  }
  const profiled = timed('UniTensor blocks', call);
  return {
    run: (name, tensors, work) =>
      profiled(name, () => {
        const host = open(tensors);
        return host && work(host);
      }),
  };
}
