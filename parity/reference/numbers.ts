import type { Complex, Value } from '../../api/index.js';
import { type DtypeName, dtypeNames, facts, integerRange, isComplex, isFloating } from '../program/dtypes.js';
import { leaveOpenIf, refusals, refuseIf } from './outcomes.js';

export type Operator = 'Add' | 'Sub' | 'Mul' | 'Div' | 'Mod';

export const realPart = (value: Value): number => (typeof value === 'object' ? value.re : Number(value));
export const imaginaryPart = (value: Value): number => (typeof value === 'object' ? value.im : 0);
export const magnitude = (value: Value): number =>
  typeof value === 'object' ? Math.hypot(value.re, value.im) : Math.abs(Number(value));
export const toComplex = (value: Value): Complex =>
  typeof value === 'object' ? value : { re: Number(value), im: 0 };
export const toInteger = (value: Value): bigint =>
  typeof value === 'bigint' ? value : BigInt(typeof value === 'object' ? value.re : value);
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

/** Takes a whole number, as a bigint or as a double that holds it exactly, to the dtype's range. */
function wrapper(dtype: DtypeName): (integer: bigint | number) => Value {
  const { kind, bits } = facts[dtype];
  if (kind === 'bool') return (integer) => Number(integer) !== 0;
  if (bits === 64) {
    return kind === 'signed'
      ? (integer) => BigInt.asIntN(64, BigInt(integer))
      : (integer) => BigInt.asUintN(64, BigInt(integer));
  }
  const spare = 32 - bits;
  return (integer) => {
    const raised = (typeof integer === 'bigint' ? Number(BigInt.asIntN(32, integer)) : integer) << spare;
    return kind === 'signed' ? raised >> spare : raised >>> spare;
  };
}

export const wrap = (integer: bigint, dtype: DtypeName): Value => wrapper(dtype)(integer);

function saturator(dtype: DtypeName): (real: number) => Value {
  const fit = wrapper(dtype);
  const [least, most] = integerRange(dtype);
  const [low, end] = [Number(least), Number(most + 1n)];
  return (real) => fit(Number.isNaN(real) ? 0 : real <= low ? least : real >= end ? most : Math.trunc(real));
}

export function requireCastable(from: DtypeName, to: DtypeName): void {
  refuseIf(isComplex(from) && !isComplex(to), refusals.complexToReal);
}

type Caster = (value: Value) => Value;

function newCaster(from: DtypeName, to: DtypeName): Caster {
  if (from === to) return (value) => value;
  requireCastable(from, to);
  const { kind, bits } = facts[to];
  if (kind === 'bool') return (value) => realPart(value) !== 0;
  if (kind === 'signed' || kind === 'unsigned') {
    const [saturate, fit] = [saturator(to), wrapper(to)];
    if (isFloating(from)) return (value) => saturate(realPart(value));
    return (value) => fit(typeof value === 'bigint' ? value : Number(value));
  }
  const round = (real: number): number => (bits === 64 ? real : Math.fround(real));
  return (value) => {
    const re = typeof value === 'bigint' && bits === 32 ? integerToFloat(value) : round(realPart(value));
    return kind === 'float' ? re : { re, im: round(imaginaryPart(value)) };
  };
}

const casters: Partial<Record<DtypeName, Partial<Record<DtypeName, Caster>>>> = {};

/** The dtypes are looked at once, and not for each of many elements. */
export function caster(from: DtypeName, to: DtypeName): Caster {
  casters[from] ??= {};
  casters[from][to] ??= newCaster(from, to);
  return casters[from][to];
}

export const cast = (value: Value, from: DtypeName, to: DtypeName): Value => caster(from, to)(value);

/** A copy, also when the dtype stays. */
export const castAll = (values: readonly Value[], from: DtypeName, to: DtypeName): Value[] =>
  from === to ? values.slice() : values.map(caster(from, to));

export const fromReal = (real: number, dtype: DtypeName): Value => cast(real, 'Double', dtype);
export const fromComplex = (complex: Complex, dtype: DtypeName): Value =>
  cast(complex, 'ComplexDouble', dtype);

export function requireFinite({ re, im }: Complex): void {
  leaveOpenIf(!Number.isFinite(re) || !Number.isFinite(im), 'complex arithmetic on non-finite values');
}

/** Libraries guard against overflow inside complex products each in their own way. */
export function requireModerate(complex: Complex, dtype: DtypeName): void {
  const rough = Math.abs(complex.re) + Math.abs(complex.im);
  if (rough > 1e-17 && rough < 1e17) return;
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
  const [fromLeft, fromRight] = [caster(left, dtype), caster(right, dtype)];
  if (isComplex(dtype)) {
    refuseIf(operator === 'Mod', 'complex numbers have no remainder');
    const round = caster('ComplexDouble', dtype);
    return (a, b) =>
      round(complexArithmetic(operator, toComplex(fromLeft(a)), toComplex(fromRight(b)), dtype));
  }
  const [onReal, onInteger] = [onReals[operator], onIntegers[operator]];
  if (isFloating(dtype)) {
    const round = caster('Double', dtype);
    return (a, b) => round(onReal(realPart(fromLeft(a)), realPart(fromRight(b))));
  }
  const [fit, divides] = [wrapper(dtype), operator === 'Div' || operator === 'Mod'];
  return (a, b) => {
    refuseIf(divides && !b, refusals.divisionByZero);
    if (typeof a !== 'bigint' && typeof b !== 'bigint') {
      // Integers of 32 bits are exact as doubles, and so is every result but a large product.
      const result = Math.trunc(onReal(Number(a), Number(b)));
      if (Number.isSafeInteger(result)) return fit(result);
    }
    return fit(onInteger(toInteger(a), toInteger(b)));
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
    // JavaScript orders a bigint and a number by their true values.
    return (a, b) => (relation === 'less' ? a < b : !(a < b || a > b));
  }
  const [fromLeft, fromRight] = [caster(left, dtype), caster(right, dtype)];
  return (a, b) => {
    const x = toComplex(fromLeft(a));
    const y = toComplex(fromRight(b));
    return relation === 'less' ? x.re < y.re : x.re === y.re && x.im === y.im;
  };
}

export function conjugate(value: Value): Value {
  return typeof value === 'object' ? { re: value.re, im: -value.im } : value;
}

export function absolute(value: Value, dtype: DtypeName): Value {
  if (typeof value === 'object') requireFinite(value);
  if (isFloating(dtype)) return fromReal(magnitude(value), realDtypeOf(dtype));
  return realPart(value) < 0 ? wrap(-toInteger(value), dtype) : value;
}
