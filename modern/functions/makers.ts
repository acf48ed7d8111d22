import { refusal } from '../core/call.js';
import { show } from '../core/show.js';
import { Bool } from '../dtype/builtin.js';
import { Constant } from '../dtype/constant.js';
import type { Dtype } from '../dtype/dtype.js';
import { assign } from '../iterator/tensor-iterator.js';
import { allocate, type Place } from '../tensor/allocate.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fillValues } from './elements.js';

const ONE = new Constant(Bool, true);

export function ones(place: Place, dtype: Dtype, shape: readonly number[]): TensorBase {
  const out = allocate(place, dtype, shape);
  assign(out, ONE);
  return out;
}

export function eye(place: Place, dtype: Dtype, size: number): TensorBase {
  const out = allocate(place, dtype, [size, size]);
  assign(out.reshape([size * size]).slice([{ start: 0, step: size + 1, count: size, dropped: false }]), ONE);
  return out;
}

/** `start`, `start + step`, ... short of `end`, worked out as doubles and then cast. */
export function arange(place: Place, dtype: Dtype, start: number, end: number, step: number): TensorBase {
  const range = `from ${show(start)} to ${show(end)} in steps of ${show(step)}`;
  if (![start, end, step].every(Number.isFinite) || step === 0) throw refusal(`cannot count ${range}.`);
  const count = Math.ceil((end - start) / step);
  if (count < 1) throw refusal(`there are no numbers ${range}, and a tensor cannot be empty.`);
  return fillValues(allocate(place, dtype, [count]), (index) => start + index * step);
}
