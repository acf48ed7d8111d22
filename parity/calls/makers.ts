import type { Value } from '../../api/index.js';
import type { DtypeName } from '../program/dtypes.js';
import { decode, isValueOf } from '../program/encoding.js';
import { notAValueOf } from '../program/schema.js';
import type { Encoded } from '../program/types.js';
import { requireShape } from '../reference/layout.js';
import { fromReal } from '../reference/numbers.js';
import { leaveOpenIf, refuseIf } from '../reference/outcomes.js';
import { countOf, ModelStorage, ModelTensor, upTo } from '../reference/variables.js';
import { dtype, dtypeName, elements, modelValue, number, numbers, ref, scalar, valueCode } from './params.js';
import { type CallRecord, defineCall } from './record.js';

function made(name: DtypeName, shape: readonly number[], element: (index: number) => number): ModelTensor {
  requireShape(shape);
  leaveOpenIf(countOf(shape) > 2 ** 20, 'a size that only some subjects allow');
  return ModelTensor.of(
    name,
    shape,
    upTo(countOf(shape)).map((index) => fromReal(element(index), name)),
  );
}

function strayValue(name: DtypeName, values: readonly Encoded[]): string | undefined {
  const stray = values.find((value) => !isValueOf(name, value));
  return stray === undefined ? undefined : notAValueOf(name, stray);
}

const decodeAll = (name: DtypeName, values: readonly Encoded[]): Value[] =>
  values.map((value) => decode(name, value));
const listCode = (name: DtypeName, values: readonly Encoded[]): string =>
  `[${values.map((value) => valueCode(name, value)).join(', ')}]`;

const filledTensors = (['Tensor', 'zeros', 'ones'] as const).map((name) =>
  defineCall({
    name,
    params: [numbers, dtype],
    makes: 'Tensor',
    generate: (builder) => [
      builder.invalid() ? builder.draw.emptyShape() : builder.draw.shape(),
      builder.dtype(),
    ],
    invoke: ({ design, device }, [shape, id]) =>
      name === 'Tensor' ? new design.Tensor(shape, id, device) : design[name](shape, id, device),
    reference: (_, [shape, type]) => made(type, shape, () => (name === 'ones' ? 1 : 0)),
    code: (_, parts) => `${name === 'Tensor' ? 'new ' : ''}${name}(${parts.join(', ')})`,
  }),
);

export const makerCalls: readonly CallRecord[] = [
  ...filledTensors,
  defineCall({
    name: 'Tensor.from_values',
    params: [dtypeName, numbers, elements],
    makes: 'Tensor',
    complaint: ([name, , values]) => strayValue(name, values),
    generate(builder) {
      const [name, shape] = [builder.dtype(), builder.shape()];
      return [
        name,
        shape,
        builder.draw.values(name, countOf(shape) + (builder.invalid() ? builder.draw.pick([1, -1]) : 0)),
      ];
    },
    invoke: ({ design, device }, [name, shape, values]) =>
      design.Tensor.from_values(design.Type[name], shape, decodeAll(name, values), device),
    reference(_, [name, shape, values]) {
      requireShape(shape);
      refuseIf(countOf(shape) !== values.length, 'the values do not fit the shape');
      return ModelTensor.of(
        name,
        shape,
        values.map((value) => modelValue(name, value)),
      );
    },
    code: ([name, , values], [, shape]) =>
      `Tensor.from_values(Type.${name}, ${shape}, ${listCode(name, values)})`,
  }),
  defineCall({
    name: 'Tensor.from_storage',
    params: [ref('Storage')],
    makes: 'Tensor',
    generate: (builder) => [builder.storage(builder.dtype())],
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
    generate: (builder) => [
      builder.invalid() ? builder.draw.integer(-1, 0) : builder.draw.integer(1, 4),
      builder.dtype(),
    ],
    invoke: ({ design, device }, [size, id]) => design.eye(size, id, device),
    reference: (_, [size, name]) => made(name, [size, size], (index) => (index % (size + 1) === 0 ? 1 : 0)),
  }),
  defineCall({
    name: 'arange',
    params: [number, number, number, dtype],
    makes: 'Tensor',
    generate(builder) {
      const { draw } = builder;
      const [start, step] = [
        draw.integer(-8, 16) / draw.pick([1, 1, 4]),
        draw.pick([1, 1, 2, 3, -1, 0.5, -2.25]),
      ];
      if (builder.invalid())
        return draw.pick([
          [start, start + 1, 0, builder.dtype()],
          [start, start - step * draw.integer(0, 2), step, builder.dtype()],
        ]);
      const count = draw.integer(1, 28) / 4;
      return [start, start + step * count, step, builder.dtype()];
    },
    invoke: ({ design, device }, [start, end, step, id]) => design.arange(start, end, step, id, device),
    reference(_, [start, end, step, name]) {
      refuseIf(step === 0, 'a step of zero');
      return made(name, [Math.ceil((end - start) / step)], (index) => start + index * step);
    },
  }),
  defineCall({
    name: 'Storage',
    params: [number, dtype],
    makes: 'Storage',
    generate: (builder) => [builder.invalid() ? -1 : builder.draw.integer(1, 6), builder.dtype()],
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
    generate(builder) {
      const name = builder.dtype();
      return [name, builder.draw.values(name, builder.shape(1)[0])];
    },
    invoke: ({ design, device }, [name, values]) =>
      design.Storage.from_vector(design.Type[name], decodeAll(name, values), device),
    reference: (_, [name, values]) =>
      new ModelStorage(
        name,
        values.map((value) => modelValue(name, value)),
      ),
    code: ([name, values]) => `Storage.from_vector(Type.${name}, ${listCode(name, values)})`,
  }),
  defineCall({
    name: 'Scalar',
    params: [scalar],
    makes: 'Scalar',
    generate: (builder) => [builder.draw.number(builder.dtype())],
    invoke: (_, [made]) => made,
    reference: (_, [made]) => made,
    code: (_, [made]) => made,
  }),
];
