// What every back end must get right, shared with the tests of PyTorch.
import { expect, test } from 'vitest';
import { ComplexDouble, ComplexFloat, Double, Float, Int64, TypedTensor } from '../../modern/node.js';

const { MAX_VALUE, POSITIVE_INFINITY: INFINITY } = Number;

/** Each part to within a share of itself. */
export function expectNear(value, right, share) {
  const pairs =
    typeof value === 'object'
      ? [
          [value.re, right.re],
          [value.im, right.im],
        ]
      : [[value, right]];
  for (const [got, wanted] of pairs)
    if (got !== wanted) expect(Math.abs(got / wanted - 1), `${got} for ${wanted}`).toBeLessThan(share);
}

export function accuracyCases(place) {
  const tenths = (dtype, shape) =>
    TypedTensor.zeros(dtype, shape, place).fill(dtype.kind === 'complex' ? { re: 0.1, im: -0.3 } : 0.1);
  const times = (value, count) =>
    typeof value === 'object' ? { re: value.re * count, im: value.im * count } : value * count;

  test.each([Double, Float, ComplexDouble, ComplexFloat])('long $name sums keep their digits', (dtype) => {
    const share = dtype.bits === 32 ? 4e-7 : 1e-15;
    const x = tenths(dtype, [3001, 3]);
    const one = x.get(0, 0);
    expectNear(x.sum().item(), times(one, 9003), share);
    expectNear(x.transpose().sum().item(), times(one, 9003), share);
    expectNear(x.sum([0]).get(2), times(one, 3001), share);
    expectNear(x.transpose().sum([1]).get(1), times(one, 3001), share);
    const size = typeof one === 'object' ? Math.hypot(one.re, one.im) : one;
    expectNear(x.norm().item(), size * Math.sqrt(9003), share);
    expectNear(tenths(dtype, [150, 2, 150]).trace(2, 0).get(1), times(one, 150), share);
  });

  test('a long dot product of Floats is good to 1e-4', () => {
    const x = tenths(Float, [100_003]);
    expectNear(x.tensordot(x, [0], [0]).item(), x.get(0) ** 2 * 100_003, 2e-5);
  });

  test('Pow follows C for 1 and -1', () => {
    for (const dtype of [Double, Float, Int64, ComplexDouble]) {
      const [one, minusOne] = [1, -1].map((value) => TypedTensor.zeros(dtype, [1], place).fill(value));
      const right = dtype === ComplexDouble ? { re: 1, im: 0 } : 1;
      for (const exponent of [Number.NaN, INFINITY, -INFINITY])
        expect(one.pow(exponent).item()).toEqual(right);
      for (const exponent of [INFINITY, -INFINITY, 1e308])
        expect(minusOne.pow(exponent).item()).toEqual(right);
      expect(minusOne.pow(Number.NaN).abs().item()).toBeNaN();
    }
  });

  // The finite values are mpmath's.
  test.each([
    [709.9, 1, 'exp', 1.092168192007999e308, 1.7009511788556363e308],
    [1400, 1e-300, 'exp', INFINITY, 1.0286666608519893e308],
    [800, 0, 'exp', INFINITY, 0],
    [-INFINITY, INFINITY, 'exp', 0, 0],
    [1.5e308, 1.5e308, 0.5, 1.345607733249115e154, 5.5736897274590134e153],
    [MAX_VALUE, -MAX_VALUE, -0.25, 7.767232403952048e-78, 1.544998585458094e-78],
    [5e-324, 5e-324, -0.5, 3.4951475826829686e161, -1.447737531242824e161],
    [1.35e154, 5e153, 2, 1.5725000000000002e308, 1.3500000000000002e308],
    [1.2e206, 0, 1.5, INFINITY, 0],
    [1e200, 1e200, 2, 0, INFINITY],
    [0.5, 0.5, INFINITY, 0, 0],
    [0, 1, 1001, 0, 1],
    [-4, 0, 0.5, 0, 2],
  ])('complex (%d, %d), %s, is finite where the true parts are', (re, im, exponent, rightRe, rightIm) => {
    const z = TypedTensor.from(ComplexDouble, [{ re, im }], place);
    expectNear((exponent === 'exp' ? z.exp() : z.pow(exponent)).item(), { re: rightRe, im: rightIm }, 1e-13);
  });

  test('a 64-bit arange is exact', () => {
    const from = (start, end, step) =>
      [...TypedTensor.arange(Int64, start, end, step, place)].map((value) => Number(value - BigInt(start)));
    expect(from(2 ** 53, 2 ** 53 + 4, 1)).toEqual([0, 1, 2, 3]);
    expect(from(-(2 ** 62), -(2 ** 62) - 1024, -341)).toEqual([0, -341, -682, -1023]);
    expect(from(-(2 ** 53) - 2, -(2 ** 53), 0.5)).toEqual([0, 1, 1, 2]);
    expect(from(2 ** 63 - 1024, 2 ** 63 + 2048, 1023)).toEqual([0, 1023, 1023, 1023]);
    expect(from(2n ** 60n + 1n, 2n ** 60n + 4n, 2n)).toEqual([0, 2]);
  });
}
