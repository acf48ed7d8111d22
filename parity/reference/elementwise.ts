import type { Complex, Value } from '../../api/index.js';
import { type DtypeName, isComplex, isFloating } from '../program/dtypes.js';
import {
  arithmetic,
  castAll,
  comparison,
  fromComplex,
  fromReal,
  magnitude,
  type Operator,
  promote,
  realPart,
  requireCastable,
  requireModerate,
  toComplex,
} from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { type ModelScalar, ModelTensor, sameList } from './variables.js';

export type ModelOperand = ModelTensor | ModelScalar;

/** A number, or a tensor of shape [1]: either is used with every element of the other operand. */
export const spreads = (operand: ModelOperand): boolean =>
  operand.kind === 'Scalar' || sameList(operand.shape, [1]);

function zip(
  dtype: DtypeName,
  left: ModelTensor,
  right: ModelTensor,
  apply: (a: Value, b: Value) => Value,
): ModelTensor {
  refuseIf(!sameList(left.shape, right.shape), 'the shapes differ');
  const rightValues = right.values;
  return ModelTensor.of(
    dtype,
    left.shape,
    left.values.map((a, i) => apply(a, rightValues[i])),
  );
}

export function combine(operator: Operator, left: ModelOperand, right: ModelOperand): ModelTensor {
  const dtype = promote(left.dtype, right.dtype);
  const apply = arithmetic(operator, left.dtype, right.dtype);
  if (left.kind === 'Tensor' && right.kind === 'Tensor' && !spreads(left) && !spreads(right)) {
    return zip(dtype, left, right, apply);
  }
  const [lone] = spreads(right) && left.kind === 'Tensor' ? right.values : left.values;
  if (left.kind === 'Tensor' && spreads(right)) return left.map(dtype, (a) => apply(a, lone));
  if (right.kind === 'Tensor') return right.map(dtype, (b) => apply(lone, b));
  throw new TypeError('combine: neither operand is a tensor.');
}

export function combineInPlace(operator: Operator, target: ModelTensor, operand: ModelOperand): void {
  if (operand.kind === 'Tensor') {
    requireCastable(operand.dtype, target.dtype);
    refuseIf(!spreads(operand) && !sameList(target.shape, operand.shape), 'the shapes differ');
  }
  const result = combine(operator, target, operand);
  if (operand.kind === 'Scalar' && result.dtype !== target.dtype) target.become(result);
  else target.write(castAll(result.values, result.dtype, target.dtype));
}

export function compareElements(left: ModelTensor, right: ModelOperand): ModelTensor {
  const equals = comparison('equals', left.dtype, right.dtype);
  if (right.kind === 'Tensor') return zip('Bool', left, right, equals);
  return ModelTensor.of(
    'Bool',
    left.shape,
    left.values.map((a) => equals(a, right.value)),
  );
}

export function negate(tensor: ModelTensor): ModelTensor {
  if (!isComplex(tensor.dtype)) return tensor.map('Double', (value) => -realPart(value));
  const times = arithmetic('Mul', tensor.dtype, 'Float');
  return tensor.map(tensor.dtype, (value) => times(value, -1));
}

function polar(radius: number, angle: number, dtype: DtypeName): Value {
  const complex: Complex = { re: radius * Math.cos(angle), im: radius * Math.sin(angle) };
  requireModerate(complex, dtype);
  return fromComplex(complex, dtype);
}

export function exponential(tensor: ModelTensor): ModelTensor {
  if (!isComplex(tensor.dtype)) return tensor.map('Double', (value) => Math.exp(realPart(value)));
  return tensor.map('ComplexDouble', (value) => {
    const { re, im } = toComplex(value);
    requireModerate({ re, im }, 'ComplexDouble');
    return polar(Math.exp(re), im, 'ComplexDouble');
  });
}

export function power(tensor: ModelTensor, exponent: number): ModelTensor {
  const dtype = isFloating(tensor.dtype) ? tensor.dtype : 'Double';
  return tensor.map(dtype, (value) => {
    if (typeof value !== 'object') {
      const base = realPart(value);
      // C gives 1 here, and JavaScript NaN.
      const isOne = base === 1 || (base === -1 && Math.abs(exponent) === Infinity);
      return fromReal(isOne ? 1 : base ** exponent, dtype);
    }
    requireModerate(value, dtype);
    leaveOpenIf(magnitude(value) === 0 && exponent <= 0, 'a complex zero to a power of zero or less');
    leaveOpenIf(value.im === 0 && value.re < 0 && !Number.isInteger(exponent), 'a power on the branch cut');
    return polar(magnitude(value) ** exponent, Math.atan2(value.im, value.re) * exponent, dtype);
  });
}
