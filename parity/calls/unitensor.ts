import type { DtypeName } from '../program/dtypes.js';
import type { Ref } from '../program/types.js';
import { dimOf, isSymmetric, turned } from '../reference/bonds.js';
import { leaveOpenIf, Refusal, refuseIf } from '../reference/outcomes.js';
import { copyOf, type ModelUniTensor } from '../reference/unitensor.js';
import { ModelScalar, ModelTensor, sameList } from '../reference/variables.js';
import { newTensor } from './operands.js';
import { device, dtype, number, numbers, ref, titled, typedNumber } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import { scalarResult } from './results.js';
import type { Layout, Supply } from './supply.js';
import { mostlyLabels, newUniTensor, someBonds, someLocator } from './unitensor-arguments.js';
import { labels } from './unitensor-makers.js';

const on = 'UniTensor';
const makes = 'UniTensor';

/** Enough for rank 10 and for several thousand bytes, in a call that leaves its loops to Tensor's. */
export const modest = { mostElements: 1100 } as const;

/** What all the calls on a UniTensor have in common. */
export const onUniTensor = (record: CallRecord): CallRecord => ({
  ...record,
  // A UniTensor leaves its elements to Tensor, whose calls meet the largest operands in every dtype.
  large: { ...record.large, slow: true },
  reference: (target, args) =>
    record.reference(target?.kind === 'UniTensor' ? target.requireIntact() : target, args),
});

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
  params: [labels, titled('rowrank', number)],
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
  params: [titled('locator', numbers)],
  generate: (supply: Supply, target: ModelUniTensor): [number[]] => [someLocator(supply, target)],
} as const;

/** Mostly of one element, and often with no bonds left. */
function targetForItem(supply: Supply, name: DtypeName, layout: Layout): Ref {
  const { draw } = supply;
  if (draw.chance(0.2)) return newUniTensor(supply, name, layout);
  const [first] = someBonds(supply);
  const unit = isSymmetric(first)
    ? { ...first, qnums: first.qnums.slice(0, 1), degs: [1] }
    : { ...first, dim: 1 };
  const made = newUniTensor(supply, name, layout, [unit, turned(unit)], ['i', 'j']);
  return name !== 'Bool' && draw.chance(0.4) ? supply.make('Trace', ['i', 'j'], made.ref) : made;
}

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
    reference: (target) => target.copy(),
  }),
  defineCall({
    on,
    name: 'astype',
    params: [dtype],
    makes,
    forms: ['dtype'],
    generate: (supply, target) => [supply.otherDtype(target)],
    invoke: (target, [id]) => target.astype(id),
    reference: (target, [name]) => (name === target.dtype ? target : target.copy(name)),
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
    name: 'item',
    ...noArguments,
    large: { never: true },
    newTarget: targetForItem,
    invoke: (target, _, { design }) => scalarResult(design, target.item()),
    reference({ bonds, dtype: name, values }) {
      refuseIf(
        bonds.some((bond) => dimOf(bond) > 1),
        'there are several elements',
      );
      return new ModelScalar(name, values[0]).toResult();
    },
  }),
  defineCall({
    on,
    name: 'set_at',
    params: [titled('locator', numbers), typedNumber],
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
      params: [titled('block', number)],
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
    params: [ref('Tensor'), titled('block', number)],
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

export const uniTensorCalls: readonly CallRecord[] = [...layoutCalls, ...accessCalls].map(onUniTensor);
