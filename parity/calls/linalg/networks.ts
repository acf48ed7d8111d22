// The calls that take more than tensors: a function, or a list.
import { z } from 'zod';
import type { Tensor } from '../../../api/index.js';
import type { UniTensor } from '../../../unitensor/index.js';
import type { Ref } from '../../program/types.js';
import { dimOf, turned } from '../../reference/bonds.js';
import { flawInLowestState, lowestState, operatorView } from '../../reference/linalg/lowest-state.js';
import { contractedNetwork, flawInNetwork } from '../../reference/linalg/network.js';
import type { Operand } from '../../reference/linalg/views.js';
import type { ModelUniTensor } from '../../reference/unitensor.js';
import { newTensor } from '../operands.js';
import { flag, plain, ref, type Site, titled } from '../params.js';
import type { CallRecord } from '../record.js';
import type { Supply } from '../supply.js';
import { freshLabels, newUniTensor } from '../unitensor-arguments.js';
import { defineJudged } from './judged.js';
import { linalgAt } from './over.js';

type State = Tensor | UniTensor<Tensor>;

const methods = ['Gnd', 'ER', 'SA'] as const;
type Method = (typeof methods)[number];

/** Up to `is_V`, and for 'ER' a number of vectors that makes it start again. */
export function lanczosOptions(method: unknown, withState: unknown): unknown[] {
  if (method === 'SA') return [method, 1000, 0, 1, withState];
  return [method, 1e-14, 1000, 1, withState, ...(method === 'ER' ? [false, 8] : [])];
}

function someStart(supply: Supply, target: Operand): [Ref, Method, boolean] {
  const { draw } = supply;
  const { dtype } = target;
  const withState = draw.chance(0.85);
  if (target.kind === 'Tensor')
    return [newTensor(supply, dtype, target.shape.slice(0, 1)), draw.pick(methods), withState];
  const [bond = { type: 'REG', dim: 1 }] = target.bonds;
  const labels = [target.labels.at(-1) ?? 'x', ...freshLabels(draw, 1, [...target.labels, 'x'])];
  if (supply.scale === 'large' && 'dim' in bond)
    return [
      supply.make('UniTensor.from_tensor', [newTensor(supply, dtype, [bond.dim, 2]), labels, 1]),
      'Gnd',
      withState,
    ];
  // Cytnx has no 'ER' for a UniTensor.
  return [
    newUniTensor(supply, dtype, 'contiguous', [bond, turned(bond)], labels, { diagonal: false }),
    draw.pick(['Gnd', 'SA']),
    withState,
  ];
}

const isUniTensor = (state: unknown): state is UniTensor<Tensor> =>
  typeof state === 'object' && state !== null && 'contract' in state;

/** The function that multiplies a state's first axis by the matrix. */
function acting(matrix: unknown, site: Site): (state: State) => unknown {
  if (isUniTensor(matrix))
    return (state) => isUniTensor(state) && matrix.contract(state).relabel(state.labels());
  return (state) => Reflect.apply(linalgAt(site).Dot, undefined, [matrix, state]);
}

const lanczosCalls = (['Tensor', 'UniTensor'] as const).flatMap((kind) =>
  defineJudged({
    name: 'Lanczos',
    kinds: [kind],
    need: 'hermitian',
    params: [ref(kind), plain('method', z.enum(methods)), titled('is_V', flag)],
    generate: someStart,
    count: ([, , withState]) => (withState ? 2 : 1),
    passed: (target, [start, method, withState], site) => [
      acting(target, site),
      start,
      ...lanczosOptions(method, withState),
    ],
    reference: (target, [start, , withState]) => lowestState(operatorView(target), start, withState),
    flaw: ([name, target], [start], results) => flawInLowestState(name, operatorView(target), start, results),
    code([, method, withState], [start], target) {
      const product =
        kind === 'Tensor'
          ? `linalg.Dot(${target}, state)`
          : `${target}.contract(state).relabel(state.labels())`;
      return `linalg.Lanczos((state) => ${product}, ${start}, ${lanczosOptions(method, withState)
        .map((option) => JSON.stringify(option))
        .join(', ')})`;
    },
  }),
);

const orders = ['', '((A,B),C)', '(A,(B,C))', '((A,C),B)'] as const;
export const networkNames = ['A', 'B', 'C'];

/** A chain of three, listed in any order. Each new tensor has a bond both ways, and so has blocks. */
function someNetwork(supply: Supply, target: Operand): [Ref, Ref, (typeof orders)[number], boolean] {
  const { draw } = supply;
  const { bonds, labels } = target.kind === 'UniTensor' ? target : { bonds: [], labels: [] };
  const axes = draw.permutation(bonds.length);
  // The new tensors are square in that bond.
  const [axis] = supply.scale === 'large' ? axes.sort((a, b) => dimOf(bonds[a]) - dimOf(bonds[b])) : axes;
  const bond = bonds[axis] ?? { type: 'REG', dim: 2 };
  const [link, end, loose] = freshLabels(draw, 3, labels);
  const member = (names: string[]): Ref =>
    newUniTensor(supply, target.dtype, draw.pick(['contiguous', 'permuted']), [turned(bond), bond], names);
  const members = [member([labels[axis] ?? loose, link]), member([link, end])];
  // Any other order has an outer product on its way.
  const isLarge = supply.scale === 'large';
  const [second, third] = isLarge ? members : draw.shuffled(members);
  const order = draw.chance(0.5) ? '' : draw.pick(isLarge ? orders.slice(0, -1) : orders);
  return [second, third, order, order === '' && draw.chance(0.7)];
}

function networkOf(target: Operand, others: readonly ModelUniTensor[]): ModelUniTensor[] {
  return target.kind === 'UniTensor' ? [target, ...others] : [];
}

const contractCalls = defineJudged({
  name: 'Contract',
  kinds: ['UniTensor'],
  inAnyOrder: true,
  params: [ref('UniTensor'), ref('UniTensor'), plain('order', z.enum(orders)), titled('optimal', flag)],
  generate: someNetwork,
  // An order goes by names, which copies get so that the variables stay as they are.
  passed: (target, [second, third, order, optimal]) => [
    [target, second, third]
      .filter(isUniTensor)
      .map((member, place) => (order ? member.clone().set_name(networkNames[place]) : member)),
    order,
    optimal,
  ],
  reference: (target, [second, third]) => [contractedNetwork(networkOf(target, [second, third]))],
  flaw: ([, target], [second, third], results) => flawInNetwork(networkOf(target, [second, third]), results),
  code([, , order], [second, third, ...options], target) {
    const members = [target, second, third].map((member, place) =>
      order ? `${member}.clone().set_name('${networkNames[place]}')` : member,
    );
    return `linalg.Contract([${members.join(', ')}], ${options.join(', ')})`;
  },
});

export const networkCalls: readonly CallRecord[] = [...lanczosCalls, ...contractCalls];
