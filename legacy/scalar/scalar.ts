import type { Scalar as ScalarApi, Value } from '../../api/index.js';
import { checkSurplus, limitArguments } from '../../support/arguments.js';
import type { ScalarJson } from '../../support/json-values.js';
import { check_cast, check_complex, check_dtype } from '../checks.js';
import { scalar_to_json } from '../contents.js';
import { refuse, show } from '../error.js';
import { is_complex, real_type, Type, type_promote } from '../type.js';
import type { Scalar_base } from './scalar-base.js';
import { UScIInit } from './usci-init.js';

/** The dtype that a plain value stands for. */
export function dtype_of(call: string, value: any): number {
  if (typeof value === 'number') return Type.Double;
  if (typeof value === 'bigint') return Type.Int64;
  if (typeof value === 'boolean') return Type.Bool;
  if (typeof value?.re === 'number' && typeof value.im === 'number') return Type.ComplexDouble;
  refuse(call, `${show(value)} is not a number, a bigint, a boolean or a complex { re, im }.`);
}

export function box(call: string, value: ScalarApi | Value): Scalar {
  return value instanceof Scalar ? value : new Scalar(value as Value, dtype_of(call, value));
}

export class Scalar implements ScalarApi {
  _impl: Scalar_base;

  constructor(value: Value, dtype: number = dtype_of('Scalar', value), ...surplus: []) {
    checkSurplus('Scalar', 2, surplus);
    check_dtype('Scalar', dtype);
    check_cast('Scalar', dtype_of('Scalar', value), dtype);
    this._impl = UScIInit[dtype](value);
  }

  dtype(): number {
    return this._impl._dtype;
  }

  value(): Value {
    const elem = this._impl._elem;
    return is_complex(this.dtype()) ? { ...elem } : elem;
  }

  astype(dtype: number): Scalar {
    check_dtype('Scalar.astype', dtype);
    check_cast('Scalar.astype', this.dtype(), dtype);
    return new Scalar(this._impl._elem, dtype);
  }

  Add(other: ScalarApi | Value): Scalar {
    const [out, right] = this.promoted('Scalar.Add', other);
    out._impl.iadd(right);
    return out;
  }

  Sub(other: ScalarApi | Value): Scalar {
    const [out, right] = this.promoted('Scalar.Sub', other);
    out._impl.isub(right);
    return out;
  }

  Mul(other: ScalarApi | Value): Scalar {
    const [out, right] = this.promoted('Scalar.Mul', other);
    out._impl.imul(right);
    return out;
  }

  Div(other: ScalarApi | Value): Scalar {
    const [out, right] = this.promoted('Scalar.Div', other);
    out._impl.idiv(right);
    return out;
  }

  less(other: ScalarApi | Value): boolean {
    const [left, right] = this.promoted('Scalar.less', other);
    return left._impl.less(right);
  }

  equals(other: ScalarApi | Value): boolean {
    const [left, right] = this.promoted('Scalar.equals', other);
    return left._impl.eq(right);
  }

  conj(): Scalar {
    const elem = this._impl._elem;
    return new Scalar(is_complex(this.dtype()) ? { re: elem.re, im: -elem.im } : elem, this.dtype());
  }

  real(): Scalar {
    const elem = this._impl._elem;
    return new Scalar(is_complex(this.dtype()) ? elem.re : elem, real_type(this.dtype()));
  }

  imag(): Scalar {
    check_complex('Scalar.imag', this.dtype());
    return new Scalar(this._impl._elem.im, real_type(this.dtype()));
  }

  abs(): Scalar {
    return new Scalar(this._impl.magnitude(), real_type(this.dtype()));
  }

  toJSON(): ScalarJson {
    return scalar_to_json(this);
  }

  /** A copy of this in the promoted dtype, and the other operand's value. */
  private promoted(call: string, other: ScalarApi | Value): [Scalar, Value] {
    const right = box(call, other);
    return [this.astype(type_promote(this.dtype(), right.dtype())), right._impl._elem];
  }
}

limitArguments('Scalar', Scalar);
