// The untyped API's narrower rules on shapes, which are Cytnx's.
import type * as api from '../../api/index.js';
import { assume } from '../core/assume.js';
import { refusal } from '../core/call.js';
import { sameList } from '../core/checks.js';
import { show } from '../core/show.js';
import { Constant, toConstant, toElement } from '../dtype/constant.js';
import type { Dtype } from '../dtype/dtype.js';
import type { BinaryName } from '../dtype/operations.js';
import { scatter, updatePicked } from '../functions/selection.js';
import { isSingle } from '../iterator/broadcast.js';
import { pickedShape, resolveAccessors } from '../tensor/accessors.js';
import type { Input } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { unwrap } from './scalar.js';

/** The method by which a Tensor or a Selection gives its elements to a call. */
export const asTensor: unique symbol = Symbol('asTensor');

interface TensorLike {
  [asTensor](): TensorBase;
}

function isTensorLike(value: unknown): value is TensorLike {
  return typeof value === 'object' && value !== null && asTensor in value;
}

export function toTensor(tensor: api.Tensor | api.Selection): TensorBase {
  if (!isTensorLike(tensor)) throw refusal(`${show(tensor)} is not a Tensor.`);
  return tensor[asTensor]();
}

/** With `storedAs`, a number is cast to that dtype at once, so a bigint need not fit an Int64. */
export function toInput(operand: api.Operand, storedAs?: Dtype): Input {
  if (isTensorLike(operand)) return operand[asTensor]();
  // Whatever is not a tensor is checked as a value next.
  const value = unwrap(assume(operand));
  return storedAs ? new Constant(storedAs, toElement(storedAs, value)) : toConstant(value);
}

/** A number fits any shape. So does a tensor of shape [1], if `single` may spread. */
export function checkFits(
  shape: readonly number[],
  operand: Input,
  single: 'spreads' | 'must match' = 'spreads',
): void {
  if (operand instanceof Constant || sameList(shape, operand.layout.shape)) return;
  if (single === 'spreads' && isSingle(operand.layout.shape)) return;
  throw refusal(`shapes ${show(shape)} and ${show(operand.layout.shape)} differ.`);
}

export function setAccessed(
  target: TensorBase,
  accessors: readonly api.Accessor[],
  source: api.Operand,
): void {
  const picks = resolveAccessors(accessors, target.layout.shape);
  const input = toInput(source, target.dtype);
  checkFits(pickedShape(picks), input);
  scatter(target, picks, input);
}

export function updateAccessed(
  name: BinaryName,
  target: TensorBase,
  accessors: readonly api.Accessor[],
  operand: api.Operand,
): void {
  const picks = resolveAccessors(accessors, target.layout.shape);
  const input = toInput(operand);
  checkFits(pickedShape(picks), input);
  updatePicked(name, target, picks, input);
}
