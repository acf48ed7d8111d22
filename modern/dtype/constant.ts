import type { Complex, Value } from '../../api/index.js';
import { type ScalarJson, valueToJson } from '../../support/json-values.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';
import { Bool, ComplexDouble, Double, Int64 } from './builtin.js';
import { caster } from './cast.js';
import type { Dtype, ElementOf } from './dtype.js';

/** One value together with its dtype. */
export class Constant<D extends Dtype = Dtype> {
  constructor(
    readonly dtype: D,
    readonly value: ElementOf<D>,
  ) {}

  toJSON(): ScalarJson {
    return { dtype: this.dtype.name, value: valueToJson(this.value) };
  }
}

export function isComplexValue(value: unknown): value is Complex {
  if (typeof value !== 'object' || value === null) return false;
  return 're' in value && 'im' in value && typeof value.re === 'number' && typeof value.im === 'number';
}

/** The dtype that a plain value stands for. */
function dtypeOfValue(value: Value): Dtype {
  if (typeof value === 'number') return Double;
  if (typeof value === 'bigint') return Int64;
  if (typeof value === 'boolean') return Bool;
  if (isComplexValue(value)) return ComplexDouble;
  throw refusal(`${show(value)} is not a value. Pass a number, a bigint, a boolean or { re, im }.`);
}

/** A Scalar or a back end may keep the object that it is given, so it must not be the caller's. */
const own = (value: Value): Value => (typeof value === 'object' ? { re: value.re, im: value.im } : value);

/** Casts a value to an element. A bigint is cast from its true value, however large. */
export function toElement(dtype: Dtype, value: Value | Constant): Value {
  if (typeof value === 'number') return dtype.fromFloat(value);
  if (value instanceof Constant) return caster(value.dtype, dtype)(value.value);
  return caster(dtypeOfValue(value), dtype)(own(value));
}

export function toConstant(value: Value | Constant): Constant {
  if (value instanceof Constant) return value;
  if (typeof value === 'bigint' && Int64.fromBigInt(value) !== value) {
    throw refusal(
      `a bigint stands for an Int64, and ${value} does not fit one. Pass a scalar of a wider dtype.`,
    );
  }
  return new Constant(dtypeOfValue(value), own(value));
}
