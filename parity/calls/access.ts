import type { Accessor, Selection, Tensor, Value } from '../../api/index.js';
import { encode } from '../program/encoding.js';
import type { Ref, TypedNumber } from '../program/types.js';
import { combineInPlace } from '../reference/elementwise.js';
import { leaveOpenIf, refuseIf } from '../reference/outcomes.js';
import { getSlice, selectedShape, setSlice } from '../reference/slices.js';
import { ModelScalar, type ModelTensor } from '../reference/variables.js';
import { someAccessors } from './accessors.js';
import { anIndexBelow } from './operands.js';
import { accessors, numbers, operand, titled, typedNumber } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import { nameOfDtype, scalarResult } from './results.js';
import type { Supply } from './supply.js';

const on = 'Tensor';

function aLocator(supply: Supply, { shape }: ModelTensor): number[] {
  const { draw } = supply;
  const locator = shape.map((extent) => anIndexBelow(supply, extent));
  if (!supply.invalid()) return locator;
  const axis = draw.integer(0, shape.length - 1);
  return draw.pick([
    locator.with(axis, shape[axis]),
    locator.with(axis, shape[axis] + 2),
    locator.with(axis, -1),
    locator.with(axis, -shape[axis] - 1),
    locator.slice(1),
    [...locator, 0],
  ]);
}

/** Brackets may count from the end. */
function someIndices(supply: Supply, tensor: ModelTensor): number[] {
  return aLocator(supply, tensor).map((index, axis) =>
    index < tensor.shape[axis] && supply.draw.chance(0.15) ? index - tensor.shape[axis] : index,
  );
}

function elementAt(tensor: ModelTensor, locator: readonly number[]): TypedNumber {
  return new ModelScalar(tensor.dtype, tensor.storage.values[tensor.offsetOf(locator)]).toResult();
}

function mostlyOneElement(supply: Supply): number[] {
  if (supply.scale !== 'large') return supply.draw.pick([[1], [1], [1, 1], [2], [2, 2]]);
  const shape = supply.shape();
  return shape.length > 4 ? shape.map(() => 1) : shape;
}

const writingToSlice = {
  on,
  params: [accessors, operand('Tensor')],
  forms: ['variable', 'number', 'single'],
  writes: true,
  generate(supply: Supply, tensor: ModelTensor): [Accessor[], Ref | TypedNumber] {
    const chosen = someAccessors(supply, tensor.shape);
    return [chosen, supply.operand(tensor, selectedShape(tensor, chosen) ?? [1])];
  },
} as const;

type Brackets = Record<number, unknown>;

/** What `x[i][j]...` reads. */
function throughBrackets<T extends Value | Brackets>(
  tensor: Tensor | Selection,
  indices: readonly number[],
): T {
  // biome-ignore lint/nursery/noUnsafeTypeAssertion: brackets are the one untyped corner of the API
  return indices.reduce<unknown>((held, index) => (held as Brackets)[index], tensor) as T;
}

const bracketCode = (target: string, locator: readonly number[]): string =>
  target + locator.map((index) => `[${index}]`).join('');

function wholeLocator(tensor: ModelTensor, locator: readonly number[]): readonly number[] {
  leaveOpenIf(locator.length !== tensor.shape.length, 'brackets that do not name one element');
  return locator.map((index, axis) =>
    index < 0 && index >= -tensor.shape[axis] ? index + tensor.shape[axis] : index,
  );
}

export const accessCalls: readonly CallRecord[] = [
  defineCall({
    on,
    name: 'at',
    params: [titled('locator', numbers)],
    generate: (supply, tensor) => [aLocator(supply, tensor)],
    invoke: (tensor, [locator], { design }) => scalarResult(design, tensor.at(locator)),
    reference: (tensor, [locator]) => elementAt(tensor, locator),
  }),
  defineCall({
    on,
    name: 'set_at',
    params: [titled('locator', numbers), typedNumber],
    forms: ['number'],
    writes: true,
    generate: (supply, tensor) => [aLocator(supply, tensor), supply.number(tensor)],
    invoke: (tensor, [locator, value]) => tensor.set_at(locator, value),
    reference: (tensor, [locator, value]) =>
      tensor.write([value.as(tensor.dtype)], [tensor.offsetOf(locator)]),
  }),
  defineCall({
    on,
    name: 'index',
    params: [titled('locator', numbers)],
    generate: (supply, tensor) => [someIndices(supply, tensor)],
    invoke: (tensor, [locator], { design }) => ({
      dtype: nameOfDtype(design, tensor.dtype()),
      value: encode(throughBrackets<Value>(tensor, locator)),
    }),
    reference: (tensor, [locator]) => elementAt(tensor, wholeLocator(tensor, locator)),
    code: ([locator], _, target) => bracketCode(target, locator),
  }),
  defineCall({
    on,
    name: 'set_index',
    params: [titled('locator', numbers), typedNumber],
    forms: ['number'],
    writes: true,
    generate: (supply, tensor) => [someIndices(supply, tensor), supply.number(tensor)],
    invoke(tensor, [locator, value]) {
      throughBrackets<Brackets>(tensor, locator.slice(0, -1))[locator[locator.length - 1]] = value;
    },
    reference: (tensor, [locator, value]) => setSlice(tensor, wholeLocator(tensor, locator), value),
    code: ([locator], [, value], target) => `${bracketCode(target, locator)} = ${value}`,
  }),
  defineCall({
    on,
    name: 'item',
    ...noArguments,
    targetShape: mostlyOneElement,
    invoke: (tensor, _, { design }) => scalarResult(design, tensor.item()),
    reference({ dtype, values }) {
      refuseIf(values.length !== 1, 'more than one element');
      return new ModelScalar(dtype, values[0]).toResult();
    },
  }),
  defineCall({
    on,
    name: 'fill',
    params: [typedNumber],
    forms: ['number'],
    writes: true,
    generate: (supply, tensor) => [supply.number(tensor)],
    invoke: (tensor, [value]) => tensor.fill(value),
    reference: (tensor, [value]) => setSlice(tensor, [], value),
  }),
  defineCall({
    on,
    name: 'get',
    params: [accessors],
    makes: 'Tensor',
    generate: (supply, tensor) => [someAccessors(supply, tensor.shape)],
    invoke: (tensor, [chosen]) => tensor.get(chosen),
    reference: (tensor, [chosen]) => getSlice(tensor, chosen),
  }),
  defineCall({
    ...writingToSlice,
    name: 'set',
    invoke: (tensor, [chosen, source]) => tensor.set(chosen, source),
    reference: (tensor, [chosen, source]) => setSlice(tensor, chosen, source),
  }),
  ...(['Add', 'Mul'] as const).map((operator) =>
    defineCall({
      ...writingToSlice,
      name: `slice_${operator}_`,
      rounding: operator === 'Mul' ? 'complex' : 'never',
      invoke: (tensor, [chosen, source]) => tensor[`slice_${operator}_`](chosen, source),
      reference(tensor, [chosen, source]) {
        const slice = getSlice(tensor, chosen);
        combineInPlace(operator, slice, source);
        setSlice(tensor, chosen, slice);
      },
    }),
  ),
];
