// What the compiler knows of each operation: which operands it takes, and the dtype that it gives.
import type { Complex, Value } from '../../api/index.js';
import type { Holding, held } from '../core/holding.js';
import type { Bool, ComplexDouble, Double, Float, Int64 } from '../dtype/builtin.js';
import type { Constant } from '../dtype/constant.js';
import type { Dtype, ElementOf, Kind } from '../dtype/dtype.js';
import type { Promote } from '../dtype/promotion.js';
import type { TensorBase } from '../tensor/tensor-base.js';

export type RealDtype = Dtype<string, Exclude<Kind, 'complex'>>;
export type ComplexDtype = Dtype<string, 'complex'>;
type RealValue = Exclude<Value, Complex>;

export type Nested<Element> = readonly (Element | Nested<Element>)[];

/** Any TypedTensor of dtype D. */
export interface Typed<D extends Dtype> {
  readonly dtype: D;
  readonly [held]: Holding<TensorBase>;
}

export type Operand = Typed<Dtype> | Constant | Value;
export type Ordered = Typed<RealDtype> | Constant<RealDtype> | RealValue;

/** What can be stored in D: anything real, and anything complex if D may be. */
export type Source<D extends Dtype> =
  Ordered | Typed<D> | ElementOf<D> | ('complex' extends D['kind'] ? Operand : never);

/** A complex dtype casts only to another. */
export type CastTarget<D extends Dtype> = ComplexDtype | (D extends ComplexDtype ? never : unknown);

/** The dtype of an operand. Plain values stand for Double, Int64, Bool and ComplexDouble. */
export type DtypeOf<O> = O extends { readonly dtype: infer D extends Dtype }
  ? D
  : O extends number
    ? Double
    : O extends bigint
      ? Int64
      : O extends boolean
        ? Bool
        : ComplexDouble;

export type ResultOf<D extends Dtype, O> = Promote<D, DtypeOf<O>>;

/** Rules out an operand that has no common dtype with D. The first two members serve code that is generic in D. */
export type Combinable<D extends Dtype, O> =
  Exclude<Value, bigint> | Typed<D> | ([ResultOf<D, O>] extends [never] ? never : unknown);

/** Leaves a dtype that is not known to the compiler unknown. */
type IfKnown<D extends Dtype, Result> = string extends D['name'] ? Dtype : Result;

export type PartOf<D extends Dtype> = IfKnown<
  D,
  D extends ComplexDtype ? (D['bits'] extends 64 ? Double : Float) : D
>;
export type InexactOf<D extends Dtype> = IfKnown<
  D,
  D extends Dtype<string, 'float' | 'complex'> ? D : Double
>;
export type NegationOf<D extends Dtype> = IfKnown<D, D extends ComplexDtype ? D : Double>;
export type ExponentialOf<D extends Dtype> = IfKnown<D, D extends ComplexDtype ? ComplexDouble : Double>;
