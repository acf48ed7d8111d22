import type { Value } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';
import { Bool } from '../dtype/builtin.js';
import { Constant } from '../dtype/constant.js';
import type { Dtype } from '../dtype/dtype.js';
import { assign } from '../iterator/tensor-iterator.js';
import { allocate, allocateResult, type Place } from '../tensor/allocate.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fillValues } from './elements.js';

const ONE = new Constant(Bool, true);

export function ones(place: Place, dtype: Dtype, shape: readonly number[]): TensorBase {
  const out = allocateResult(place, dtype, shape);
  assign(out, ONE);
  return out;
}

export function eye(place: Place, dtype: Dtype, size: number): TensorBase {
  const out = allocate(place, dtype, [size, size]);
  assign(out.reshape([size * size]).slice([{ start: 0, step: size + 1, count: size, dropped: false }]), ONE);
  return out;
}

type Bound = number | bigint;

const isWhole = (value: Bound): boolean => typeof value === 'bigint' || Number.isInteger(value);

/** Exact for whole numbers, whose difference and quotient a double may round. */
function countSteps(start: Bound, end: Bound, step: Bound): number {
  const span = isWhole(start) && isWhole(end) ? BigInt(end) - BigInt(start) : Number(end) - Number(start);
  if (typeof span === 'number' || !isWhole(step)) return Math.ceil(Number(span) / Number(step));
  const stride = BigInt(step);
  return Number((span + stride - (stride > 0n ? 1n : -1n)) / stride);
}

/** The elements of an integer dtype that is wider than a double's 53 bits. They saturate, as a cast does. */
function exactly(dtype: Dtype, start: bigint, step: Bound): (index: number) => Value {
  const [least, most] = [-Infinity, Infinity].map((end) => BigInt(String(dtype.fromFloat(end))));
  const stride = isWhole(step) ? BigInt(step) : undefined;
  const truncated = (distance: number): bigint => {
    const below = start + BigInt(Math.floor(distance));
    return below < 0n && !Number.isInteger(distance) ? below + 1n : below;
  };
  return (index) => {
    const value = stride === undefined ? truncated(index * Number(step)) : start + BigInt(index) * stride;
    return value < least ? least : value > most ? most : value;
  };
}

/** `start`, `start + step`, ... short of `end`. They are worked out as doubles and cast, unless that would round. */
export function arange(place: Place, dtype: Dtype, start: Bound, end: Bound, step: Bound): TensorBase {
  const range = (): string => `from ${show(start)} to ${show(end)} in steps of ${show(step)}`;
  const isBound = (value: Bound): boolean =>
    Number.isFinite(typeof value === 'bigint' ? Number(value) : value);
  if (![start, end, step].every(isBound) || Number(step) === 0) throw refusal(`cannot count ${range()}.`);
  const [first, last, stride] = [Number(start), Number(end), Number(step)];
  const rounds = Math.abs(first) + Math.abs(last) > 2 ** 52;
  const isExact = rounds && typeof dtype.zero === 'bigint' && isWhole(start);
  const count =
    isExact || [start, end, step].some((value) => typeof value === 'bigint')
      ? countSteps(start, end, step)
      : Math.ceil((last - first) / stride);
  if (count < 1) throw refusal(`there are no numbers ${range()}, and a tensor cannot be empty.`);
  return fillValues(
    allocate(place, dtype, [count]),
    isExact ? exactly(dtype, BigInt(start), step) : (index) => first + index * stride,
  );
}
