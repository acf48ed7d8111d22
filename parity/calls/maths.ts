import type { Ref } from '../program/types.js';
import { exponential, power } from '../reference/elementwise.js';
import { absolute, conjugate, realDtypeOf } from '../reference/numbers.js';
import { extreme, matmul, norm, sum, tensordot, trace } from '../reference/reductions.js';
import { ModelTensor, upTo } from '../reference/variables.js';
import { misfit } from './operands.js';
import { number, numbers, ref } from './params.js';
import { type CallRecord, defineCall, noArguments, type Rounding } from './record.js';
import { partOf } from './storage.js';
import type { Supply } from './supply.js';

const on = 'Tensor';

function unary(
  name: 'real' | 'imag' | 'Conj' | 'Abs' | 'Exp' | 'Norm' | 'Max' | 'Min' | 'Sum',
  rounding: Rounding,
  reference: (tensor: ModelTensor) => ModelTensor,
): CallRecord {
  return defineCall({
    on,
    name,
    ...noArguments,
    makes: 'Tensor',
    rounding,
    invoke: (tensor) => tensor[name](),
    reference,
  });
}

function shapeWithTwinAxes({ draw }: Supply): number[] {
  const extent = draw.integer(1, 3);
  return draw.shuffled([extent, extent, ...upTo(draw.integer(0, 2)).map(() => draw.integer(1, 3))]);
}

function twinAxes(supply: Supply, { shape }: ModelTensor): [number, number] {
  const { draw } = supply;
  if (supply.invalid()) return [draw.integer(-1, shape.length), draw.integer(-1, shape.length)];
  const pairs = shape.flatMap((extent, i) =>
    shape.flatMap((other, j): [number, number][] => (i !== j && extent === other ? [[i, j]] : [])),
  );
  return pairs.length === 0 ? [0, 1] : draw.pick(pairs);
}

function contraction(supply: Supply, tensor: ModelTensor): [Ref, number[], number[]] {
  const { draw } = supply;
  const rank = tensor.shape.length;
  const axes = draw.permutation(rank).slice(0, draw.integer(Math.max(1, rank - 2), Math.min(rank, 3)));
  const extents = [
    ...axes.map((axis) => tensor.shape[axis]),
    ...upTo(draw.integer(0, 2)).map(() => draw.integer(1, 2)),
  ];
  const order = draw.permutation(extents.length);
  const other = supply.partner(
    tensor,
    order.map((source) => extents[source]),
  );
  const otherAxes = axes.map((_, source) => order.indexOf(source));
  if (!supply.invalid()) return [other, axes, otherAxes];
  return [
    other,
    axes,
    draw.pick([
      otherAxes.slice(1),
      otherAxes.with(0, extents.length),
      otherAxes.with(0, -1),
      otherAxes.toReversed(),
    ]),
  ];
}

export const mathsCalls: readonly CallRecord[] = [
  ...(['real', 'imag'] as const).map((name) =>
    unary(
      name,
      'never',
      ({ storage, shape, mapper }) => new ModelTensor(partOf(name, storage), shape, mapper),
    ),
  ),
  unary('Conj', 'never', (tensor) => tensor.map(tensor.dtype, conjugate)),
  unary('Abs', 'complex', (tensor) =>
    tensor.map(realDtypeOf(tensor.dtype), (value) => absolute(value, tensor.dtype)),
  ),
  unary('Exp', 'always', exponential),
  unary('Norm', 'always', norm),
  unary('Sum', 'always', sum),
  unary('Max', 'never', (tensor) => extreme('Max', tensor)),
  unary('Min', 'never', (tensor) => extreme('Min', tensor)),
  defineCall({
    on,
    name: 'Conj_',
    ...noArguments,
    writes: true,
    invoke: (tensor) => void tensor.Conj_(),
    reference: (tensor) => tensor.write(tensor.values.map(conjugate)),
  }),
  defineCall({
    on,
    name: 'Pow',
    params: [number],
    makes: 'Tensor',
    rounding: 'always',
    generate: ({ draw }) => [draw.pick([2, 2, 3, 0.5, -1, 0, 1, 1.5, -2])],
    invoke: (tensor, [exponent]) => tensor.Pow(exponent),
    reference: (tensor, [exponent]) => power(tensor, exponent),
  }),
  defineCall({
    on,
    name: 'Trace',
    params: [number, number],
    makes: 'Tensor',
    rounding: 'always',
    targetShape: shapeWithTwinAxes,
    generate: twinAxes,
    invoke: (tensor, [first, second]) => tensor.Trace(first, second),
    reference: (tensor, [first, second]) => trace(tensor, first, second),
  }),
  defineCall({
    on,
    name: 'Matmul',
    params: [ref('Tensor')],
    makes: 'Tensor',
    forms: ['variable'],
    rounding: 'always',
    targetShape: ({ draw }) => draw.shape(2),
    generate(supply, tensor) {
      const shape = [tensor.shape[tensor.shape.length - 1], supply.draw.integer(1, 3)];
      return [supply.invalid() ? misfit(supply, tensor, shape) : supply.partner(tensor, shape)];
    },
    invoke: (tensor, [other]) => tensor.Matmul(other),
    reference: (tensor, [other]) => matmul(tensor, other),
  }),
  defineCall({
    on,
    name: 'Tensordot',
    params: [ref('Tensor'), numbers, numbers],
    makes: 'Tensor',
    forms: ['variable'],
    rounding: 'always',
    generate: contraction,
    invoke: (tensor, [other, axes, otherAxes]) => tensor.Tensordot(other, axes, otherAxes),
    reference: (tensor, [other, axes, otherAxes]) => tensordot(tensor, other, axes, otherAxes),
  }),
];
