import type { Complex, Value } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { memoizePair } from '../core/memoize.js';
import { ComplexDouble, Double, Float } from './builtin.js';
import type { Dtype, Unary } from './dtype.js';

export const identity = (value: Value): Value => value;

/** The dtype of a complex number's parts. A real dtype is its own. */
export function partOf(dtype: Dtype): Dtype {
  if (dtype.kind !== 'complex') return dtype;
  return dtype === ComplexDouble ? Double : Float;
}

export function checkCast(from: Dtype, to: Dtype): void {
  if (from.kind === 'complex' && to.kind !== 'complex') {
    throw refusal(`cannot cast ${from.name} to ${to.name}. Take the real part or the magnitude first.`);
  }
}

const narrowComplex: Unary = ({ re, im }: Complex) => ({ re: Math.fround(re), im: Math.fround(im) });

/** The function that turns an element of one dtype into an element of another. */
export const caster = memoizePair((from: Dtype, to: Dtype): Unary => {
  checkCast(from, to);
  const { fromFloat, fromInteger, fromBigInt } = to;
  if (from === to) return identity;
  if (from.kind === 'complex') return to === ComplexDouble ? identity : narrowComplex;
  if (from.kind === 'float') return fromFloat;
  if (from.kind === 'bool') return (value) => fromInteger(value ? 1 : 0);
  return typeof from.zero === 'bigint' ? fromBigInt : fromInteger;
});
