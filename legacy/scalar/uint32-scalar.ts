import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_uint32 } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class Uint32Scalar extends Scalar_base {
  declare _elem: number;

  constructor(value: Value) {
    super();
    this._dtype = Type.Uint32;
    this._elem = to_uint32(value);
  }

  override iadd(other: Value): void {
    this._elem = to_uint32(this._elem + to_uint32(other));
  }

  override isub(other: Value): void {
    this._elem = to_uint32(this._elem - to_uint32(other));
  }

  override imul(other: Value): void {
    this._elem = to_uint32(Math.imul(this._elem, to_uint32(other)));
  }

  override idiv(other: Value): void {
    this._elem = to_uint32(this._elem / this.nonzero(to_uint32(other)));
  }

  override less(other: Value): boolean {
    return this._elem < to_uint32(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_uint32(other);
  }

  override magnitude(): Value {
    return this._elem;
  }
}
