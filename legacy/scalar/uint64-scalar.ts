import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_uint64 } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class Uint64Scalar extends Scalar_base {
  declare _elem: bigint;

  constructor(value: Value) {
    super();
    this._dtype = Type.Uint64;
    this._elem = to_uint64(value);
  }

  override iadd(other: Value): void {
    this._elem = to_uint64(this._elem + to_uint64(other));
  }

  override isub(other: Value): void {
    this._elem = to_uint64(this._elem - to_uint64(other));
  }

  override imul(other: Value): void {
    this._elem = to_uint64(this._elem * to_uint64(other));
  }

  override idiv(other: Value): void {
    this._elem = to_uint64(this._elem / this.nonzero(to_uint64(other)));
  }

  override less(other: Value): boolean {
    return this._elem < to_uint64(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_uint64(other);
  }

  override magnitude(): Value {
    return this._elem;
  }
}
