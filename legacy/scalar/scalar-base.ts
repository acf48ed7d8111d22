import type { Value } from '../../api/index.js';
import { refuse } from '../error.js';
import { Type } from '../type.js';

/** One boxed number. Each subclass casts the other operand to its own dtype, and changes itself. */
export class Scalar_base {
  _dtype: number = Type.Void;
  _elem: any;

  iadd(_other: Value): void {
    this.unsupported('Add');
  }

  isub(_other: Value): void {
    this.unsupported('Sub');
  }

  imul(_other: Value): void {
    this.unsupported('Mul');
  }

  idiv(_other: Value): void {
    this.unsupported('Div');
  }

  less(_other: Value): boolean {
    return this.unsupported('less');
  }

  eq(_other: Value): boolean {
    return this.unsupported('equals');
  }

  magnitude(): Value {
    return this.unsupported('abs');
  }

  protected nonzero<T extends Value>(divisor: T): T {
    if (!divisor) refuse('Scalar.Div', `integer division of ${this._elem} by zero.`);
    return divisor;
  }

  private unsupported(call: string): never {
    refuse(`Scalar.${call}`, `not defined for ${Type.getname(this._dtype)}.`);
  }
}
