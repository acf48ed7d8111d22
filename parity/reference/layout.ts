import { castAll } from './numbers.js';
import { refusals, refuseIf } from './outcomes.js';
import { countOf, type ModelScalar, type ModelStorage, ModelTensor, sameList } from './variables.js';

export function requireShape(shape: readonly number[]): void {
  refuseIf(shape.length === 0 || shape.some((extent) => extent < 1), 'there are no empty or rank-0 tensors');
}

export function requireDistinctAxes(tensor: ModelTensor, axes: readonly number[]): void {
  refuseIf(
    axes.some((axis) => axis < 0 || axis >= tensor.shape.length),
    'an axis is out of range',
  );
  refuseIf(new Set(axes).size !== axes.length, 'an axis is named twice');
}

export function permuted(tensor: ModelTensor, axes: readonly number[]): ModelTensor {
  refuseIf(axes.length !== tensor.shape.length, 'the axes do not match the rank');
  requireDistinctAxes(tensor, axes);
  const pick = (list: readonly number[]): number[] => axes.map((axis) => list[axis]);
  return new ModelTensor(tensor.storage, pick(tensor.shape), pick(tensor.mapper));
}

export function contiguous(tensor: ModelTensor): ModelTensor {
  return tensor.contiguous ? tensor : ModelTensor.of(tensor.dtype, tensor.shape, tensor.values);
}

export function reshaped(tensor: ModelTensor, wanted: readonly number[]): ModelTensor {
  const count = countOf(tensor.shape);
  const known = wanted.filter((extent) => extent !== -1);
  refuseIf(wanted.length - known.length > 1, refusals.twoUnknowns);
  const shape = wanted.map((extent) => (extent === -1 ? Math.floor(count / countOf(known)) : extent));
  requireShape(wanted.map((extent) => (extent === -1 ? 1 : extent)));
  refuseIf(countOf(shape) !== count, refusals.misfit);
  return new ModelTensor(contiguous(tensor).storage, shape);
}

export function append(tensor: ModelTensor, row: ModelTensor | ModelStorage | ModelScalar): void {
  const rowShape = row.kind === 'Tensor' ? row.shape : row.kind === 'Storage' ? [row.values.length] : [];
  refuseIf(!sameList(rowShape, tensor.shape.slice(1)), 'the operand is not one row');
  const values = castAll(row.values, row.dtype, tensor.dtype);
  tensor.become(contiguous(tensor));
  tensor.storage.values = tensor.storage.values.concat(values);
  tensor.shape = [tensor.shape[0] + 1, ...rowShape];
}
