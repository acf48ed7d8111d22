// The rule, once for values and once for the compiler. The result has the higher kind. Between two integers,
// or two floats or complex numbers, it has the greater width; otherwise the width of the higher kind.
import { checkCount } from '../../support/arguments.js';
import { assume } from '../core/assume.js';
import { refusal } from '../core/call.js';
import { memoizePair } from '../core/memoize.js';
import { type BuiltinDtype, builtinDtypes } from './builtin.js';
import { type Dtype, isInexact } from './dtype.js';

const kinds = ['bool', 'unsigned', 'signed', 'float', 'complex'] as const;

const commonDtype = memoizePair((first: Dtype, second: Dtype): Dtype => {
  const higher = kinds.indexOf(first.kind) >= kinds.indexOf(second.kind) ? first : second;
  const bits = isInexact(first) === isInexact(second) ? Math.max(first.bits, second.bits) : higher.bits;
  const fits = (dtype: Dtype): boolean => dtype.kind === higher.kind && dtype.bits === bits;
  // Only the pair and the built-in dtypes are candidates, so loading another module never changes a result.
  const found = [first, second].find(fits) ?? builtinDtypes.find(fits);
  if (!found || (fits(first) && fits(second))) {
    throw refusal(`${first.name} and ${second.name} have no common dtype. Cast one of them with astype.`);
  }
  return found;
});

export function promote<A extends Dtype, B extends Dtype>(
  first: A,
  second: B,
  ...surplus: []
): Promote<A, B> {
  if (surplus.length > 0) checkCount('promote', 2, [first, second, ...surplus]);
  // Promote states the same rule, and the type tests hold the two together.
  return assume(Object.is(first, second) ? first : commonDtype(first, second));
}

type Later<Order, A, B> = Order extends readonly [infer First, ...infer Rest]
  ? A extends First
    ? B
    : B extends First
      ? A
      : Later<Rest, A, B>
  : never;

type Inexact<D extends Dtype> = D['kind'] extends 'float' | 'complex' ? true : false;

interface Target<A extends Dtype, B extends Dtype> {
  readonly kind: Later<typeof kinds, A['kind'], B['kind']>;
  readonly bits: Inexact<A> extends Inexact<B>
    ? Later<[8, 16, 32, 64, 128, 256], A['bits'], B['bits']>
    : (Inexact<A> extends true ? A : B)['bits'];
}

type Choose<A extends Dtype, B extends Dtype, Wanted> = A extends Wanted
  ? B extends Wanted
    ? A['name'] extends B['name']
      ? A
      : never
    : A
  : B extends Wanted
    ? B
    : Extract<BuiltinDtype, Wanted>;

/** The dtype of arithmetic between A and B, or `never` where they have none in common. */
export type Promote<A extends Dtype, B extends Dtype> = string extends A['name'] | B['name']
  ? Dtype
  : A extends Dtype
    ? B extends Dtype
      ? Choose<A, B, Target<A, B>>
      : never
    : never;
