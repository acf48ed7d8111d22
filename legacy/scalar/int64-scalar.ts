import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_int64 } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class Int64Scalar extends Scalar_base {
  declare _elem: bigint;

  constructor(value: Value) {
    super();
    this._dtype = Type.Int64;
    this._elem = to_int64(value);
  }

  override iadd(other: Value): void {
    this._elem = to_int64(this._elem + to_int64(other));
  }

  override isub(other: Value): void {
    this._elem = to_int64(this._elem - to_int64(other));
  }

  override imul(other: Value): void {
    this._elem = to_int64(this._elem * to_int64(other));
  }

  override idiv(other: Value): void {
    this._elem = to_int64(this._elem / this.nonzero(to_int64(other)));
  }

  override less(other: Value): boolean {
    return this._elem < to_int64(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_int64(other);
  }

  override magnitude(): Value {
    return this._elem < 0n ? -this._elem : this._elem;
  }
}
