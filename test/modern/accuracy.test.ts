import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BFloat16 } from '../../examples/dtypes/bfloat16.js';
import {
  ComplexDouble,
  ComplexFloat,
  Double,
  defineReduction,
  Float,
  Int16,
  TypedTensor,
} from '../../modern/node.js';
import { accuracyCases, expectNear } from './accuracy-cases.js';
import { seeded } from './arbitraries.js';
import { elementsOf, largeTensors } from './large-tensors.js';
import { arena, places } from './places.js';

describe.each(places)('on %s', { timeout: 60_000 }, (_, place) => accuracyCases(place));

test('a million tenths, and more ones than a Float can count', () => {
  expectNear(TypedTensor.zeros(Double, [1e6]).fill(0.1).sum().item(), 1e5, 1e-15);
  expect(TypedTensor.ones(Float, [2e7]).sum().item()).toBe(2e7);
});

test('long sums have the right terms, and the same bits in every layout', () => {
  const shapes = fc.tuple(fc.integer({ min: 65, max: 140 }), fc.integer({ min: 1, max: 21 }));
  const tensors = fc
    .tuple(fc.constantFrom(Double, Float, ComplexDouble, ComplexFloat), shapes, fc.constantFrom({}, arena))
    .chain(([dtype, shape, place]) => largeTensors(dtype, shape, place));
  fc.assert(
    fc.property(tensors, (x) => {
      const plain = TypedTensor.fromTypedArray(x.dtype, x.toTypedArray(), x.shape);
      for (const reduce of [(t) => t.sum(), (t) => t.sum([0]), (t) => t.norm()])
        expect(elementsOf(reduce(x))).toEqual(elementsOf(reduce(plain)));
      const values = elementsOf(x.astype(ComplexDouble));
      const total = x.sum().astype(ComplexDouble).item();
      const column = x.sum([0]).astype(ComplexDouble).get(0);
      for (const part of ['re', 'im']) {
        const add = (list) => list.reduce((sum, value) => sum + value[part], 0);
        expect(total[part]).toBeCloseTo(add(values), 2);
        expect(column[part]).toBeCloseTo(add(values.filter((_, at) => at % x.shape[1] === 0)), 2);
      }
    }),
    { ...seeded, numRuns: 60 },
  );
});

test('a long sum treats huge and non-finite terms as a plain loop does', () => {
  const sum = (valueAt) =>
    TypedTensor.from(
      Double,
      Array.from({ length: 300 }, (_, at) => valueAt(at)),
    )
      .sum()
      .item();
  expect(sum((at) => (at % 2 ? -1e308 : 1e308))).toBe(0);
  expect(sum((at) => (at === 7 ? -Infinity : 1))).toBe(-Infinity);
  expect(sum((at) => (at === 299 ? Number.NaN : 1))).toBeNaN();
  expect(sum(() => 1e308)).toBe(Infinity);
});

test('a deep matrix product keeps its digits in SIMD', () => {
  const x = TypedTensor.zeros(Float, [5, 50_001]).fill(0.1);
  for (const value of x.matmul(x.transpose())) expectNear(value, x.get(0, 0) ** 2 * 50_001, 2e-5);
});

test('sums of a narrow float from outside do not stall', () => {
  const x = TypedTensor.ones(BFloat16, [1024, 2]);
  expect([x.sum().item(), x.sum([0]).get(1), x.transpose().matmul(x).get(0, 1)]).toEqual([2048, 1024, 1024]);
  expect(TypedTensor.eye(BFloat16, 512).trace().item()).toBe(512);
});

test("a user's reduction by the dtype's own addition is as accurate as sum", () => {
  const total = defineReduction({ name: 'total', atLeast: Float, initial: 5, generic: ({ add }) => add });
  expectNear(total(TypedTensor.zeros(Float, [1e5]).fill(0.1)).item(), 10_005, 2e-7);
  expect([...total(TypedTensor.ones(Int16, [100, 2]), [0])]).toEqual([105, 105]);
});
