import { expect, test } from 'vitest';
import {
  ComplexDouble,
  Double,
  type Dtype,
  Float,
  Int16,
  Int32,
  Int64,
  Scalar,
  Tensor,
  Uint16,
  Uint32,
  Uint64,
  type Value,
} from '../../modern/node.js';

const vector = (dtype: Dtype, ...values: Value[]) => Tensor.from_values(dtype, [values.length], values);

test('a float cast to an integer truncates and saturates', () => {
  const floats = vector(Double, Number.NaN, -Infinity, 1e30, -2.9, 2.9);
  expect(floats.astype(Int16).to_vector()).toEqual([0, -32768, 32767, -2, 2]);
  expect(floats.astype(Uint32).to_vector()).toEqual([0, 0, 2 ** 32 - 1, 0, 2]);
  expect(floats.astype(Int64).to_vector()).toEqual([0n, -(2n ** 63n), 2n ** 63n - 1n, -2n, 2n]);
});

test('an Int64 is rounded to a Float once', () => {
  // The nearest double is a tie between two Floats, and the integer itself lies just above it.
  const value = 2n ** 60n + 2n ** 36n + 1n;
  expect(vector(Int64, value, -value).astype(Float).to_vector()).toEqual([
    2 ** 60 + 2 ** 37,
    -(2 ** 60 + 2 ** 37),
  ]);
});

test('integers divide and compare by their true values, and then wrap', () => {
  expect(
    vector(Uint64, 2n ** 64n - 1n)
      .Div(vector(Int16, -2))
      .to_vector(),
  ).toEqual([-(2n ** 63n - 1n)]);
  expect(
    vector(Int32, -7)
      .Mod(vector(Uint32, 2 ** 32 - 1))
      .to_vector(),
  ).toEqual([-7]);
  expect(
    vector(Int32, -(2 ** 31))
      .Div(vector(Int32, -1))
      .to_vector(),
  ).toEqual([-(2 ** 31)]);
  expect(
    vector(Uint32, 2 ** 32 - 1)
      .Mul(vector(Uint32, 2 ** 32 - 3))
      .to_vector(),
  ).toEqual([3]);
  expect(new Scalar(2n ** 64n - 1n, Uint64).equals(-1n)).toBe(false);
  expect(new Scalar(65535, Uint16).less(new Scalar(-1, Int16))).toBe(false);
});

test.each([1.7e308, 1e200, 1e-200, 5e-324])('complex division and Norm survive parts of %s', (size) => {
  const z = vector(ComplexDouble, { re: size, im: size });
  expect(z.Div(z).to_vector()).toEqual([{ re: 1, im: 0 }]);
  expect(z.Div({ re: 0, im: size }).to_vector()).toEqual([{ re: 1, im: -1 }]);
  expect(vector(Double, 0, -size).Norm().to_vector()).toEqual([size]);
});

test('Max and Min give NaN wherever it stands', () => {
  for (const values of [
    [Number.NaN, 1, 2],
    [1, Number.NaN, 2],
    [1, 2, Number.NaN],
  ]) {
    expect(
      vector(Float, ...values)
        .Max()
        .to_vector(),
    ).toEqual([Number.NaN]);
    expect(
      vector(Double, ...values)
        .Min()
        .to_vector(),
    ).toEqual([Number.NaN]);
  }
});

test('print rounds ties to even and spells special values as C does', () => {
  expect(vector(Double, 1.015625, 1.046875, -0, Number.NaN, -Infinity, 1e-300).print()).toContain(
    '[1.01562e+00 1.04688e+00 -0.00000e+00 nan -inf 1.00000e-300 ]',
  );
});
