import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arange, Storage, zeros } from '../../modern/node.js';
import { seeded, tensors } from './arbitraries.js';

const attempt = (run) => {
  try {
    return run();
  } catch {
    return 'refused';
  }
};

test('chained indices read and write what get and set do, in range or out of it', () => {
  const indices = fc.array(fc.integer({ min: -2, max: 4 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(tensors, indices, fc.double(), (tensor, drawn, value) => {
      const locator = drawn.slice(0, tensor.rank());
      const twin = tensor.clone();
      const row = () => locator.slice(0, -1).reduce((part, index) => part[index], tensor);
      expect(attempt(() => row()[locator.at(-1)!])).toEqual(attempt(() => twin.get(locator).item().value()));
      expect(attempt(() => void Reflect.set(row(), locator.at(-1)!, value))).toBe(
        attempt(() => twin.set(locator, value)),
      );
      expect(tensor.to_vector()).toEqual(twin.to_vector());
    }),
    seeded,
  );
});

test.each([0, 4095, 4096])('index %i means the same at its first use and its second', (index) => {
  for (const vector of [zeros([5000]), zeros([5000]), new Storage(5000), new Storage(5000)]) {
    vector[index] = 2;
    expect([vector[index], vector.to_vector()[index], Object.keys(vector)]).toEqual([2, 2, ['contents']]);
  }
});

test('a row that is held follows its tensor, and never reaches outside the storage', () => {
  const x = arange(0, 6).reshape([2, 3]);
  const [row, lastRow] = [x[1], x[-1]];
  expect(inspect(row)).toContain('Selection');
  x.permute_([1, 0]);
  expect([row[0], row[1], lastRow[1]]).toEqual([1, 4, 5]);
  expect(() => row[2]).toThrow('Selection[]: there is no index 2 on axis 1');
  x.storage().resize(2);
  expect(() => row[0]).toThrow('no longer fits its storage');
  expect(() => Reflect.set(row, 1, 9)).toThrow('no longer fits its storage');
});

test('a row that is asked for again is checked again', () => {
  const x = arange(0, 6).reshape([3, 2]);
  expect([x[2][0], x[2][1], x[1][0]]).toEqual([4, 5, 2]);
  x.flatten_();
  expect(x[1]).toBe(1);
  x.reshape_([3, 2]);
  expect(x[2][0]).toBe(4);
  x.storage().resize(2);
  expect(() => x[2]).toThrow('no longer fits its storage');
});
