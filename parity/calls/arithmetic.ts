import type { Ref, TypedNumber } from '../program/types.js';
import { combine, combineInPlace, compareElements, negate } from '../reference/elementwise.js';
import type { Operator } from '../reference/numbers.js';
import type { ModelTensor } from '../reference/variables.js';
import { operand, typedNumber } from './params.js';
import { type CallRecord, defineCall, noArguments, type Rounding } from './record.js';
import type { Supply } from './supply.js';

const on = 'Tensor';

export const roundingOf = (operator: Operator): Rounding =>
  operator === 'Mul' || operator === 'Div' ? 'complex' : 'never';

export const withOperand = {
  on,
  params: [operand('Tensor')],
  forms: ['variable', 'number', 'single', 'spread'],
  generate: (supply: Supply, tensor: ModelTensor): [Ref | TypedNumber] => [
    supply.operand(tensor, tensor.shape),
  ],
} as const;

export const arithmeticCalls: readonly CallRecord[] = [
  ...(['Add', 'Sub', 'Mul', 'Div', 'Mod'] as const).map((name) =>
    defineCall({
      ...withOperand,
      name,
      makes: 'Tensor',
      rounding: roundingOf(name),
      invoke: (tensor, [right]) => tensor[name](right),
      reference: (tensor, [right]) => combine(name, tensor, right),
    }),
  ),
  ...(['Add', 'Sub', 'Mul', 'Div'] as const).map((operator) =>
    defineCall({
      ...withOperand,
      name: `${operator}_`,
      writes: true,
      rounding: roundingOf(operator),
      invoke: (tensor, [right]) => void tensor[`${operator}_`](right),
      reference: (tensor, [right]) => combineInPlace(operator, tensor, right),
    }),
  ),
  defineCall({
    ...withOperand,
    name: 'Cpr',
    large: { values: 'compared' },
    makes: 'Tensor',
    forms: ['variable', 'number', 'single'],
    invoke: (tensor, [right]) => tensor.Cpr(right),
    reference: (tensor, [right]) => compareElements(tensor, right),
  }),
  ...(['Sub', 'Div'] as const).map((operator) =>
    defineCall({
      on,
      name: `r${operator}`,
      params: [typedNumber],
      makes: 'Tensor',
      forms: ['number'],
      rounding: roundingOf(operator),
      generate: (supply, tensor) => [supply.number(tensor)],
      invoke: (tensor, [left]) => tensor[`r${operator}`](left),
      reference: (tensor, [left]) => combine(operator, left, tensor),
    }),
  ),
  defineCall({
    on,
    name: 'neg',
    ...noArguments,
    makes: 'Tensor',
    invoke: (tensor) => tensor.neg(),
    reference: negate,
  }),
];
