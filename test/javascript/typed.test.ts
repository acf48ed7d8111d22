import { describe, expect, test } from 'vitest';
import {
  arenaStorageFactory,
  builtinDtypes,
  ComplexDouble,
  Double,
  defineDtype,
  defineElementwise,
  defineReduction,
  Float,
  Int64,
  makeDesign,
  matchDtype,
  narrow,
  promote,
  scalar,
  Tensor,
  TensorFactoryImplementation,
  TypedTensor,
} from '../../modern/node.js';
import { hasGpu } from '../needs.js';
import { expectAlike, expectClonedOrRefused, expectUnlike, throughJson } from './suite.js';

const places = [
  ['the CPU', undefined],
  ['an arena', { factory: new TensorFactoryImplementation(arenaStorageFactory(2 ** 16)) }],
  ...(hasGpu() ? [['the GPU', { device: 0 }]] : []),
];

describe.each(places)('on %s', (_, place) => {
  test.each(builtinDtypes)('deep comparisons and JSON go by the values in $name', (dtype) => {
    const make = (last) => TypedTensor.from(dtype, [[1, 0, last]], place);
    const used = make(1);
    expect(used.shape).toEqual([1, 3]);
    expectAlike(used, make(1));
    expectUnlike(used, make(0));
    expectUnlike(used, make(1).reshape(3, 1));
    expectAlike(used.ref(0, 2), make(1).ref(0, 0));
    expectUnlike(used.ref(0, 2), used.ref(0, 1));
    expectAlike(TypedTensor.fromJSON(dtype, throughJson(used), place), used);
    expect([used.equals(make(1)), used.equals(make(0)), used.allclose(make(0), { atol: 1 })]).toEqual([
      true,
      false,
      true,
    ]);
  });
});

test('vitest finds a view equal to a copy', () => {
  const x = TypedTensor.arange(Double, 6).reshape(2, 3);
  expect(x.permute(1, 0)).toStrictEqual(
    TypedTensor.from(Double, [
      [0, 3],
      [1, 4],
      [2, 5],
    ]),
  );
});

test('JSON gives back the values that it has no numbers for', () => {
  for (const x of [
    TypedTensor.from(ComplexDouble, [
      { re: -0, im: Number.NaN },
      { re: -Infinity, im: 5e-324 },
    ]),
    TypedTensor.from(Int64, [-(2n ** 63n), 2n ** 53n + 1n]),
  ])
    expect(Tensor.from_json(throughJson(x)).to_vector()).toStrictEqual(x.toArray());
  const big = TypedTensor.from(Int64, [5n]);
  expect(throughJson([big.ref(0), scalar(Int64, 5n)])).toEqual([
    { value: '5' },
    { dtype: 'Int64', value: '5' },
  ]);
  expect(() => TypedTensor.fromJSON(Float, throughJson(big))).toThrow(/^TypedTensor\.fromJSON: .*Int64/);
  const good = throughJson(big);
  for (const bad of [
    null,
    '{}',
    { ...good, dtype: 'Text' },
    { ...good, shape: [2] },
    { ...good, values: ['x'] },
  ])
    expect(() => Tensor.from_json(bad)).toThrow(/^Tensor\.from_json: /);
});

test('structuredClone keeps the values or refuses', () => {
  const x = TypedTensor.from(Double, [42.5]);
  for (const variable of [x, x.ref(0), scalar(Double, 42.5)]) expectClonedOrRefused(variable, '42.5');
});

test.each(builtinDtypes)('every view of a transferred buffer refuses use in $name', (dtype) => {
  const x = TypedTensor.ones(dtype, [2, 2]);
  const [row, ref, untyped, other] = [x.row(1), x.ref(0, 0), x.untyped(), x.clone()];
  const [selection, storage] = [untyped[0], untyped.storage()];
  storage.reserve(8);
  expect([x.get(0, 0), row.get(0)]).toEqual([selection[0], storage[0]]);
  structuredClone(x.data().buffer, { transfer: [x.data().buffer] });
  for (const use of [
    () => x.get(0, 0),
    () => x.set(0, 0, dtype.zero),
    () => row.get(0),
    () => ref.value,
    () => other.add(x),
    () => x.toArray(),
    () => x.save(),
    () => JSON.stringify(x),
    () => expect(x).toEqual(other),
    () => untyped[0][0],
    () => Reflect.set(selection, 0, 1),
    () => storage[0],
    () => storage.append(1),
    () => storage.resize(20),
  ])
    expect(use, String(use)).toThrow(/^[\w.]+(\[\])?: its buffer was transferred/);
  expect(String(x)).toContain('transferred');
});

test('brackets are refused', () => {
  for (const x of [TypedTensor.ones(Double, 3), TypedTensor.ones(Double, [1, 1, 1, 1, 1])]) {
    for (const key of [0, 5000, -1, '0:1', '0, 0']) {
      expect(() => x[key]).toThrow(/^TypedTensor\[\]: .*Use get, set/);
      expect(() => Reflect.set(x, key, 5)).toThrow(/^TypedTensor\[\]: /);
    }
  }
});

test('surplus arguments and unknown options are refused', () => {
  const x = TypedTensor.ones(Double, [2, 2]);
  const total = defineReduction({ name: 'total', initial: 0, number: (a, b) => a + b });
  for (const [use, message] of [
    [() => x.norm([0]), 'TypedTensor.norm: takes no arguments'],
    [() => x.transpose(1, 0), 'TypedTensor.transpose: takes no arguments'],
    [() => x.item(1), 'TypedTensor.item: takes no arguments'],
    [() => x.row(0, 1), 'TypedTensor.row: takes at most 1'],
    [() => x.sum([0], { keepdims: true }), 'TypedTensor.sum: takes at most 1'],
    [() => TypedTensor.zeros(Double, [1], { devise: 0 }), 'TypedTensor.zeros: there is no option "devise"'],
    [() => TypedTensor.zeros(Double, [1], [2]), 'TypedTensor.zeros: the place must be'],
    [() => TypedTensor.zeros(Double, [1], x.base().factory), 'not the factory itself'],
    [() => TypedTensor.load(Double, x.save(), {}, {}), 'TypedTensor.load: '],
    [() => narrow(x.untyped(), Double, 0), 'narrow: takes at most 2'],
    [() => promote(Float, Int64, ComplexDouble), 'promote: takes at most 2'],
    [
      () => defineDtype({ name: 'Byte', kind: 'signed', bits: 8, Lanes: Int8Array, lable: '' }),
      'no option "lable"',
    ],
    [() => new Tensor([1], Double, -1, 0), 'Tensor: 0 is not a TensorFactory'],
    [() => scalar(Double, 1, 2), 'scalar: takes at most 2'],
    [() => total(x, [0], true), 'total: takes at most 2'],
    [() => matchDtype(x.untyped(), { double: () => 1, otherwise: () => 2 }), 'no option "double"'],
    [() => defineElementwise({ name: 'f', inputs: 1, results: Float }), 'no option "results"'],
    [() => makeDesign({ storage: arenaStorageFactory(64) }), 'makeDesign: there is no option "storage"'],
    [() => makeDesign(arenaStorageFactory(64)), 'not the factory itself'],
  ])
    expect(use, String(use)).toThrow(message);
  for (const place of [x, x.base()]) expect(TypedTensor.zeros(Double, 2, place).shape).toEqual([2]);
  expect([Float, Int64, Double].reduce(promote)).toBe(Double);
  expect([1, 0].map(x.row, x)).toHaveLength(2);
});

test('arange takes bigints', () => {
  expect(TypedTensor.arange(Int64, 2n ** 60n + 1n, 2n ** 60n + 3n).toArray()).toEqual([
    2n ** 60n + 1n,
    2n ** 60n + 2n,
  ]);
});
