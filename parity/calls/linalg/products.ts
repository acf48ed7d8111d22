import type { Ref } from '../../program/types.js';
import { diag, dot, kron, outer, vectordot } from '../../reference/linalg/products.js';
import { countOf, type ModelTensor } from '../../reference/variables.js';
import { misfit } from '../operands.js';
import { flag, ref, titled } from '../params.js';
import { type CallRecord, defineCall, noArguments } from '../record.js';
import type { Supply } from '../supply.js';
import { linalgAt, spelled } from './over.js';

const productOf = (name: string) =>
  ({
    on: 'Tensor',
    name,
    makes: 'Tensor',
    forms: ['variable'],
    rounding: 'always',
    large: { values: 'multiplied', slow: true, lowRank: /Outer|Vectordot/.test(name) },
    code: spelled(name),
  }) as const;

/** Of the supply's scale, or now and then a wrong rank. */
const vectorShape = (supply: Supply): number[] =>
  supply.invalid() ? supply.draw.shape(2) : [countOf(supply.shape(1))];

const fitting = (supply: Supply, target: ModelTensor, shape: readonly number[]): Ref =>
  supply.invalid() ? misfit(supply, target, shape) : supply.partner(target, shape);

export const productCalls: readonly CallRecord[] = [
  defineCall({
    ...productOf('linalg.Kron'),
    params: [ref('Tensor'), titled('Tl_pad_left', flag), titled('Tr_pad_left', flag)],
    generate(supply, target) {
      const { draw } = supply;
      const shape =
        supply.scale === 'large'
          ? [2]
          : draw.shuffled([2, draw.integer(1, 3), 1]).slice(0, draw.integer(1, 3));
      return [supply.partner(target, shape), draw.chance(0.5), draw.chance(0.5)];
    },
    invoke: (target, args, site) => linalgAt(site).Kron(target, ...args),
    reference: (target, [other, ...padsLeft]) => kron(target, other, padsLeft),
  }),
  defineCall({
    ...productOf('linalg.Outer'),
    params: [ref('Tensor')],
    targetShape: vectorShape,
    generate: (supply, target) => [
      fitting(supply, target, [supply.scale === 'large' ? 2 : supply.draw.integer(1, 4)]),
    ],
    invoke: (target, [other], site) => linalgAt(site).Outer(target, other),
    reference: (target, [other]) => outer(target, other),
  }),
  defineCall({
    ...productOf('linalg.Dot'),
    params: [ref('Tensor')],
    generate(supply, target) {
      const { draw } = supply;
      const columns = target.shape.length === 2 && draw.chance(0.5) ? [draw.integer(1, 3)] : [];
      return [fitting(supply, target, [...target.shape.slice(-1), ...columns])];
    },
    invoke: (target, [other], site) => linalgAt(site).Dot(target, other),
    reference: (target, [other]) => dot(target, other),
  }),
  defineCall({
    ...productOf('linalg.Vectordot'),
    params: [ref('Tensor'), titled('is_conj', flag)],
    targetShape: vectorShape,
    generate: (supply, target) => [fitting(supply, target, target.shape), supply.draw.chance(0.5)],
    invoke: (target, args, site) => linalgAt(site).Vectordot(target, ...args),
    reference: (target, args) => vectordot(target, ...args),
  }),
  defineCall({
    on: 'Tensor',
    name: 'linalg.Diag',
    large: { slow: true, lowRank: true },
    ...noArguments,
    makes: 'Tensor',
    targetShape(supply) {
      const { draw } = supply;
      const side =
        supply.scale === 'large' ? Math.ceil(Math.sqrt(countOf(supply.shape(2)))) : draw.integer(1, 4);
      return draw.pick([[side], [side, side], supply.invalid() ? [side, side + 1] : [side, side]]);
    },
    invoke: (target, _, site) => linalgAt(site).Diag(target),
    reference: diag,
    code: spelled('linalg.Diag'),
  }),
];
