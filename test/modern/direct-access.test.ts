import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ComplexFloat, Double, narrow, Scope, Storage, Tensor, TypedTensor } from '../../modern/node.js';
import { dtypes, seeded, shapes } from './arbitraries.js';
import { elementsOf, expectElements, largeTensors } from './large-tensors.js';
import { arena } from './places.js';

test('get and set reach the right element of packed and strided tensors, and none past an axis', () => {
  const pairs = fc
    .tuple(dtypes, shapes)
    .chain(([dtype, shape]) => fc.tuple(largeTensors(dtype, shape), largeTensors(dtype, shape)));
  fc.assert(
    fc.property(pairs, ([target, source]) => {
      for (const at of source.locators()) target.set(...at, source.get(...at));
      expectElements(target, elementsOf(source));
      target.shape.forEach((length, axis) => {
        for (const index of [length, -1, 0.5, 2 ** 32]) {
          expect(() => target.get(...target.shape.map((_, other) => (other === axis ? index : 0)))).toThrow(
            'no element',
          );
        }
      });
    }),
    { ...seeded, numRuns: 100 },
  );
});

test('get and set follow a storage that moves, shrinks and grows back', () => {
  const storage = Storage.from_vector(Double, [0, 1, 2, 3]);
  const matrix = narrow(Tensor.from_storage(storage).reshape([2, 2]), Double);
  expect(matrix.get(1, 1)).toBe(3);
  storage.reserve(100);
  for (const value of [7, 8]) {
    matrix.set(1, 1, value);
    expect(storage[3]).toBe(value);
  }
  storage.resize(3);
  for (const _time of [1, 2]) expect(() => matrix.get(0, 0)).toThrow('no longer fits its storage');
  storage.resize(4);
  expect([matrix.get(1, 0), matrix.get(1, 1)]).toEqual([2, 0]);
});

test('data(i) is the memory of row i', () => {
  const tensor = TypedTensor.arange(ComplexFloat, 0, 24).reshape([4, 3, 2]).slice('1:');
  for (const row of [0, 2, -1]) expect(tensor.data(row)).toEqual(tensor.row(row).data());
  tensor.data(1)[1] = 5;
  expect(tensor.get(1, 0, 0)).toEqual({ re: 12, im: 5 });
  expect(() => tensor.data(3)).toThrow('TypedTensor.data: there is no index 3 on axis 0');
  expect(() => tensor.transpose().data(0)).toThrow('not contiguous');
});

test('get and set in an arena follow a storage that moves, and never reach memory that was freed', () => {
  const scope = new Scope();
  const vector = TypedTensor.zeros(Double, [4], arena);
  vector.set(1, 5);
  vector.untyped().storage().reserve(1000);
  vector.set(2, 6);
  expect([vector.get(1), vector.untyped()[2]]).toEqual([5, 6]);
  scope[Symbol.dispose]();
  const next = TypedTensor.ones(Double, [1000], arena);
  for (const _time of [1, 2]) expect(() => vector.set(1, 9)).toThrow('was freed');
  expect(next.sum().item()).toBe(1000);
});
