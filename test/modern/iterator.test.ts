import { expect, test } from 'vitest';
import { tensorFactory } from '../../examples/backends/nested-arrays.js';
import {
  Bool,
  builtinDtypes,
  Double,
  type Dtype,
  defineElementwise,
  defineReduction,
  Float,
  Int16,
  Int32,
  Int64,
  TensorIterator,
  TypedTensor,
} from '../../modern/node.js';

const hypot = defineElementwise({ name: 'hypot', inputs: 2, atLeast: Float, number: Math.hypot });
const multiplyAdd = defineElementwise({
  name: 'multiplyAdd',
  inputs: 3,
  generic:
    ({ add, mul }) =>
    (a, b, c) =>
      add(mul(a, b), c),
});

test('a function written once broadcasts, promotes and follows strides, on any back end', () => {
  for (const place of [{}, { factory: tensorFactory }]) {
    const legs = TypedTensor.from(
      Int16,
      [
        [3, 0],
        [5, 0],
      ],
      place,
    ).slice(':', ':1');
    const result = hypot(legs, TypedTensor.from(Int64, [12n, 0n, 4n], place).slice('::-2'));
    expect(result.dtype).toBe(Float);
    expect(result.toArray()).toEqual([
      [5, Math.fround(Math.hypot(3, 12))],
      [Math.fround(Math.hypot(5, 4)), 13],
    ]);
  }
});

test.each<Dtype>(builtinDtypes)('a generic function serves $name, once it runs hot too', (dtype) => {
  const a = TypedTensor.arange(dtype, 0, 2500).reshape([50, 50]);
  const expected = a.mul(a.transpose()).add(a.row(1));
  expect(multiplyAdd(a, a.transpose(), a.row(1)).toTypedArray()).toEqual(expected.toTypedArray());
});

test('a result dtype can be named, and a missing case is an error with the name', () => {
  const isOdd = defineElementwise({ name: 'isOdd', inputs: 1, result: Bool, number: (x) => x % 2 !== 0 });
  expect([...isOdd(TypedTensor.arange(Int32, -1, 2))]).toEqual([true, false, true]);
  expect(() => isOdd(TypedTensor.ones(Int64, [1]))).toThrow('isOdd: is not defined for Int64');
  expect(() => isOdd(3)).toThrow('isOdd: at least one operand must be a tensor');
});

test('a reduction meets the elements in logical order', () => {
  const digits = defineReduction({
    name: 'digits',
    atLeast: Int32,
    initial: 9,
    number: (total, digit) => 10 * total + digit,
  });
  const a = TypedTensor.from(Int16, [
    [1, 2, 3],
    [4, 5, 6],
  ]).transpose();
  expect([digits(a).item(), [...digits(a, [0])], [...digits(a, [1])]]).toEqual([
    9142536,
    [9123, 9456],
    [914, 925, 936],
  ]);
});

test('the iterator merges axes, and copies an input that overlaps its output', () => {
  const a = TypedTensor.arange(Double, 0, 24).reshape([2, 3, 4]).permute([2, 0, 1]);
  const counts: number[] = [];
  TensorIterator.fresh(Double, [a.base()]).forEach((_lanes, _starts, _strides, count) => {
    counts.push(count);
  });
  expect(counts).toEqual([24]);
  const [input] = TensorIterator.into(a.base(), [a.slice('::-1').base()]).inputs;
  expect('memory' in input && input.memory).not.toBe(a.base().memory);
});
