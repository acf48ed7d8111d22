import type { Value } from '../../api/index.js';
import { Type } from '../type.js';
import { to_bool } from '../utils/convert.js';
import { Scalar_base } from './scalar-base.js';

export class BoolScalar extends Scalar_base {
  declare _elem: boolean;

  constructor(value: Value) {
    super();
    this._dtype = Type.Bool;
    this._elem = to_bool(value);
  }

  override iadd(other: Value): void {
    this._elem ||= to_bool(other);
  }

  override isub(other: Value): void {
    this._elem = this._elem !== to_bool(other);
  }

  override imul(other: Value): void {
    this._elem &&= to_bool(other);
  }

  override idiv(other: Value): void {
    this._elem = this.nonzero(to_bool(other)) && this._elem;
  }

  override less(other: Value): boolean {
    return !this._elem && to_bool(other);
  }

  override eq(other: Value): boolean {
    return this._elem === to_bool(other);
  }

  override magnitude(): Value {
    return this._elem;
  }
}
