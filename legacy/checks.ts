import { refusalOf } from '../support/refusal.js';
import { checkListable } from '../support/value-limits.js';
import { Device } from './device.js';
import { refuse, show } from './error.js';
import { is_complex, N_Type, TYPE_SIZES, Type } from './type.js';

export const MAX_RANK = 64;
export const MAX_BYTES = 2 ** 31 - 1;

export function check_dtype(call: string, dtype: number): void {
  if (!Number.isInteger(dtype) || dtype <= Type.Void || dtype >= N_Type) {
    refuse(call, `${show(dtype)} is not the dtype of an element. Use one such as Type.Double.`);
  }
}

export function check_device(call: string, device: number): void {
  if (device !== Device.cpu && device !== Device.gpu) {
    refuse(call, `${show(device)} is not a device. Use Device.cpu or Device.gpu.`);
  }
}

export function check_size(call: string, size: number, dtype: number): void {
  if (!Number.isInteger(size) || size < 0) refuse(call, `the size ${show(size)} is not a whole number.`);
  if (size * TYPE_SIZES[dtype] > MAX_BYTES) {
    refuse(call, `${size} elements of ${Type.getname(dtype)} are past the limit of ${MAX_BYTES} bytes.`);
  }
}

/** A slice is worked out as JavaScript arrays of positions. A few are held at once, so each weighs as a bigint. */
export function check_positions(call: string, count: number): void {
  checkListable(0n, [count], refusalOf(call));
}

export function check_list(call: string, what: string, list: unknown): void {
  if (!Array.isArray(list)) refuse(call, `${what} must be an array, not ${show(list)}.`);
}

export function check_rank(call: string, rank: number): void {
  if (rank < 1) refuse(call, 'a shape needs at least one axis.');
  if (rank > MAX_RANK) refuse(call, `rank ${rank} is past the limit of ${MAX_RANK}.`);
}

export function check_shape(call: string, shape: readonly number[]): void {
  check_list(call, 'the shape', shape);
  check_rank(call, shape.length);
  for (const dim of shape) {
    if (!Number.isInteger(dim) || dim < 1) {
      refuse(call, `shape ${show(shape)} has an axis of ${show(dim)}. Each must be a whole number from 1.`);
    }
  }
}

export function check_index(call: string, index: number, size: number): void {
  if (!Number.isInteger(index) || index < 0 || index >= size) {
    refuse(call, `index ${show(index)} is out of range for size ${size}.`);
  }
}

/** Each of `axes` must be an axis of a tensor of this rank, and be named once. */
export function check_axes(call: string, axes: readonly number[], rank: number): void {
  check_list(call, 'the axes', axes);
  for (const [place, axis] of axes.entries()) {
    if (!Number.isInteger(axis) || axis < 0 || axis >= rank) {
      refuse(call, `${show(axis)} is not an axis of a tensor of rank ${rank}.`);
    }
    if (axes.indexOf(axis) !== place) refuse(call, `axis ${axis} is named twice in ${show(axes)}.`);
  }
}

export function check_cast(call: string, from: number, to: number): void {
  if (is_complex(from) && !is_complex(to)) {
    refuse(call, `cannot cast ${Type.getname(from)} to ${Type.getname(to)}. Take real() or imag() first.`);
  }
}

export function check_complex(call: string, dtype: number): void {
  if (!is_complex(dtype)) refuse(call, `needs a complex dtype, not ${Type.getname(dtype)}.`);
}

export function check_same_device(call: string, left: number, right: number): void {
  if (left !== right) {
    refuse(
      call,
      'one operand is on the CPU and one on the GPU. Move one with to(Device.gpu) or to(Device.cpu).',
    );
  }
}
