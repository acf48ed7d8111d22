import { expect, test } from 'vitest';
import { arange, Double, narrow, Storage, Tensor, Type, zeros } from '../../modern/node.js';

test('a view whose storage has shrunk refuses every access, and works again once it regrows', () => {
  const matrix = arange(1, 5).reshape([2, 2]);
  const typed = narrow(matrix, Double);
  matrix.storage().resize(3);
  const accesses = [
    () => matrix.to_vector(),
    () => matrix.at([0, 0]),
    () => matrix[0][0],
    () => matrix.fill(1),
    () => matrix.clone(),
    () => zeros([2, 2]).Add_(matrix),
    () => matrix.Save(),
    () => typed.get(0, 0),
    () => typed.set(1, 1, 9),
    () => [...typed],
  ];
  for (const access of accesses)
    expect(access).toThrow('shape [2, 2] no longer fits its storage, which was resized to 3');
  matrix.storage().resize(40);
  expect(typed.toArray()).toEqual([
    [1, 2],
    [3, 0],
  ]);
});

test('appending to either of two views leaves the other as it was', () => {
  const a = arange(0, 4);
  const b = a.reshape([2, 2]);
  const typed = narrow(a, Double);
  a.append(4);
  a[0] = 7;
  expect(b.to_vector()).toEqual([7, 1, 2, 3]);
  expect(typed.get(0)).toBe(7);
  b.append(arange(8, 10));
  expect(b.to_vector()).toEqual([7, 1, 2, 3, 8, 9]);
  expect(a.to_vector()).toEqual([7, 1, 2, 3, 4]);
});

test('a tensor can append its own storage', () => {
  const row = arange(0, 3).reshape([1, 3]);
  row.append(row.storage());
  expect(row.to_vector()).toEqual([0, 1, 2, 0, 1, 2]);
});

test('a number that promotes gives the tensor alone new memory', () => {
  const a = arange(1, 3, 1, Type.Int32);
  const view = a.reshape([2, 1]);
  a.Mul_(true).Mul_(2.5);
  expect([a.dtype(), a.to_vector()]).toEqual([Type.Double, [2.5, 5]]);
  expect([view.dtype(), view.to_vector()]).toEqual([Type.Int32, [1, 2]]);
});

test('shapes and values that go in or come out are not shared with the tensor', () => {
  const [shape, value] = [[2, 1], { re: 1, im: 2 }];
  const tensor = new Tensor(shape, Type.ComplexDouble);
  tensor.fill(value);
  shape[0] = value.re = 9;
  (tensor.shape() as number[])[0] = 9;
  expect([tensor.shape(), tensor[1][0]]).toEqual([[2, 1], { re: 1, im: 2 }]);
});

test('brackets read, write and select', () => {
  const x = arange(0, 6).reshape([2, 3]);
  x[-1][0] += 10;
  x['0, 1:'] = 7;
  x[':'][2].Mul_(2);
  expect(x.to_vector()).toEqual([0, 7, 14, 13, 4, 10]);
  x[0] = x[1];
  expect(x['0, [2, 0]'].get().to_vector()).toEqual([10, 13]);
  const storage = new Storage(2, Type.Int64);
  storage[1] = 2n ** 62n + 1n;
  expect(storage[1]).toBe(2n ** 62n + 1n);
});

test('brackets leave ordinary properties alone', async () => {
  const x = Object.assign(zeros([2]), { note: 'mine' });
  expect([x.note, await x, x instanceof Storage]).toEqual(['mine', x, false]);
});
