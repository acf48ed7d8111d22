import type { Value } from '../../../../api/index.js';
import { type Dtype, TypedTensor } from '../../../../modern/node.js';
import { sameList } from '../../../reference/variables.js';
import { elementsOf, sameValues } from '../reading.js';
import { insist } from '../ways.js';

/** A tensor of a program, whose values parity is about to judge. */
export interface Specimen {
  readonly tensor: TypedTensor;
  readonly values: readonly Value[];
  /** Choices that follow from the tensor alone. */
  pick<T>(items: readonly T[]): T;
}

/** Puts the specimen through a part of modern that no program calls, and throws if that gives a wrong answer. */
export type Check = (specimen: Specimen) => void;

export function insistOnValues(
  what: string,
  tensor: TypedTensor,
  shape: readonly number[],
  values: readonly Value[],
): void {
  insist(sameList(tensor.shape, shape), `${what} has shape [${tensor.shape}], not [${shape}]`);
  insist(sameValues(elementsOf(tensor), values), `${what} has the wrong elements`);
}

export function insistOnSame(what: string, tensor: TypedTensor, right: TypedTensor): void {
  insist(tensor.dtype === right.dtype, `${what} is ${tensor.dtype.name}, not ${right.dtype.name}`);
  insistOnValues(what, tensor, right.shape, elementsOf(right));
}

/** Contiguous, in ordinary memory, and written one element at a time. */
export function plainTensor<D extends Dtype>(
  dtype: D,
  shape: readonly number[],
  values: readonly Value[],
): TypedTensor<D> {
  const tensor = TypedTensor.zeros(dtype, shape);
  const lanes = tensor.data();
  for (let index = 0; index < values.length; index++) dtype.write(lanes, index, values[index]);
  return tensor;
}

/** A call that the compiler would not allow. */
export const callLoosely = (owner: object, name: string, ...args: unknown[]): unknown =>
  Reflect.apply(Reflect.get(owner, name), owner, args);
