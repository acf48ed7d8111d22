import type { Complex, Value } from '../../api/index.js';
import { Type } from '../type.js';
import { divide_cf, multiply_cf } from '../utils/complex.js';
import { to_complex_float } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class ComplexFloatScalar extends Scalar_base {
  declare _elem: Complex;

  constructor(value: Value) {
    super();
    this._dtype = Type.ComplexFloat;
    this._elem = to_complex_float(value);
  }

  override iadd(other: Value): void {
    const { re, im } = to_complex_float(other);
    this._elem = to_complex_float({ re: this._elem.re + re, im: this._elem.im + im });
  }

  override isub(other: Value): void {
    const { re, im } = to_complex_float(other);
    this._elem = to_complex_float({ re: this._elem.re - re, im: this._elem.im - im });
  }

  override imul(other: Value): void {
    const { re, im } = to_complex_float(other);
    this._elem = multiply_cf(this._elem.re, this._elem.im, re, im);
  }

  override idiv(other: Value): void {
    const { re, im } = to_complex_float(other);
    this._elem = divide_cf(this._elem.re, this._elem.im, re, im);
  }

  override eq(other: Value): boolean {
    const { re, im } = to_complex_float(other);
    return this._elem.re === re && this._elem.im === im;
  }

  override magnitude(): Value {
    return Math.hypot(this._elem.re, this._elem.im);
  }
}
