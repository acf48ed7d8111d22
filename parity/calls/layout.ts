import type { Tensor } from '../../api/index.js';
import type { Ref } from '../program/types.js';
import { append, contiguous, permuted, reshaped } from '../reference/layout.js';
import { countOf, ModelTensor, upTo } from '../reference/variables.js';
import { live, misfit, newStorage } from './operands.js';
import { device, dtype, numbers, operand, ref, titled } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import { staying } from './storage.js';
import type { Dice, Supply } from './supply.js';

const on = 'Tensor';

function someAxes(supply: Supply, { shape }: ModelTensor): number[] {
  const { draw } = supply;
  const axes = draw.permutation(shape.length);
  if (!supply.invalid()) return axes;
  const place = draw.integer(0, shape.length - 1);
  return draw.pick([
    axes.slice(1),
    axes.filter((axis) => axis < shape.length - 1),
    [...axes, shape.length],
    axes.with(place, shape.length),
    axes.with(place, axes[place] - shape.length),
    axes.with(place, axes[(place + 1) % shape.length]),
  ]);
}

function divisorsOf(count: number): number[] {
  const low = upTo(Math.floor(Math.sqrt(count)) + 1).filter((divisor) => count % divisor === 0);
  return [...new Set([...low, ...low.map((divisor) => count / divisor)])];
}

function shapeOfCount(draw: Dice, count: number, mostAxes: number): number[] {
  let left = count;
  const leading = upTo(draw.integer(0, mostAxes - 1)).map(() => {
    const extent = draw.pick(divisorsOf(left));
    left /= extent;
    return extent;
  });
  return draw.shuffled([...leading, left]);
}

function anyTensor(supply: Supply, target: ModelTensor): Ref {
  const names = live(supply, ({ kind }) => kind === 'Tensor');
  return supply.draw.chance(0.8) ? { ref: supply.draw.pick(names) } : supply.partner(target, target.shape);
}

function anotherShape(supply: Supply, tensor: ModelTensor): number[] {
  const { draw } = supply;
  const count = countOf(tensor.shape);
  const shape = draw.chance(0.15)
    ? draw.pick([[...tensor.shape], tensor.shape.toReversed()])
    : shapeOfCount(draw, count, Math.max(4, tensor.shape.length));
  if (supply.invalid()) {
    return draw.pick([
      [...shape, 2],
      [...shape, -1, -1],
      [count + 1, -1],
      [...shape, 0],
      [0, -1],
      [-1, ...shape.slice(1), 0],
      [...shape, -2],
      [count - 1],
      [count + 1],
      [],
    ]);
  }
  return draw.chance(0.3) ? shape.with(draw.integer(0, shape.length - 1), -1) : shape;
}

function atLeastMatrix(supply: Supply): number[] {
  const shape = supply.shape();
  return shape.length > 1 ? shape : supply.shape(2);
}

const flattened = (tensor: ModelTensor): ModelTensor => reshaped(tensor, [-1]);

const rearrangements = [
  { name: 'permute', generate: someAxes, reference: permuted },
  { name: 'reshape', generate: anotherShape, reference: reshaped },
] as const;

/** `flatten` copies, and `flatten_` only where it must. */
const compactions = [
  { name: 'contiguous', apart: contiguous, inPlace: contiguous },
  { name: 'flatten', apart: (tensor: ModelTensor) => flattened(cloned(tensor)), inPlace: flattened },
] as const;

const cloned = (tensor: ModelTensor): ModelTensor => tensor.map(tensor.dtype, (value) => value);

export const layoutCalls: readonly CallRecord[] = [
  ...rearrangements.flatMap(({ name, generate, reference }) => {
    const shared = {
      on,
      params: [titled(name === 'permute' ? 'axes' : 'shape', numbers)],
      large: { rearranges: true },
      generate: (supply: Supply, tensor: ModelTensor): [number[]] => [generate(supply, tensor)],
    } as const;
    return [
      defineCall({
        ...shared,
        name,
        makes: 'Tensor',
        invoke: (tensor, [list]): Tensor => tensor[name](list),
        reference: (tensor, [list]) => reference(tensor, list),
      }),
      defineCall({
        ...shared,
        name: `${name}_`,
        writes: true,
        invoke: (tensor, [list]) => void tensor[`${name}_`](list),
        reference: (tensor, [list]) => tensor.become(reference(tensor, list)),
      }),
    ];
  }),
  ...compactions.flatMap(({ name, apart, inPlace }) => [
    defineCall({
      on,
      name,
      ...noArguments,
      makes: 'Tensor',
      large: { rearranges: true },
      invoke: (tensor) => tensor[name](),
      reference: apart,
    }),
    defineCall({
      on,
      name: `${name}_`,
      ...noArguments,
      writes: true,
      large: { rearranges: true },
      invoke: (tensor) => void tensor[`${name}_`](),
      reference: (tensor) => tensor.become(inPlace(tensor)),
    }),
  ]),
  defineCall({
    on,
    name: 'astype',
    params: [dtype],
    makes: 'Tensor',
    forms: ['dtype'],
    generate: (supply, tensor) => [supply.otherDtype(tensor)],
    invoke: (tensor, [id]) => tensor.astype(id),
    reference: (tensor, [name]) =>
      name === tensor.dtype
        ? tensor
        : new ModelTensor(tensor.storage.copy(name), tensor.shape, tensor.mapper),
  }),
  defineCall({
    on,
    name: 'clone',
    ...noArguments,
    makes: 'Tensor',
    invoke: (tensor) => tensor.clone(),
    reference: cloned,
  }),
  defineCall({
    on,
    name: 'to',
    params: [device],
    makes: 'Tensor',
    generate: () => [-1],
    invoke: (tensor, [id]) => tensor.to(id),
    reference: (tensor, [id]) => staying(tensor, id),
  }),
  defineCall({
    on,
    name: 'to_',
    params: [device],
    writes: true,
    generate: () => [-1],
    invoke: (tensor, [id]) => void tensor.to_(id),
    reference: (tensor, [id]) => void staying(tensor, id),
  }),
  defineCall({
    on,
    name: 'storage',
    ...noArguments,
    makes: 'Storage',
    invoke: (tensor) => tensor.storage(),
    reference: (tensor) => tensor.storage,
  }),
  defineCall({
    on,
    name: 'same_data',
    params: [ref('Tensor')],
    generate: (supply, tensor) => [anyTensor(supply, tensor)],
    invoke: (tensor, [other]) => tensor.same_data(other),
    reference: (tensor, [other]) => tensor.storage === other.storage,
  }),
  defineCall({
    on,
    name: 'append',
    params: [operand('Tensor', 'Storage')],
    forms: ['variable', 'number', 'storage'],
    writes: true,
    targetShape(supply) {
      const { draw } = supply;
      const form = supply.form(['variable', 'number', 'storage']);
      if (supply.scale === 'large')
        return form === 'variable' ? atLeastMatrix(supply) : supply.shape(form === 'number' ? 1 : 2);
      if (form === 'number') return draw.shape(1);
      const rank = form === 'storage' ? 2 : draw.pick([2, 3, 3]);
      return supply.scale === 'roomy' ? [draw.integer(1, 2), ...supply.shape(rank - 1)] : draw.shape(rank);
    },
    generate(supply, tensor) {
      const row = tensor.shape.slice(1);
      if (supply.invalid())
        return [supply.draw.chance(0.3) ? supply.number(tensor) : misfit(supply, tensor, row)];
      if (row.length === 0) return [supply.number(tensor)];
      const asStorage = row.length === 1 && supply.form(['variable', 'storage']) === 'storage';
      return [
        asStorage ? newStorage(supply, supply.otherDtype(tensor), row[0]) : supply.partner(tensor, row),
      ];
    },
    invoke: (tensor, [row]) => tensor.append(row),
    reference: (tensor, [row]) => append(tensor, row),
  }),
];
