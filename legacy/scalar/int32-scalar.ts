import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_int32 } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class Int32Scalar extends Scalar_base {
  declare _elem: number;

  constructor(value: Value) {
    super();
    this._dtype = Type.Int32;
    this._elem = to_int32(value);
  }

  override iadd(other: Value): void {
    this._elem = to_int32(this._elem + to_int32(other));
  }

  override isub(other: Value): void {
    this._elem = to_int32(this._elem - to_int32(other));
  }

  override imul(other: Value): void {
    this._elem = to_int32(Math.imul(this._elem, to_int32(other)));
  }

  override idiv(other: Value): void {
    this._elem = to_int32(this._elem / this.nonzero(to_int32(other)));
  }

  override less(other: Value): boolean {
    return this._elem < to_int32(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_int32(other);
  }

  override magnitude(): Value {
    return Math.abs(this._elem);
  }
}
