import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_double } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class DoubleScalar extends Scalar_base {
  declare _elem: number;

  constructor(value: Value) {
    super();
    this._dtype = Type.Double;
    this._elem = to_double(value);
  }

  override iadd(other: Value): void {
    this._elem = this._elem + to_double(other);
  }

  override isub(other: Value): void {
    this._elem = this._elem - to_double(other);
  }

  override imul(other: Value): void {
    this._elem = this._elem * to_double(other);
  }

  override idiv(other: Value): void {
    this._elem = this._elem / to_double(other);
  }

  override less(other: Value): boolean {
    return this._elem < to_double(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_double(other);
  }

  override magnitude(): Value {
    return Math.abs(this._elem);
  }
}
