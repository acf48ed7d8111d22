import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  Bool,
  ComplexFloat,
  Double,
  Float,
  Int16,
  Int32,
  Int64,
  matchDtype,
  scalar,
  Type,
  TypedTensor,
  Uint64,
  zeros,
} from '../../modern/node.js';
import { dtypes, seeded, tensorsOf } from './arbitraries.js';

const matrix = () =>
  TypedTensor.from(Double, [
    [1, 2, 3],
    [4, 5, 6],
  ]);

test('get and set agree with the untyped tensor, at every rank and through any view', () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 5 });
  const tensors = fc.tuple(dtypes, shapes).chain(([dtype, shape]) => tensorsOf(dtype, shape));
  fc.assert(
    fc.property(tensors, (tensor) => {
      const typed = matchDtype(tensor, { otherwise: (any) => any });
      const reversed = typed.slice('::-1');
      expect([...reversed]).toEqual(tensor.get(['::-1']).to_vector());
      const copy = TypedTensor.zeros(typed.dtype, typed.shape);
      for (const [locator, value] of reversed.entries()) copy.slice('::-1').set(...locator, value);
      expect(copy.untyped().to_vector()).toEqual(tensor.to_vector());
      expect(typed.untyped().same_data(tensor)).toBe(true);
      expect([...TypedTensor.from(typed.dtype, typed.toArray())]).toEqual([...typed]);
      expect([...TypedTensor.fromTypedArray(typed.dtype, typed.toTypedArray(), typed.shape)]).toEqual([
        ...typed,
      ]);
    }),
    seeded,
  );
});

test('rows, columns, references and data all write through', () => {
  const a = matrix();
  a.row(-1).mulInPlace(2);
  for (const column of a.along(1)) column.subInPlace(column.get(0));
  a.ref(0, 1).value += 7;
  a.row(1).data()[0]++;
  for (const ref of a.slice(':', 2).refs()) ref.value *= -1;
  expect(a.toArray()).toEqual([
    [0, 7, -0],
    [8, 8, -9],
  ]);
  expect([...a.rows()].map((row) => row.sum().item())).toEqual([7, 7]);
});

test('operands broadcast as in NumPy', () => {
  const column = TypedTensor.from(Int16, [[10], [20]]);
  expect(column.add(TypedTensor.from(Int64, [1n, 2n, 3n])).toArray()).toEqual([
    [11n, 12n, 13n],
    [21n, 22n, 23n],
  ]);
  expect(matrix().less(column.div(8)).toArray()).toEqual([
    [true, false, false],
    [false, false, false],
  ]);
  expect(matrix().assign(column).toArray()).toEqual([
    [10, 10, 10],
    [20, 20, 20],
  ]);
  expect(
    matrix()
      .put([':', [2, 0]], column)
      .toArray(),
  ).toEqual([
    [10, 2, 10],
    [20, 5, 20],
  ]);
});

test('views that overlap act as copies would', () => {
  const a = TypedTensor.arange(Int32, 1, 6);
  a.slice('1:').addInPlace(a.slice(':-1'));
  expect([...a]).toEqual([1, 3, 5, 7, 9]);
  const b = matrix();
  expect(b.subInPlace(b.row(0)).toArray()).toEqual([
    [0, 0, 0],
    [3, 3, 3],
  ]);
});

test('reductions take axes', () => {
  const a = matrix().transpose();
  expect([[...a.sum([0])], [...a.sum([1])], [...a.max([1])], [...a.min([0])], [...a.sum()]]).toEqual([
    [6, 15],
    [5, 7, 9],
    [4, 5, 6],
    [1, 4],
    [21],
  ]);
});

test('a view saves, appends and crosses to the untyped API as its own elements', () => {
  const a = matrix();
  const corner = a.slice('::-1', '1:');
  expect(TypedTensor.load(Double, corner.save()).toArray()).toEqual([
    [5, 6],
    [2, 3],
  ]);
  expect(corner.untyped().reshape([4]).to_vector()).toEqual([5, 6, 2, 3]);
  expect([...a.row(0).append(9)]).toEqual([1, 2, 3, 9]);
  expect([...a.row(1).append(9)]).toEqual([4, 5, 6, 9]);
  expect(a.toArray()).toEqual(matrix().toArray());
});

test('a scalar names its dtype, and a large bigint can be stored', () => {
  expect(TypedTensor.ones(Float, [1]).mul(scalar(Float, 0.1)).dtype).toBe(Float);
  expect(
    TypedTensor.zeros(Uint64, [1])
      .fill(2n ** 64n - 1n)
      .item(),
  ).toBe(2n ** 64n - 1n);
  expect([...TypedTensor.fromTypedArray(Bool, Uint8Array.of(0, 7)).data()]).toEqual([0, 1]);
});

test('console.log shows the dtype, the shape and the elements', () => {
  expect(inspect(matrix().mul(-2))).toBe('TypedTensor<Double> [2, 3]\n[[ -2,  -4,  -6],\n [ -8, -10, -12]]');
  expect(`${TypedTensor.from(ComplexFloat, [{ re: 0.1, im: -2 }])}`).toBe(
    'TypedTensor<ComplexFloat> [1]\n[0.1-2i]',
  );
  expect(inspect(TypedTensor.arange(Int32, 0, 1000))).toBe(
    'TypedTensor<Int32> [1000]\n[  0,   1,   2, ..., 997, 998, 999]',
  );
  expect(inspect(zeros(Array(16).fill(2), Type.Bool)).length).toBeLessThan(10_000);
});
