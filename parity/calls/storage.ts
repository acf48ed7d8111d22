import { isComplex } from '../program/dtypes.js';
import { sharesMemory } from '../reference/kinds.js';
import { comparison, fromReal, imaginaryPart, realDtypeOf, realPart } from '../reference/numbers.js';
import { leaveOpenIf, refuseIf } from '../reference/outcomes.js';
import { ModelScalar, ModelStorage, upTo } from '../reference/variables.js';
import { anIndexBelow, nameOf } from './operands.js';
import { device, dtype, number, ref, titled, typedNumber } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import { scalarResult } from './results.js';
import type { Supply } from './supply.js';

const on = 'Storage';

function anIndex(supply: Supply, { values }: ModelStorage): number {
  const { draw } = supply;
  if (!supply.invalid()) return anIndexBelow(supply, Math.max(1, values.length));
  return draw.pick([-1, values.length, values.length, values.length + 1]);
}

/** Half the time the storage first shrinks, and then grows over what it held. */
function anotherSize(supply: Supply, storage: ModelStorage): number {
  const { draw } = supply;
  const size = storage.values.length;
  if (supply.invalid()) return -1;
  if (supply.scale === 'large' && (size > 2 ** 16 || draw.chance(0.5)))
    return size + draw.integer(1, size >> 2);
  if (size < 2 || sharesMemory(storage, supply.variables) || draw.chance(0.5))
    return draw.integer(draw.chance(0.1) ? 0 : 1, size + 5);
  const shorter = draw.integer(0, size - 1);
  supply.change(nameOf(supply, storage), 'resize', [shorter]);
  return draw.pick([size, size + 1, draw.integer(shorter + 1, size + 3)]);
}

function elementAt({ dtype: name, values }: ModelStorage, index: number): ModelScalar {
  refuseIf(index < 0 || index >= values.length, 'the index is out of range');
  return new ModelScalar(name, values[index]);
}

export function partOf(part: 'real' | 'imag', storage: ModelStorage): ModelStorage {
  refuseIf(!isComplex(storage.dtype), 'only a complex dtype has parts');
  return new ModelStorage(
    realDtypeOf(storage.dtype),
    storage.values.map(part === 'real' ? realPart : imaginaryPart),
  );
}

export function staying<T>(variable: T, id: number): T {
  leaveOpenIf(id !== -1, 'another device');
  return variable;
}

export const storageCalls: readonly CallRecord[] = [
  defineCall({
    on,
    name: 'at',
    params: [titled('index', number)],
    generate: (supply, storage) => [anIndex(supply, storage)],
    invoke: (storage, [index], { design }) => scalarResult(design, storage.at(index)),
    reference: (storage, [index]) => elementAt(storage, index).toResult(),
  }),
  defineCall({
    on,
    name: 'back',
    ...noArguments,
    invoke: (storage, _, { design }) => scalarResult(design, storage.back()),
    reference: (storage) => elementAt(storage, storage.values.length - 1).toResult(),
  }),
  defineCall({
    on,
    name: 'set_at',
    params: [titled('index', number), typedNumber],
    forms: ['number'],
    writes: true,
    generate: (supply, storage) => [anIndex(supply, storage), supply.number(storage)],
    invoke: (storage, [index, value]) => storage.set_at(index, value),
    reference(storage, [index, value]) {
      storage.values[index] = value.as(elementAt(storage, index).dtype);
    },
  }),
  ...(['append', 'fill'] as const).map((name) =>
    defineCall({
      on,
      name,
      params: [typedNumber],
      forms: ['number'],
      writes: true,
      generate: (supply, storage) => [supply.number(storage)],
      invoke: (storage, [value]) => storage[name](value),
      reference: (storage, [value]) =>
        void storage.values[name === 'fill' ? name : 'push'](value.as(storage.dtype)),
    }),
  ),
  defineCall({
    on,
    name: 'set_zeros',
    ...noArguments,
    writes: true,
    invoke: (storage) => storage.set_zeros(),
    reference: (storage) => void storage.values.fill(fromReal(0, storage.dtype)),
  }),
  defineCall({
    on,
    name: 'resize',
    params: [titled('size', number)],
    writes: true,
    generate: (supply, storage) => [anotherSize(supply, storage)],
    invoke: (storage, [size]) => storage.resize(size),
    reference(storage, [size]) {
      refuseIf(size < 0, 'a negative size');
      leaveOpenIf(size > 2 ** 20, 'a size that only some subjects allow');
      storage.wasShrunk ||= size < storage.values.length;
      const zero = fromReal(0, storage.dtype);
      storage.values = upTo(size).map((index) => storage.values[index] ?? zero);
    },
  }),
  defineCall({
    on,
    name: 'astype',
    params: [dtype],
    makes: 'Storage',
    forms: ['dtype'],
    generate: (supply, storage) => [supply.otherDtype(storage)],
    invoke: (storage, [id]) => storage.astype(id),
    reference: (storage, [name]) => (name === storage.dtype ? storage : storage.copy(name)),
  }),
  defineCall({
    on,
    name: 'clone',
    ...noArguments,
    makes: 'Storage',
    invoke: (storage) => storage.clone(),
    reference: (storage) => storage.copy(),
  }),
  defineCall({
    on,
    name: 'to',
    params: [device],
    makes: 'Storage',
    generate: () => [-1],
    invoke: (storage, [id]) => storage.to(id),
    reference: (storage, [id]) => staying(storage, id),
  }),
  defineCall({
    on,
    name: 'to_',
    params: [device],
    writes: true,
    generate: () => [-1],
    invoke: (storage, [id]) => storage.to_(id),
    reference: (storage, [id]) => void staying(storage, id),
  }),
  ...(['real', 'imag'] as const).map((name) =>
    defineCall({
      on,
      name,
      ...noArguments,
      makes: 'Storage',
      invoke: (storage) => storage[name](),
      reference: (storage) => partOf(name, storage),
    }),
  ),
  defineCall({
    on,
    name: 'equals',
    params: [ref('Storage')],
    forms: ['variable'],
    generate: (supply, storage) => [supply.storageLike(storage)],
    invoke: (storage, [other]) => storage.equals(other),
    reference(storage, [other]) {
      refuseIf(storage.dtype !== other.dtype, 'the dtypes differ');
      const equals = comparison('equals', storage.dtype, other.dtype);
      const { values } = storage;
      return (
        values.length === other.values.length && values.every((value, i) => equals(value, other.values[i]))
      );
    },
  }),
];
