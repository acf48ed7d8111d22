import { expect, test } from 'vitest';
import { arange, Storage, Type, zeros } from '../../legacy/index.js';

test('an index on every axis reads and writes a plain value', () => {
  const x = arange(0, 6, 1, Type.Int64).reshape([2, 3]).permute([1, 0]);
  x[2][0] = 7.9;
  x['0, -1'] = true;
  expect([x[2][0], x['1, 1']]).toEqual([7n, 4n]);
  expect(x.to_vector()).toEqual([0n, 1n, 1n, 4n, 7n, 5n]);
});

test('anything else is a reference into the tensor', () => {
  const x = arange(0, 12).reshape([3, 4]);
  const corner = x['1:']['[3, 0]'];
  x[1] = -1;
  expect(corner.get().to_vector()).toEqual([-1, -1, 11, 8]);
  corner.Mul_(2);
  x[0] = x[2];
  expect(x.to_vector()).toEqual([16, 9, 10, 22, -2, -1, -1, -2, 16, 9, 10, 22]);
});

test('a storage takes an index', () => {
  const storage = new Storage(3, Type.ComplexFloat);
  storage[2] = 0.5;
  expect(storage[2]).toEqual({ re: 0.5, im: 0 });
  expect(storage.back().value()).toEqual({ re: 0.5, im: 0 });
  expect(() => storage[3]).toThrow('index 3 is out of range for size 3');
});

test.each([
  [2, /index 2 is out of range for an axis of 2/],
  [0.5, /"0.5" is not an index/],
  [Number.NaN, /"NaN" is not an index/],
  ['0, 0, 0', /3 accessors are too many/],
  ['::0', /step of zero/],
  ['1:1', /selects nothing/],
])('the subscript %s is refused', (subscript, message) => {
  const x = zeros([2, 2]);
  expect(() => {
    x[subscript] = 1;
  }).toThrow(message);
});

test('names are not subscripts', async () => {
  const x = zeros([1]);
  expect(await Promise.resolve(x)).toBe(x);
  expect(x.missing).toBeUndefined();
});
