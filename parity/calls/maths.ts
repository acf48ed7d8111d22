import type { Ref } from '../program/types.js';
import { exponential, power } from '../reference/elementwise.js';
import { absolute, conjugate, realDtypeOf } from '../reference/numbers.js';
import { extreme, matmul, norm, sum, tensordot, trace } from '../reference/reductions.js';
import { countOf, ModelTensor, upTo } from '../reference/variables.js';
import { misfit, nameOf, wantsOwnView } from './operands.js';
import { number, numbers, ref, titled } from './params.js';
import { type CallRecord, defineCall, noArguments, type Rounding, type ValueUse } from './record.js';
import { partOf } from './storage.js';
import type { Supply } from './supply.js';

const on = 'Tensor';

function unary(
  name: 'real' | 'imag' | 'Conj' | 'Abs' | 'Exp' | 'Norm' | 'Max' | 'Min' | 'Sum',
  rounding: Rounding,
  reference: (tensor: ModelTensor) => ModelTensor,
  values?: ValueUse,
): CallRecord {
  return defineCall({
    on,
    name,
    ...noArguments,
    makes: 'Tensor',
    rounding,
    large: { values },
    invoke: (tensor) => tensor[name](),
    reference,
  });
}

function shapeWithTwinAxes(supply: Supply): number[] {
  const { draw } = supply;
  if (supply.scale === 'large') {
    const shape = supply.shape();
    const rest = shape.slice(2);
    const twin = Math.ceil(Math.sqrt(countOf(shape) / countOf(rest)));
    return draw.shuffled([twin, twin, ...rest]);
  }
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

/** As many as keep the other operand and the product about the size of the target. */
function manyColumns({ draw }: Supply, { shape }: ModelTensor, inner: number): number {
  const room = Math.min(inner, countOf(shape) / inner);
  if (room > 256) return draw.integer(257, 271);
  return draw.integer(Math.ceil(room / 2), room + 9);
}

/** Of the other operand, beside the contracted ones. */
function freeExtents(supply: Supply, tensor: ModelTensor, axes: readonly number[]): number[] {
  const { draw } = supply;
  if (supply.scale !== 'large') return upTo(draw.integer(0, 2)).map(() => draw.integer(1, 2));
  if (tensor.shape.length > 4)
    return upTo(axes.length)
      .slice(0, tensor.shape.length - axes.length)
      .map(() => 2);
  if (axes.length === tensor.shape.length) return [];
  const columns = manyColumns(supply, tensor, countOf(axes.map((axis) => tensor.shape[axis])));
  // Matmul has the largest products.
  return [draw.chance(0.25) ? columns : Math.min(columns, draw.integer(33, 47))];
}

function ownView(supply: Supply, tensor: ModelTensor, order: readonly number[]): Ref {
  const name = nameOf(supply, tensor);
  return order.every((axis, i) => axis === i) ? { ref: name } : supply.make('permute', [order], name);
}

function contraction(supply: Supply, tensor: ModelTensor): [Ref, number[], number[]] {
  const { draw } = supply;
  const rank = tensor.shape.length;
  const [fewest, most] =
    supply.scale === 'large' ? [1, rank - 1] : [Math.max(1, rank - 2), Math.min(rank, 3)];
  const axes = draw.permutation(rank).slice(0, draw.integer(fewest, most));
  if (wantsOwnView(supply, tensor)) {
    const order = draw.permutation(rank);
    return [ownView(supply, tensor, order), axes, axes.map((axis) => order.indexOf(axis))];
  }
  const extents = [...axes.map((axis) => tensor.shape[axis]), ...freeExtents(supply, tensor, axes)];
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
  unary('Exp', 'always', exponential, 'small'),
  unary('Norm', 'always', norm, 'squared'),
  unary('Sum', 'always', sum, 'summed'),
  unary('Max', 'never', (tensor) => extreme('Max', tensor), 'highest'),
  unary('Min', 'never', (tensor) => extreme('Min', tensor), 'lowest'),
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
    params: [titled('exponent', number)],
    makes: 'Tensor',
    rounding: 'always',
    large: { values: 'small' },
    // Among many elements one is near zero, and its negative power would set the allowance for all.
    generate: ({ draw, scale }) => [
      draw.pick([2, 2, 3, 0.5, 1.5, ...(scale === 'large' ? [] : [-1, 0, 1, -2])]),
    ],
    invoke: (tensor, [exponent]) => tensor.Pow(exponent),
    reference: (tensor, [exponent]) => power(tensor, exponent),
  }),
  defineCall({
    on,
    name: 'Trace',
    params: [titled('axis', number), titled('axis', number)],
    makes: 'Tensor',
    rounding: 'always',
    large: { values: 'summed' },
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
    large: { values: 'multiplied' },
    targetShape: (supply) => (supply.scale === 'large' ? supply.shape(2) : supply.draw.shape(2)),
    generate(supply, tensor) {
      if (tensor.shape.length === 2 && wantsOwnView(supply, tensor)) return [ownView(supply, tensor, [1, 0])];
      const inner = tensor.shape[tensor.shape.length - 1];
      const shape = [
        inner,
        supply.scale === 'large' ? manyColumns(supply, tensor, inner) : supply.draw.integer(1, 3),
      ];
      return [supply.invalid() ? misfit(supply, tensor, shape) : supply.partner(tensor, shape)];
    },
    invoke: (tensor, [other]) => tensor.Matmul(other),
    reference: (tensor, [other]) => matmul(tensor, other),
  }),
  defineCall({
    on,
    name: 'Tensordot',
    params: [ref('Tensor'), titled('axes', numbers), titled('axes', numbers)],
    makes: 'Tensor',
    forms: ['variable'],
    rounding: 'always',
    large: { values: 'multiplied' },
    generate: contraction,
    invoke: (tensor, [other, axes, otherAxes]) => tensor.Tensordot(other, axes, otherAxes),
    reference: (tensor, [other, axes, otherAxes]) => tensordot(tensor, other, axes, otherAxes),
  }),
];
