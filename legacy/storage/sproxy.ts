import type { Scalar as ScalarApi, Value } from '../../api/index.js';
import { check_cast, check_index } from '../checks.js';
import { box, Scalar } from '../scalar/scalar.js';
import type { Storage_base } from './storage-base.js';

/** A reference to one element. It lives for one expression, so it borrows the storage and holds no count. */
export class Sproxy {
  constructor(
    private readonly call: string,
    private readonly _insimpl: Storage_base,
    private readonly _loc: number,
  ) {
    check_index(call, _loc, _insimpl.len);
  }

  get(): Scalar {
    return new Scalar(this._insimpl.get_item(this._loc), this._insimpl.dtype);
  }

  set(value: ScalarApi | Value): void {
    const scalar = box(this.call, value);
    check_cast(this.call, scalar.dtype(), this._insimpl.dtype);
    this._insimpl.set_item(this._loc, scalar.value());
  }
}
