// What each elementwise operation does to one element, and the dtype that it gives. Tensors and scalars share it.
import type { Complex } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { arithmeticOf, operandCaster } from './arithmetic.js';
import { Bool, ComplexDouble, Double } from './builtin.js';
import { caster, identity, partOf } from './cast.js';
import { exponential, power, realPower } from './complex.js';
import { type Binary, type Dtype, isInexact, type Unary } from './dtype.js';
import { promote } from './promotion.js';

export type BinaryName = 'add' | 'sub' | 'mul' | 'div' | 'mod' | 'equal' | 'less' | 'pow';
export type UnaryName = 'neg' | 'real' | 'imag' | 'conj' | 'abs' | 'exp';

export interface BinaryOperation {
  readonly result: Dtype;
  readonly castLeft: Unary;
  readonly castRight: Unary;
  readonly compute: Binary;
}

export interface UnaryOperation {
  readonly result: Dtype;
  readonly cast: Unary;
  readonly compute: Unary;
}

function powerOperation(base: Dtype): BinaryOperation {
  const result = isInexact(base) ? base : Double;
  const finish = caster(base.kind === 'complex' ? ComplexDouble : Double, result);
  const compute: Binary =
    base.kind === 'complex'
      ? (value: Complex, exponent: number) => finish(power(value, exponent))
      : (value: number, exponent: number) => finish(realPower(value, exponent));
  return { result, castLeft: caster(base, result), castRight: identity, compute };
}

/** The right operand of `pow` is a Double, and takes no part in promotion. */
export function binaryOperation(name: BinaryName, left: Dtype, right: Dtype): BinaryOperation {
  if (name === 'pow') return powerOperation(left);
  const promoted = promote(left, right);
  const compute = arithmeticOf(promoted)[name];
  if (!compute) {
    const lacking = name === 'mod' ? 'remainder' : 'order';
    throw refusal(`complex numbers have no ${lacking}, and the operands are ${left.name} and ${right.name}.`);
  }
  return {
    result: name === 'equal' || name === 'less' ? Bool : promoted,
    castLeft: operandCaster(left, promoted),
    castRight: operandCaster(right, promoted),
    compute,
  };
}

function complexOperation(name: UnaryName, dtype: Dtype): [Dtype, Unary] {
  const part = partOf(dtype);
  const round = part.fromFloat;
  const operations: Record<UnaryName, [Dtype, Unary]> = {
    neg: [dtype, ({ re, im }: Complex) => ({ re: -re, im: -im })],
    conj: [dtype, ({ re, im }: Complex) => ({ re, im: -im })],
    real: [part, ({ re }: Complex) => re],
    imag: [part, ({ im }: Complex) => im],
    abs: [part, ({ re, im }: Complex) => round(Math.hypot(re, im))],
    exp: [ComplexDouble, exponential],
  };
  return operations[name];
}

function magnitudeIn({ kind, zero, fromInteger, fromBigInt }: Dtype): Unary {
  if (kind === 'float') return (value: number) => Math.abs(value);
  if (kind !== 'signed') return identity;
  if (typeof zero === 'bigint') return (value: bigint) => fromBigInt(value < 0n ? -value : value);
  return (value: number) => fromInteger(Math.abs(value));
}

export function unaryOperation(name: UnaryName, dtype: Dtype): UnaryOperation {
  if (dtype.kind === 'complex') {
    const [result, compute] = complexOperation(name, dtype);
    return { result, cast: identity, compute };
  }
  if (name === 'real' || name === 'imag') throw refusal(`needs a complex dtype, not ${dtype.name}.`);
  if (name === 'conj') return { result: dtype, cast: identity, compute: identity };
  if (name === 'abs') return { result: dtype, cast: identity, compute: magnitudeIn(dtype) };
  const compute = name === 'neg' ? (value: number) => -value : (value: number) => Math.exp(value);
  return { result: Double, cast: caster(dtype, Double), compute };
}
