import type * as api from '../../api/index.js';
import { checkSurplus } from '../../support/arguments.js';
import type { ScalarJson } from '../../support/json-values.js';
import { assume } from '../core/assume.js';
import { call, nameCalls } from '../core/call.js';
import { Constant, toConstant, toElement } from '../dtype/constant.js';
import { type DtypeLike, idOf, toDtype } from '../dtype/ids.js';
import { type BinaryName, binaryOperation, type UnaryName, unaryOperation } from '../dtype/operations.js';
import { describeValue, inspect } from '../tensor/describe.js';

export type ScalarLike = api.Scalar | api.Value;

const asConstant = Symbol('asConstant');

/** A Scalar's Constant. Anything else is passed on as a plain value, and checked where it is used. */
export function unwrap(value: ScalarLike): Constant | api.Value {
  return value instanceof Scalar ? value[asConstant]() : assume(value);
}

/** One immutable value of any dtype. */
export class Scalar implements api.Scalar {
  readonly #constant: Constant;
  /** What a deep comparison sees. */
  readonly contents: object;

  constructor(value: ScalarLike | Constant, dtype?: DtypeLike, ...surplus: []) {
    checkSurplus('Scalar', 2, surplus);
    this.#constant = call('Scalar', () => {
      const given = value instanceof Constant ? value : unwrap(value);
      const target = dtype === undefined ? toConstant(given).dtype : toDtype(dtype);
      const element = toElement(target, given);
      return new Constant(
        target,
        typeof element === 'object' ? Object.freeze({ re: element.re, im: element.im }) : element,
      );
    });
    this.contents = { dtype: this.#constant.dtype.name, value: this.#constant.value };
  }

  dtype(): number {
    return idOf(this.#constant.dtype);
  }

  value(): api.Value {
    return this.#constant.value;
  }

  astype(dtype: DtypeLike): Scalar {
    const target = toDtype(dtype);
    return new Scalar(new Constant(target, toElement(target, this.#constant)));
  }

  Add(other: ScalarLike): Scalar {
    return new Scalar(this.#binary('add', other));
  }

  Sub(other: ScalarLike): Scalar {
    return new Scalar(this.#binary('sub', other));
  }

  Mul(other: ScalarLike): Scalar {
    return new Scalar(this.#binary('mul', other));
  }

  Div(other: ScalarLike): Scalar {
    return new Scalar(this.#binary('div', other));
  }

  less(other: ScalarLike): boolean {
    return this.#binary('less', other).value === true;
  }

  equals(other: ScalarLike): boolean {
    return this.#binary('equal', other).value === true;
  }

  conj(): Scalar {
    return this.#unary('conj');
  }

  real(): Scalar {
    return this.#constant.dtype.kind === 'complex' ? this.#unary('real') : this;
  }

  imag(): Scalar {
    return this.#unary('imag');
  }

  abs(): Scalar {
    return this.#unary('abs');
  }

  toJSON(): ScalarJson {
    return this.#constant.toJSON();
  }

  [asConstant](): Constant {
    return this.#constant;
  }

  [inspect](): string {
    const { dtype, value } = this.#constant;
    return `Scalar<${dtype.name}> ${describeValue(dtype, value)}`;
  }

  #binary(name: BinaryName, other: ScalarLike): Constant {
    const [left, right] = [this.#constant, toConstant(unwrap(other))];
    const { result, compute, castLeft, castRight } = binaryOperation(name, left.dtype, right.dtype);
    return new Constant(result, compute(castLeft(left.value), castRight(right.value)));
  }

  #unary(name: UnaryName): Scalar {
    const { result, compute, cast } = unaryOperation(name, this.#constant.dtype);
    return new Scalar(new Constant(result, compute(cast(this.#constant.value))));
  }
}

nameCalls('Scalar', Scalar, ['dtype', 'value'], {});
