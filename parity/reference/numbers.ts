import type { Complex, Value } from '../../api/index.js';
import { type DtypeName, dtypeNames, facts, integerRange, isComplex, isFloating } from '../program/dtypes.js';
import { leaveOpenIf, refusals, refuseIf } from './outcomes.js';

export type Operator = 'Add' | 'Sub' | 'Mul' | 'Div' | 'Mod';

export const realPart = (value: Value): number => (typeof value === 'object' ? value.re : Number(value));
export const imaginaryPart = (value: Value): number => (typeof value === 'object' ? value.im : 0);
export const magnitude = (value: Value): number => Math.hypot(realPart(value), imaginaryPart(value));
export const toComplex = (value: Value): Complex => ({ re: realPart(value), im: imaginaryPart(value) });
export const toInteger = (value: Value): bigint => BigInt(typeof value === 'object' ? value.re : value);
export const hasNaN = (value: Value): boolean =>
  Number.isNaN(realPart(value)) || Number.isNaN(imaginaryPart(value));

export function realDtypeOf(dtype: DtypeName): DtypeName {
  return dtype === 'ComplexDouble' ? 'Double' : dtype === 'ComplexFloat' ? 'Float' : dtype;
}

/** Legacy's rule for the result of arithmetic. */
export function lowerId(left: DtypeName, right: DtypeName): DtypeName {
  return dtypeNames.indexOf(left) <= dtypeNames.indexOf(right) ? left : right;
}

export function promote(left: DtypeName, right: DtypeName): DtypeName {
  const first = lowerId(left, right);
  const second = first === left ? right : left;
  if (first === 'ComplexFloat' && second === 'Double') return 'ComplexDouble';
  if (facts[second].kind !== 'signed') return first;
  return first === 'Uint64' ? 'Int64' : first === 'Uint32' ? 'Int32' : first;
}

/** Going through a double would round twice, so the bits that a double drops are folded into its last one. */
function integerToFloat(integer: bigint): number {
  const size = integer < 0n ? -integer : integer;
  const folded = size < 2n ** 53n || size % 2048n === 0n ? size : (size - (size % 2048n)) | 2048n;
  return Math.fround(Number(integer < 0n ? -folded : folded));
}

export function wrap(integer: bigint, dtype: DtypeName): Value {
  const { kind, bits } = facts[dtype];
  if (kind === 'bool') return integer !== 0n;
  const wrapped = kind === 'signed' ? BigInt.asIntN(bits, integer) : BigInt.asUintN(bits, integer);
  return bits === 64 ? wrapped : Number(wrapped);
}

function saturate(real: number, dtype: DtypeName): Value {
  if (Number.isNaN(real)) return wrap(0n, dtype);
  const [least, most] = integerRange(dtype);
  return wrap(real <= least ? least : real >= most ? most : BigInt(Math.trunc(real)), dtype);
}

export function requireCastable(from: DtypeName, to: DtypeName): void {
  refuseIf(isComplex(from) && !isComplex(to), refusals.complexToReal);
}

export function cast(value: Value, from: DtypeName, to: DtypeName): Value {
  if (from === to) return value;
  requireCastable(from, to);
  const { kind, bits } = facts[to];
  if (kind === 'bool') return realPart(value) !== 0;
  if (kind === 'signed' || kind === 'unsigned') {
    return isFloating(from) ? saturate(realPart(value), to) : wrap(toInteger(value), to);
  }
  const round = bits === 64 ? Number : Math.fround;
  const re = typeof value === 'bigint' && bits === 32 ? integerToFloat(value) : round(realPart(value));
  return kind === 'float' ? re : { re, im: round(imaginaryPart(value)) };
}

export const fromReal = (real: number, dtype: DtypeName): Value => cast(real, 'Double', dtype);
export const fromComplex = (complex: Complex, dtype: DtypeName): Value =>
  cast(complex, 'ComplexDouble', dtype);

export function requireFinite({ re, im }: Complex): void {
  leaveOpenIf(!Number.isFinite(re) || !Number.isFinite(im), 'complex arithmetic on non-finite values');
}

/** Libraries guard against overflow inside complex products each in their own way. */
export function requireModerate(complex: Complex, dtype: DtypeName): void {
  const size = magnitude(complex);
  const limit = facts[dtype].bits === 32 ? 1e18 : 1e150;
  leaveOpenIf(size !== 0 && !(size < limit && size > 1 / limit), 'complex arithmetic near overflow');
}

function complexArithmetic(operator: Operator, a: Complex, b: Complex, dtype: DtypeName): Complex {
  requireFinite(a);
  requireFinite(b);
  if (operator === 'Add') return { re: a.re + b.re, im: a.im + b.im };
  if (operator === 'Sub') return { re: a.re - b.re, im: a.im - b.im };
  requireModerate(a, dtype);
  requireModerate(b, dtype);
  if (operator === 'Mul') return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
  const square = b.re * b.re + b.im * b.im;
  leaveOpenIf(square === 0, 'complex division by zero');
  return { re: (a.re * b.re + a.im * b.im) / square, im: (a.im * b.re - a.re * b.im) / square };
}

const onReals: Record<Operator, (a: number, b: number) => number> = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => a / b,
  Mod: (a, b) => a % b,
};
const onIntegers: Record<Operator, (a: bigint, b: bigint) => bigint> = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => a / b,
  Mod: (a, b) => a % b,
};

/** The operator on one pair of elements, giving an element of the promoted dtype. */
export function arithmetic(
  operator: Operator,
  left: DtypeName,
  right: DtypeName,
): (a: Value, b: Value) => Value {
  const dtype = promote(left, right);
  if (isComplex(dtype)) {
    refuseIf(operator === 'Mod', 'complex numbers have no remainder');
    return (a, b) => {
      const [x, y] = [toComplex(cast(a, left, dtype)), toComplex(cast(b, right, dtype))];
      return fromComplex(complexArithmetic(operator, x, y, dtype), dtype);
    };
  }
  if (isFloating(dtype)) {
    return (a, b) =>
      fromReal(onReals[operator](realPart(cast(a, left, dtype)), realPart(cast(b, right, dtype))), dtype);
  }
  return (a, b) => {
    refuseIf((operator === 'Div' || operator === 'Mod') && toInteger(b) === 0n, refusals.divisionByZero);
    return wrap(onIntegers[operator](toInteger(a), toInteger(b)), dtype);
  };
}

export function comparison(
  relation: 'equals' | 'less',
  left: DtypeName,
  right: DtypeName,
): (a: Value, b: Value) => boolean {
  const dtype = promote(left, right);
  refuseIf(relation === 'less' && isComplex(dtype), 'complex numbers have no order');
  if (!isFloating(dtype)) {
    return (a, b) => (relation === 'less' ? toInteger(a) < toInteger(b) : toInteger(a) === toInteger(b));
  }
  return (a, b) => {
    const [x, y] = [toComplex(cast(a, left, dtype)), toComplex(cast(b, right, dtype))];
    return relation === 'less' ? x.re < y.re : x.re === y.re && x.im === y.im;
  };
}

export function conjugate(value: Value): Value {
  return typeof value === 'object' ? { re: value.re, im: -value.im } : value;
}

export function absolute(value: Value, dtype: DtypeName): Value {
  if (typeof value === 'object') requireFinite(value);
  if (isFloating(dtype)) return fromReal(magnitude(value), realDtypeOf(dtype));
  return wrap(toInteger(value) < 0n ? -toInteger(value) : toInteger(value), dtype);
}
