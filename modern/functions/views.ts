import type { Accessor } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { checkAxes, checkList, checkShape } from '../core/checks.js';
import { show } from '../core/show.js';
import { copy } from '../iterator/tensor-iterator.js';
import { resolveAccessors } from '../tensor/accessors.js';
import { type AxisRange, inverse, wholeAxis } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';

export function permute(tensor: TensorBase, axes: readonly number[]): TensorBase {
  const { shape } = tensor.layout;
  checkAxes(axes, shape.length);
  if (axes.length !== shape.length) throw refusal(`axes ${show(axes)} are too few for shape ${show(shape)}.`);
  return tensor.permute(axes);
}

/** The view whose logical order is the tensor's order in memory. */
export function inMemoryOrder(tensor: TensorBase): TensorBase {
  return tensor.permute(inverse(tensor.layout.mapper));
}

/** The tensor itself if it is contiguous, and otherwise a copy. */
export function contiguous(tensor: TensorBase): TensorBase {
  return tensor.layout.isContiguous ? tensor : copy(tensor, tensor.dtype, 'contiguous');
}

export function reshape(tensor: TensorBase, wanted: readonly number[]): TensorBase {
  checkList(wanted, 'a shape');
  const { size } = tensor.layout;
  const unknown = wanted.indexOf(-1);
  if (unknown !== wanted.lastIndexOf(-1)) throw refusal(`shape ${show(wanted)} may have only one -1.`);
  const known = checkShape(unknown < 0 ? wanted : wanted.with(unknown, 1));
  if (unknown < 0 ? known !== size : size % known !== 0) {
    const advice = unknown < 0 ? ' Use -1 for one axis to have it worked out.' : '';
    throw refusal(`cannot fit ${size} elements into shape ${show(wanted)}.${advice}`);
  }
  return contiguous(tensor).reshape(unknown < 0 ? wanted : wanted.with(unknown, size / known));
}

export function sliceView(tensor: TensorBase, accessors: readonly Accessor[]): TensorBase {
  const picks = resolveAccessors(accessors, tensor.layout.shape);
  if (picks.some(({ list }) => list))
    throw refusal(`the list in ${show(accessors)} cannot be a view. Use take.`);
  return tensor.slice(picks);
}

/** The ranges that take `index` on each of `axes`, and the whole of the others. */
export function rangesAt(tensor: TensorBase, axes: readonly number[], index: number): AxisRange[] {
  const single = { start: index, step: 1, count: 1, dropped: true };
  return tensor.layout.shape.map((length, axis) => (axes.includes(axis) ? single : wholeAxis(length)));
}
