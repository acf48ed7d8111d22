import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_float } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class FloatScalar extends Scalar_base {
  declare _elem: number;

  constructor(value: Value) {
    super();
    this._dtype = Type.Float;
    this._elem = to_float(value);
  }

  override iadd(other: Value): void {
    this._elem = to_float(this._elem + to_float(other));
  }

  override isub(other: Value): void {
    this._elem = to_float(this._elem - to_float(other));
  }

  override imul(other: Value): void {
    this._elem = to_float(this._elem * to_float(other));
  }

  override idiv(other: Value): void {
    this._elem = to_float(this._elem / to_float(other));
  }

  override less(other: Value): boolean {
    return this._elem < to_float(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_float(other);
  }

  override magnitude(): Value {
    return Math.abs(this._elem);
  }
}
