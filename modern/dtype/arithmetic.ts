import type { Complex, Value } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { memoize } from '../core/memoize.js';
import { caster, identity, partOf } from './cast.js';
import { divide, multiply } from './complex.js';
import { type Binary, type Dtype, isInexact, type Ternary, type Unary } from './dtype.js';

/** Arithmetic whose results are elements of one dtype. Complex numbers have no `mod` and no `less`. */
export interface Arithmetic {
  readonly add: Binary;
  readonly sub: Binary;
  readonly mul: Binary;
  readonly div: Binary;
  readonly mod?: Binary;
  readonly equal: Binary;
  readonly less?: Binary;
  /** `add(sum, mul(a, b))` in one function, which is small enough to be inlined many times over. */
  readonly addProduct: Ternary;
}

function divisionByZero(dividend: Value): never {
  throw refusal(`cannot divide the integer ${dividend} by zero.`);
}

const comparisons = { equal: (a: Value, b: Value) => a === b, less: (a: Value, b: Value) => a < b };

function floatArithmetic(round: Unary): Arithmetic {
  return {
    ...comparisons,
    add: (a: number, b: number) => round(a + b),
    sub: (a: number, b: number) => round(a - b),
    mul: (a: number, b: number) => round(a * b),
    div: (a: number, b: number) => round(a / b),
    mod: (a: number, b: number) => round(a % b),
    addProduct: (sum: number, a: number, b: number) => round(sum + Number(round(a * b))),
  };
}

function numberArithmetic(wrap: Unary): Arithmetic {
  return {
    ...comparisons,
    add: (a: number, b: number) => wrap(a + b),
    sub: (a: number, b: number) => wrap(a - b),
    mul: (a: number, b: number) => wrap(Math.imul(a, b)),
    div: (a: number, b: number) => (b === 0 ? divisionByZero(a) : wrap(Math.trunc(a / b))),
    mod: (a: number, b: number) => (b === 0 ? divisionByZero(a) : wrap(a % b)),
    addProduct: (sum: number, a: number, b: number) => wrap(sum + Math.imul(a, b)),
  };
}

function bigintArithmetic(wrap: Unary): Arithmetic {
  return {
    ...comparisons,
    add: (a: bigint, b: bigint) => wrap(a + b),
    sub: (a: bigint, b: bigint) => wrap(a - b),
    mul: (a: bigint, b: bigint) => wrap(a * b),
    div: (a: bigint, b: bigint) => (b === 0n ? divisionByZero(a) : wrap(a / b)),
    mod: (a: bigint, b: bigint) => (b === 0n ? divisionByZero(a) : wrap(a % b)),
    addProduct: (sum: bigint, a: bigint, b: bigint) => wrap(sum + a * b),
  };
}

const boolArithmetic: Arithmetic = {
  ...comparisons,
  add: (a, b) => a || b,
  sub: (a, b) => a !== b,
  mul: (a, b) => a && b,
  div: (a, b) => (b ? a : divisionByZero(Number(a))),
  mod: (a, b) => (b ? false : divisionByZero(Number(a))),
  addProduct: (sum, a, b) => sum || (a && b),
};

function complexArithmetic(round: Unary): Arithmetic {
  const make = (re: number, im: number): Complex => ({ re: Number(round(re)), im: Number(round(im)) });
  const rounded = ({ re, im }: Complex): Complex => make(re, im);
  const add = (a: Complex, b: Complex): Complex => make(a.re + b.re, a.im + b.im);
  const mul = (a: Complex, b: Complex): Complex => rounded(multiply(a, b));
  return {
    add,
    mul,
    sub: (a: Complex, b: Complex) => make(a.re - b.re, a.im - b.im),
    div: (a: Complex, b: Complex) => rounded(divide(a, b)),
    equal: (a: Complex, b: Complex) => a.re === b.re && a.im === b.im,
    addProduct: (sum: Complex, a: Complex, b: Complex) => add(sum, mul(a, b)),
  };
}

export const arithmeticOf = memoize((dtype: Dtype): Arithmetic => {
  if (dtype.kind === 'bool') return boolArithmetic;
  if (dtype.kind === 'complex') return complexArithmetic(partOf(dtype).fromFloat);
  if (dtype.kind === 'float') return floatArithmetic(dtype.fromFloat);
  return typeof dtype.zero === 'bigint'
    ? bigintArithmetic(dtype.fromBigInt)
    : numberArithmetic(dtype.fromInteger);
});

/** Readies an operand for arithmetic in `promoted`: floats are cast to it, and integers keep their true values. */
export function operandCaster(from: Dtype, promoted: Dtype): Unary {
  if (isInexact(promoted)) return caster(from, promoted);
  if (typeof from.zero === typeof promoted.zero) return identity;
  return typeof promoted.zero === 'bigint'
    ? (value: number | boolean) => BigInt(value)
    : (value) => Number(value);
}
