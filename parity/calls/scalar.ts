import { isComplex } from '../program/dtypes.js';
import type { Ref } from '../program/types.js';
import {
  absolute,
  arithmetic,
  comparison,
  conjugate,
  imaginaryPart,
  promote,
  realDtypeOf,
  realPart,
} from '../reference/numbers.js';
import { refuseIf } from '../reference/outcomes.js';
import { ModelScalar } from '../reference/variables.js';
import { roundingOf } from './arithmetic.js';
import { dtype, ref } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import type { Supply } from './supply.js';

const on = 'Scalar';

const withScalar = {
  on,
  params: [ref('Scalar')],
  forms: ['variable'],
  generate: (supply: Supply, scalar: ModelScalar): [Ref] => [supply.make('Scalar', [supply.number(scalar)])],
} as const;

const unary: Record<'conj' | 'real' | 'imag' | 'abs', (scalar: ModelScalar) => ModelScalar> = {
  conj: ({ dtype: name, value }) => new ModelScalar(name, conjugate(value)),
  real: ({ dtype: name, value }) =>
    new ModelScalar(realDtypeOf(name), isComplex(name) ? realPart(value) : value),
  imag({ dtype: name, value }) {
    refuseIf(!isComplex(name), 'only a complex dtype has an imaginary part');
    return new ModelScalar(realDtypeOf(name), imaginaryPart(value));
  },
  abs: ({ dtype: name, value }) => new ModelScalar(realDtypeOf(name), absolute(value, name)),
};

export const scalarCalls: readonly CallRecord[] = [
  ...(['Add', 'Sub', 'Mul', 'Div'] as const).map((name) =>
    defineCall({
      ...withScalar,
      name,
      makes: 'Scalar',
      rounding: roundingOf(name),
      invoke: (scalar, [other]) => scalar[name](other),
      reference: (a, [b]) =>
        new ModelScalar(promote(a.dtype, b.dtype), arithmetic(name, a.dtype, b.dtype)(a.value, b.value)),
    }),
  ),
  ...(['less', 'equals'] as const).map((name) =>
    defineCall({
      ...withScalar,
      name,
      invoke: (scalar, [other]) => scalar[name](other),
      reference: (a, [b]) => comparison(name, a.dtype, b.dtype)(a.value, b.value),
    }),
  ),
  defineCall({
    on,
    name: 'astype',
    params: [dtype],
    makes: 'Scalar',
    forms: ['dtype'],
    generate: (supply, scalar) => [supply.otherDtype(scalar)],
    invoke: (scalar, [id]) => scalar.astype(id),
    reference: (scalar, [name]) => new ModelScalar(name, scalar.as(name)),
  }),
  ...(['conj', 'real', 'imag', 'abs'] as const).map((name) =>
    defineCall({
      on,
      name,
      ...noArguments,
      makes: 'Scalar',
      rounding: name === 'abs' ? 'complex' : 'never',
      invoke: (scalar) => scalar[name](),
      reference: unary[name],
    }),
  ),
];
