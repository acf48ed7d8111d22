// What the recordings imply but do not happen to contain.
import { expect, test } from 'vitest';
import { arange, Scalar, Storage, Tensor, Type } from '../../legacy/index.js';

const vector = (dtype, ...values) => Tensor.from_values(dtype, [values.length], values);

test('Int64 is rounded to Float once', () => {
  const justAboveATie = 2n ** 60n + 2n ** 36n + 1n;
  expect(vector(Type.Int64, justAboveATie, -justAboveATie).astype(Type.Float).to_vector()).toEqual([
    2 ** 60 + 2 ** 37,
    -(2 ** 60 + 2 ** 37),
  ]);
  expect(new Scalar(justAboveATie, Type.Float).value()).toBe(2 ** 60 + 2 ** 37);
});

test('floats are truncated to Int64 on both sides of 2^53', () => {
  const cast = vector(Type.Double, -1.5, -(2 ** 32), 2 ** 53 - 1, -(2 ** 62)).astype(Type.Int64);
  expect(cast.to_vector()).toEqual([-1n, -(2n ** 32n), 2n ** 53n - 1n, -(2n ** 62n)]);
});

test('floats print as printf prints them', () => {
  const values = [1000005, 1000015, -0, 1e-300, Number.NaN, -Infinity];
  expect(Storage.from_vector(Type.Double, values).print()).toContain(
    '[ 1.00000e+06 1.00002e+06 -0.00000e+00 1.00000e-300 nan -inf ]',
  );
});

test('Norm survives squares that overflow or underflow', () => {
  for (const scale of [2 ** 700, 2 ** -700]) {
    expect(
      vector(Type.Double, 3 * scale, 4 * scale)
        .Norm()
        .to_vector(),
    ).toEqual([5 * scale]);
  }
});

test('Bool over ComplexDouble reuses the first left element', () => {
  const quotient = vector(Type.Bool, true, false).Div(vector(Type.ComplexDouble, 2, 4));
  expect(quotient.real().to_vector()).toEqual([0.5, 0.25]);
});

test('Float mod Double narrows the divisor', () => {
  expect(vector(Type.Float, 1).Mod(0.3).to_vector()).toEqual([1 % Math.fround(0.3)]);
});

test('a kernel of a wider dtype works on one element and throws on more', () => {
  expect(vector(Type.Double, 1, 2).rSub(new Scalar(-1, Type.Int32)).to_vector()).toEqual([
    2 ** 32 - 2,
    2 ** 32 - 3,
  ]);
  expect(vector(Type.Float, 5).Exp().to_vector()).toEqual([1]);
  expect(() => vector(Type.Int32, 1, 2).Sub(0.5)).toThrow('Invalid memory access');
});

// The counts and values below are those of Cytnx 1.1.1.
test.each([
  [0, 1, 0.1, 11],
  [1, 0, -0.1, 11],
  [0, -0.3, -0.1, 3],
  [0, -99.9, -33.3, 4],
  [0, 1, 0.25, 4],
  [1, 0, -2, 1],
])('arange from %d to %d by %d has %i elements', (start, end, step, count) => {
  for (const dtype of [Type.Double, Type.Int64])
    expect(arange(start, end, step, dtype).shape()).toEqual([count]);
});

test('arange takes a span below 1e-14 for none', () => {
  expect(() => arange(0, 1e-16, 1)).toThrow(/^arange: there are no elements/);
});

test('Pow and complex Exp follow C', () => {
  const ones = vector(Type.Double, 1, -1);
  expect([ones.Pow(Infinity).to_vector(), ones.Pow(Number.NaN).to_vector()]).toEqual([
    [1, 1],
    [1, Number.NaN],
  ]);
  const { re, im } = vector(Type.ComplexDouble, { re: 709.9, im: 1 }).Exp()[0];
  expect(re / 1.09216819e308).toBeCloseTo(1, 7);
  expect(im / 1.70095118e308).toBeCloseTo(1, 7);
});
