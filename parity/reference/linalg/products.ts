import { permuted, reshaped } from '../layout.js';
import { conjugate, fromReal } from '../numbers.js';
import { leaveOpenIf, refuseIf } from '../outcomes.js';
import { tensordot } from '../reductions.js';
import { ModelTensor, sameList, upTo } from '../variables.js';

const isVector = ({ shape }: ModelTensor): boolean => shape.length === 1;

export function outer(left: ModelTensor, right: ModelTensor): ModelTensor {
  refuseIf(!isVector(left) || !isVector(right), 'both operands must be vectors');
  return tensordot(reshaped(left, [-1, 1]), reshaped(right, [-1, 1]), [1], [1]);
}

export function kron(left: ModelTensor, right: ModelTensor, padsLeft: readonly boolean[]): ModelTensor {
  const rank = Math.max(left.shape.length, right.shape.length);
  const [first, second] = [left, right].map(({ shape }, side) =>
    shape.toSpliced(padsLeft[side] ? 0 : rank, 0, ...upTo(rank - shape.length).map(() => 1)),
  );
  const all = reshaped(outer(reshaped(left, [-1]), reshaped(right, [-1])), [...first, ...second]);
  const paired = permuted(
    all,
    upTo(rank).flatMap((axis) => [axis, rank + axis]),
  );
  return reshaped(
    paired,
    first.map((extent, axis) => extent * second[axis]),
  );
}

export function dot(left: ModelTensor, right: ModelTensor): ModelTensor {
  refuseIf(
    !isVector(right) && (left.shape.length !== 2 || right.shape.length !== 2),
    'the ranks do not suit a product',
  );
  leaveOpenIf(
    isVector(left) && left.dtype === 'Bool' && right.dtype === 'Bool',
    'an inner product of Bool, which Cytnx refuses',
  );
  return tensordot(left, right, [left.shape.length - 1], [0]);
}

export function vectordot(left: ModelTensor, right: ModelTensor, conjugates: boolean): ModelTensor {
  refuseIf(!isVector(left) || !isVector(right), 'both operands must be vectors');
  return dot(conjugates ? left.map(left.dtype, conjugate) : left, right);
}

export function diag({ dtype, shape, values }: ModelTensor): ModelTensor {
  const [length] = shape;
  if (sameList(shape, [length, length]))
    return ModelTensor.of(
      dtype,
      [length],
      upTo(length).map((i) => values[i * (length + 1)]),
    );
  refuseIf(shape.length !== 1, 'the operand is neither a vector nor a square matrix');
  leaveOpenIf(length > 1000, 'a matrix too large for the reference');
  const elements = upTo(length * length).map((at) =>
    at % (length + 1) === 0 ? values[at / (length + 1)] : fromReal(0, dtype),
  );
  return ModelTensor.of(dtype, [length, length], elements);
}
