import { combine } from '../reference/elementwise.js';
import { permuted } from '../reference/layout.js';
import { conjugate } from '../reference/numbers.js';
import { leaveOpenIf, Refusal, refuseIf } from '../reference/outcomes.js';
import { norm } from '../reference/reductions.js';
import type { ModelUniTensor } from '../reference/unitensor.js';
import { added, contracted, traced } from '../reference/unitensor-maths.js';
import { ModelScalar, ModelTensor, sameList, upTo } from '../reference/variables.js';
import { newTensor } from './operands.js';
import { device, dtype, number, numbers, ref, typedNumber } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import { scalarResult } from './results.js';
import type { Supply } from './supply.js';
import {
  addend,
  factor,
  freshLabels,
  mostlyLabels,
  someLocator,
  traceLabels,
} from './unitensor-arguments.js';
import { label, labels } from './unitensor-makers.js';

const on = 'UniTensor';
const makes = 'UniTensor';

const copyOf = (tensor: ModelTensor, name = tensor.dtype): ModelTensor =>
  new ModelTensor(tensor.storage.copy(name), tensor.shape, tensor.mapper);

function existing(
  target: ModelUniTensor,
  locator: readonly number[],
): { tensor: ModelTensor; offset: number } {
  const found = target.find(locator);
  if (found === undefined) throw new Refusal('symmetry forbids the element');
  return found;
}

function someBlock(supply: Supply, { blocks }: ModelUniTensor): number {
  return supply.invalid() ? blocks.length : supply.draw.integer(0, blocks.length - 1);
}

const permuting = {
  on,
  params: [labels, number],
  generate(supply: Supply, target: ModelUniTensor): [readonly string[], number] {
    const { draw } = supply;
    const rank = target.labels.length;
    const rowrank = supply.invalid()
      ? draw.pick([0, rank, rank + 1])
      : rank < 2
        ? -1
        : draw.integer(1, rank - 1);
    return [mostlyLabels(supply, draw.shuffled(target.labels)), rowrank];
  },
} as const;

const reading = {
  on,
  params: [numbers],
  generate: (supply: Supply, target: ModelUniTensor): [number[]] => [someLocator(supply, target)],
} as const;

const layoutCalls = [
  defineCall({
    ...permuting,
    name: 'permute',
    makes,
    invoke: (target, args) => target.permute(...args),
    reference: (target, args) => target.permuted(...args),
  }),
  defineCall({
    ...permuting,
    name: 'permute_',
    writes: true,
    invoke: (target, args) => void target.permute_(...args),
    reference: (target, args) => target.become(target.permuted(...args)),
  }),
  defineCall({
    on,
    name: 'relabel',
    params: [labels],
    makes,
    generate: (supply, target) => [
      mostlyLabels(supply, supply.draw.shuffled(freshLabels(supply.draw, target.labels.length + 1)).slice(1)),
    ],
    invoke: (target, [names]) => target.relabel(names),
    reference: (target, [names]) =>
      target.map((tensor) => permuted(tensor, upTo(tensor.shape.length)), names),
  }),
  defineCall({
    on,
    name: 'contiguous',
    ...noArguments,
    makes,
    invoke: (target) => target.contiguous(),
    reference: (target) =>
      target.contiguous
        ? target
        : target
            .map((tensor) => ModelTensor.of(tensor.dtype, tensor.shape, tensor.values))
            .withReordered(false),
  }),
  defineCall({
    on,
    name: 'clone',
    ...noArguments,
    makes,
    invoke: (target) => target.clone(),
    reference: (target) => target.map((tensor) => copyOf(tensor)),
  }),
  defineCall({
    on,
    name: 'astype',
    params: [dtype],
    makes,
    forms: ['dtype'],
    generate: (supply, target) => [supply.otherDtype(target)],
    invoke: (target, [id]) => target.astype(id),
    reference: (target, [name]) =>
      name === target.dtype ? target : target.map((tensor) => copyOf(tensor, name)),
  }),
  defineCall({
    on,
    name: 'to',
    params: [device],
    makes,
    generate: () => [-1],
    invoke: (target, [id]) => target.to(id),
    reference(target, [id]) {
      leaveOpenIf(id !== -1, 'another device');
      return target;
    },
  }),
];

const accessCalls = [
  defineCall({
    ...reading,
    name: 'exists',
    invoke: (target, [locator]) => target.exists(locator),
    reference: (target, [locator]) => target.find(locator) !== undefined,
  }),
  defineCall({
    ...reading,
    name: 'at',
    invoke: (target, [locator], { design }) => scalarResult(design, target.at(locator)),
    reference(target, [locator]) {
      const { tensor, offset } = existing(target, locator);
      return new ModelScalar(tensor.dtype, tensor.storage.values[offset]).toResult();
    },
    code: (_, [locator], target) => `${target}.at(${locator}).value()`,
  }),
  defineCall({
    on,
    name: 'set_at',
    params: [numbers, typedNumber],
    forms: ['number'],
    writes: true,
    generate: (supply, target) => [someLocator(supply, target), supply.number(target)],
    invoke: (target, args) => target.set_at(...args),
    reference(target, [locator, value]) {
      const { tensor, offset } = existing(target, locator);
      tensor.write([value.as(tensor.dtype)], [offset]);
    },
  }),
  ...(['get_block', 'get_block_'] as const).map((name) =>
    defineCall({
      on,
      name,
      params: [number],
      makes: 'Tensor',
      generate: (supply, target) => [someBlock(supply, target)],
      invoke: (target, [index]) => target[name](index),
      reference: (target, [index]) =>
        name === 'get_block' ? copyOf(target.blockAt(index)) : target.blockAt(index),
    }),
  ),
  defineCall({
    on,
    name: 'put_block',
    params: [ref('Tensor'), number],
    writes: true,
    generate(supply, target) {
      const index = someBlock(supply, target);
      const { tensor } = target.blocks[index] ?? target.blocks[0];
      const name = supply.invalid() ? supply.otherDtype(target) : tensor.dtype;
      const shape = supply.invalid() ? [...tensor.shape, 1] : tensor.shape;
      return [newTensor(supply, name, shape), index];
    },
    invoke: (target, args) => target.put_block(...args),
    reference(target, [source, index]) {
      const old = target.blockAt(index);
      refuseIf(
        !sameList(source.shape, old.shape) || source.dtype !== old.dtype,
        'the tensor does not fit the block',
      );
      target.blocks = target.blocks.with(index, { ...target.blocks[index], tensor: copyOf(source) });
    },
  }),
];

const mathsCalls = [
  defineCall({
    on,
    name: 'Add',
    params: [ref('UniTensor')],
    makes,
    forms: ['variable'],
    generate: (supply, target) => [addend(supply, target)],
    invoke: (target, [other]) => target.Add(other),
    reference: (target, [other]) => added(target, other.requireIntact()),
  }),
  defineCall({
    on,
    name: 'Mul',
    params: [typedNumber],
    makes,
    forms: ['number'],
    rounding: 'complex',
    generate: (supply, target) => [supply.number(target)],
    invoke: (target, [value]) => target.Mul(value),
    reference: (target, [value]) => target.map((tensor) => combine('Mul', tensor, value)),
  }),
  defineCall({
    on,
    name: 'Conj',
    ...noArguments,
    makes,
    invoke: (target) => target.Conj(),
    reference: (target) => target.map((tensor) => tensor.map(tensor.dtype, conjugate)),
  }),
  defineCall({
    on,
    name: 'Norm',
    ...noArguments,
    makes: 'Tensor',
    rounding: 'always',
    large: { values: 'squared' },
    invoke: (target) => target.Norm(),
    reference: ({ dtype: name, values }) => norm(ModelTensor.of(name, [values.length], values)),
  }),
  defineCall({
    on,
    name: 'Trace',
    params: [label, label],
    makes,
    rounding: 'always',
    large: { values: 'summed' },
    generate: traceLabels,
    invoke: (target, args) => target.Trace(...args),
    reference: (target, args) => traced(target, ...args),
  }),
  defineCall({
    on,
    name: 'contract',
    params: [ref('UniTensor')],
    makes,
    forms: ['variable'],
    rounding: 'always',
    large: { values: 'multiplied' },
    generate: (supply, target) => [factor(supply, target)],
    invoke: (target, [other]) => target.contract(other),
    reference: (target, [other]) => contracted(target, other.requireIntact()),
  }),
];

export const uniTensorCalls: readonly CallRecord[] = [...layoutCalls, ...accessCalls, ...mathsCalls].map(
  (record) => ({
    ...record,
    // A UniTensor leaves its elements to Tensor, whose calls meet the largest operands in every dtype.
    large: { ...record.large, slow: true },
    reference: (target, args) =>
      record.reference(target?.kind === 'UniTensor' ? target.requireIntact() : target, args),
  }),
);
