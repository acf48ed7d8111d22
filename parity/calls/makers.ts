import type { Value } from '../../api/index.js';
import { type DtypeName, integerRange, isFloating, isInteger } from '../program/dtypes.js';
import { decode, isValueOf } from '../program/encoding.js';
import { isPattern, valuesOf } from '../program/pattern.js';
import { notAValueOf } from '../program/schema.js';
import type { Elements } from '../program/types.js';
import { requireShape } from '../reference/layout.js';
import { castAll } from '../reference/numbers.js';
import { leaveOpenIf, refuseIf } from '../reference/outcomes.js';
import { countOf, ModelStorage, ModelTensor, upTo } from '../reference/variables.js';
import { newStorage } from './operands.js';
import {
  dtype,
  dtypeName,
  elements,
  elementsCode,
  modelValues,
  number,
  numbers,
  ref,
  scalar,
  titled,
} from './params.js';
import { type CallRecord, defineCall } from './record.js';
import type { Dice, Supply } from './supply.js';

function made(name: DtypeName, shape: readonly number[], element: (index: number) => number): ModelTensor {
  requireShape(shape);
  leaveOpenIf(countOf(shape) > 2 ** 20, 'a size that only some subjects allow');
  return ModelTensor.of(name, shape, castAll(upTo(countOf(shape)).map(element), 'Double', name));
}

/** 64-bit integers that doubles would round. They saturate, as a cast does. */
function wideRange(name: DtypeName, ...bounds: number[]): ModelTensor {
  leaveOpenIf(!bounds.every(Number.isInteger), 'fractions beside integers past 2^53');
  const [start, end, step] = bounds.map(BigInt);
  const [least, most] = integerRange(name);
  const { shape } = made(name, [Number((end - start + step - (step > 0n ? 1n : -1n)) / step)], () => 0);
  const values = upTo(shape[0]).map((index) => start + BigInt(index) * step);
  return ModelTensor.of(
    name,
    shape,
    values.map((value) => (value >= least && value <= most ? value : value < 0n ? least : most)),
  );
}

function strayValue(name: DtypeName, values: Elements): string | undefined {
  if (isPattern(values))
    return values.dtype === name ? undefined : `the pattern is of ${values.dtype}, not ${name}`;
  const stray = values.find((value) => !isValueOf(name, value));
  return stray === undefined ? undefined : notAValueOf(name, stray);
}

const decodeAll = (name: DtypeName, values: Elements): Value[] =>
  isPattern(values) ? valuesOf(values) : values.map((value) => decode(name, value));

/** As a user would type it, so that the number of steps lies a rounding error off a whole one. */
function decimalRange(supply: Supply): [number, number, number, DtypeName] {
  const { draw } = supply;
  const [start, step] = [
    draw.pick([0, 0, 100, draw.integer(-20, 90) * 10]),
    draw.pick([10, 10, 10, 20, 30, 70, 5, 1, -10, -30]),
  ];
  return [start / 100, (start + step * draw.integer(1, 20)) / 100, step / 100, supply.dtype()];
}

/** Where doubles no longer hold every integer, and across the ends of the 64-bit ranges. */
function wideBounds(name: DtypeName, draw: Dice): [number, number, number, DtypeName] {
  const around = draw.pick([2 ** 53, 2 ** 60, 2 ** 63, name === 'Int64' ? -(2 ** 63) : 2 ** 64]);
  const span = draw.pick([-1, 1]) * Math.abs(around) * 2 ** -52 * draw.integer(1, 4);
  const step = Math.sign(span) * Math.ceil(Math.abs(span) / draw.integer(1, 5));
  return [around - span, around + span, step, name];
}

const storageSize = (supply: Supply): number =>
  supply.scale === 'small' && supply.draw.chance(0.1) ? 0 : supply.shape(1)[0];

/** Every element differs from its neighbours as far as the dtype has room, and none saturates. */
function longRange(supply: Supply): [number, number, number, DtypeName] {
  const { draw } = supply;
  const [name, [count]] = [supply.dtype(), supply.shape(1)];
  const room = isInteger(name) ? Number(integerRange(name)[1]) - 9 : Infinity;
  const step = Math.min(
    draw.pick(isFloating(name) ? [1, 0.25, 3] : [1, 2, 3]),
    2 ** Math.floor(Math.log2(room / count)),
  );
  const start = draw.integer(0, 9);
  return [start, start + step * count, step, name];
}

const side = (supply: Supply): number =>
  supply.scale === 'large' ? Math.ceil(Math.sqrt(supply.shape(1)[0])) : supply.draw.integer(1, 4);

const emptyShapes = [[], [0], [2, 0], [0, 2], [2, 0, 3], [-1], [3, -2], [-2, -2], [0, -1], [-1, 0]];

const filledTensors = (['Tensor', 'zeros', 'ones'] as const).map((name) =>
  defineCall({
    name,
    params: [titled('shape', numbers), dtype],
    makes: 'Tensor',
    generate: (supply) => [supply.invalid() ? supply.draw.pick(emptyShapes) : supply.shape(), supply.dtype()],
    invoke: ({ design, device }, [shape, id]) =>
      name === 'Tensor' ? new design.Tensor(shape, id, device) : design[name](shape, id, device),
    reference: (_, [shape, type]) => made(type, shape, () => (name === 'ones' ? 1 : 0)),
    code: (_, parts) => `${name === 'Tensor' ? 'new ' : ''}${name}(${parts.join(', ')})`,
  }),
);

const rangeParams = [titled('start', number), titled('end', number), titled('step', number), dtype] as const;

export const makerCalls: readonly CallRecord[] = [
  ...filledTensors,
  defineCall({
    name: 'Tensor.from_values',
    params: [dtypeName, titled('shape', numbers), elements],
    makes: 'Tensor',
    complaint: ([name, , values]) => strayValue(name, values),
    generate(supply) {
      const [name, shape] = [supply.dtype(), supply.shape()];
      return [
        name,
        shape,
        supply.draw.elements(name, countOf(shape) + (supply.invalid() ? supply.draw.pick([1, -1]) : 0)),
      ];
    },
    invoke: ({ design, device }, [name, shape, values]) =>
      design.Tensor.from_values(design.Type[name], shape, decodeAll(name, values), device),
    reference(_, [name, shape, values]) {
      requireShape(shape);
      const held = modelValues(name, values);
      refuseIf(countOf(shape) !== held.length, 'the values do not fit the shape');
      return ModelTensor.of(name, shape, held);
    },
    code: ([name, , values], [, shape]) =>
      `Tensor.from_values(Type.${name}, ${shape}, ${elementsCode(name, values)})`,
  }),
  defineCall({
    name: 'Tensor.from_storage',
    params: [ref('Storage')],
    makes: 'Tensor',
    generate: (supply) => [newStorage(supply, supply.dtype())],
    invoke: ({ design }, [storage]) => design.Tensor.from_storage(storage),
    reference(_, [storage]) {
      requireShape([storage.values.length]);
      return new ModelTensor(storage, [storage.values.length]);
    },
  }),
  defineCall({
    name: 'eye',
    params: [number, dtype],
    makes: 'Tensor',
    generate: (supply) => [supply.invalid() ? supply.draw.integer(-1, 0) : side(supply), supply.dtype()],
    invoke: ({ design, device }, [size, id]) => design.eye(size, id, device),
    reference: (_, [size, name]) => made(name, [size, size], (index) => (index % (size + 1) === 0 ? 1 : 0)),
  }),
  defineCall({
    name: 'arange',
    params: rangeParams,
    makes: 'Tensor',
    generate(supply) {
      if (supply.scale === 'large') return longRange(supply);
      const { draw } = supply;
      const [start, step] = [
        draw.integer(-8, 16) / draw.pick([1, 1, 4]),
        draw.pick([1, 1, 2, 3, -1, 0.5, -2.25]),
      ];
      if (supply.invalid())
        return draw.pick([
          [start, start + 1, 0, supply.dtype()],
          [start, start - step * draw.integer(0, 2), step, supply.dtype()],
        ]);
      if (draw.chance(0.4)) return decimalRange(supply);
      const name = supply.dtype();
      if (name.endsWith('64') && draw.chance(0.5)) return wideBounds(name, draw);
      const count = draw.integer(1, 28) / 4;
      return [start, start + step * count, step, name];
    },
    invoke: ({ design, device }, [start, end, step, id]) => design.arange(start, end, step, id, device),
    reference(_, [start, end, step, name]) {
      refuseIf(step === 0, 'a step of zero');
      if ((name === 'Int64' || name === 'Uint64') && Math.abs(start) + Math.abs(end) > 2 ** 53)
        return wideRange(name, start, end, step);
      return made(name, [Math.ceil((end - start) / step)], (index) => start + index * step);
    },
  }),
  defineCall({
    name: 'Storage',
    params: [titled('size', number), dtype],
    makes: 'Storage',
    generate: (supply) => [supply.invalid() ? -1 : storageSize(supply), supply.dtype()],
    invoke: ({ design, device }, [size, id]) => new design.Storage(size, id, device),
    reference: (_, [size, name]) =>
      size === 0 ? new ModelStorage(name, []) : made(name, [size], () => 0).storage,
    code: (_, parts) => `new Storage(${parts.join(', ')})`,
  }),
  defineCall({
    name: 'Storage.from_vector',
    params: [dtypeName, elements],
    makes: 'Storage',
    complaint: ([name, values]) => strayValue(name, values),
    generate(supply) {
      const name = supply.dtype();
      return [name, supply.draw.elements(name, storageSize(supply))];
    },
    invoke: ({ design, device }, [name, values]) =>
      design.Storage.from_vector(design.Type[name], decodeAll(name, values), device),
    reference: (_, [name, values]) => new ModelStorage(name, modelValues(name, values)),
    code: ([name, values]) => `Storage.from_vector(Type.${name}, ${elementsCode(name, values)})`,
  }),
  defineCall({
    name: 'Scalar',
    params: [scalar],
    makes: 'Scalar',
    generate: (supply) => [supply.draw.number(supply.dtype())],
    invoke: (_, [made]) => made,
    reference: (_, [made]) => made,
    code: (_, [made]) => made,
  }),
];
