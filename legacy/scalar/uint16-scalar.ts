import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_uint16 } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class Uint16Scalar extends Scalar_base {
  declare _elem: number;

  constructor(value: Value) {
    super();
    this._dtype = Type.Uint16;
    this._elem = to_uint16(value);
  }

  override iadd(other: Value): void {
    this._elem = to_uint16(this._elem + to_uint16(other));
  }

  override isub(other: Value): void {
    this._elem = to_uint16(this._elem - to_uint16(other));
  }

  override imul(other: Value): void {
    this._elem = to_uint16(this._elem * to_uint16(other));
  }

  override idiv(other: Value): void {
    this._elem = to_uint16(this._elem / this.nonzero(to_uint16(other)));
  }

  override less(other: Value): boolean {
    return this._elem < to_uint16(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_uint16(other);
  }

  override magnitude(): Value {
    return this._elem;
  }
}
