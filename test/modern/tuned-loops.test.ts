// The paths that only large tensors reach, against loops over single elements.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Int128 } from '../../examples/dtypes/int128.js';
import { arithmeticOf } from '../../modern/dtype/arithmetic.js';
import { caster } from '../../modern/dtype/cast.js';
import { binaryOperation } from '../../modern/dtype/operations.js';
import { FILL_PIECE_BYTES } from '../../modern/iterator/copy-loop.js';
import { hostView } from '../../modern/iterator/host-view.js';
import {
  builtinDtypes,
  ComplexDouble,
  ComplexFloat,
  Double,
  type Dtype,
  Float,
  Int16,
  TypedTensor,
} from '../../modern/node.js';
import { simdMatmul } from '../../modern/simd/matmul.js';
import { dtypes, permutations, seeded } from './arbitraries.js';
import { elementsOf, expectElements, largeTensors, noise } from './large-tensors.js';
import { arena } from './places.js';

const inexact: Dtype[] = [Double, Float, ComplexDouble, ComplexFloat];

function naiveProduct(a, b) {
  const [[rows, depth], [, columns]] = [a.shape, b.shape];
  const [left, right, { add, mul }] = [elementsOf(a), elementsOf(b), arithmeticOf(a.dtype)];
  return Array.from({ length: rows * columns }, (_, place) => {
    const [row, column] = [Math.floor(place / columns), place % columns];
    let sum = a.dtype.zero;
    for (let k = 0; k < depth; k++) sum = add(sum, mul(left[row * depth + k], right[k * columns + column]));
    return sum;
  });
}

function simdProduct(a, b) {
  const [[rows, depth], [, columns]] = [a.shape, b.shape];
  const out = TypedTensor.zeros(a.dtype, [rows, columns]);
  const [result, left, right] = [out, a, b].map((tensor) => hostView(tensor.base(), tensor.shape));
  expect(simdMatmul(a.dtype, result, left, right, rows, columns, depth)).toBe(true);
  return out;
}

// Small whole numbers, so that every order of adding gives the same result.
test.each(builtinDtypes)('a $name product is right at every size, by a loop, SIMD or the BLAS', (dtype) => {
  const sides = fc.oneof(
    fc.array(fc.integer({ min: 1, max: 37 }), { minLength: 3, maxLength: 3 }),
    fc.tuple(fc.integer({ min: 1, max: 6 }), fc.constantFrom(1025, 2051), fc.integer({ min: 1, max: 5 })),
  );
  const operands = fc
    .tuple(sides, fc.constantFrom({}, arena))
    .chain(([[rows, depth, columns], place]) =>
      fc.tuple(largeTensors(dtype, [rows, depth], place), largeTensors(dtype, [depth, columns], place)),
    );
  const whole = (part) => Math.trunc(part / 4);
  fc.assert(
    fc.property(operands, ([a, b]) => {
      for (const ref of inexact.includes(dtype) ? [...a.refs(), ...b.refs()] : []) {
        const { value } = ref;
        ref.value = typeof value === 'object' ? { re: whole(value.re), im: whole(value.im) } : whole(value);
      }
      expectElements(a.matmul(b).add(TypedTensor.zeros(dtype, [1])), naiveProduct(a, b));
    }),
    { ...seeded, numRuns: 12 },
  );
});

test.each(inexact)(
  'a $name product in SIMD rounds as the naive loop does, across tiles and blocks',
  (dtype) => {
    const [short, long] = [fc.integer({ min: 6, max: 19 }), fc.constantFrom(255, 256, 257, 385, 514)];
    const operands = fc
      .tuple(long, short, short, permutations(3))
      .map(([first, second, third, order]) => order.map((place) => [first, second, third][place]))
      .chain(([rows, depth, columns]) =>
        fc.tuple(
          largeTensors(dtype, [rows, depth], rows % 2 ? arena : {}),
          largeTensors(dtype, [depth, columns]),
        ),
      );
    fc.assert(
      fc.property(operands, ([a, b]) => expectElements(simdProduct(a, b), naiveProduct(a, b))),
      { ...seeded, numRuns: 20 },
    );
  },
);

test.each(inexact)(
  'NaN and infinity stay in their own rows of a $name product, and out of the next one',
  (dtype) => {
    const [a, b] = [noise(dtype, [30, 30], 1), noise(dtype, [30, 30], 2)];
    a.set(3, 4, Number.NaN);
    a.set(29, 29, Number.POSITIVE_INFINITY);
    expectElements(simdProduct(a, b), naiveProduct(a, b));
    const smaller = b.slice(':29', ':29');
    expectElements(simdProduct(smaller, smaller), naiveProduct(smaller, smaller));
  },
);

const shapes = fc.oneof(
  fc.tuple(fc.integer({ min: 2, max: 3 }), fc.constantFrom(1024, 1025, 2051)),
  fc.tuple(fc.integer({ min: 2000, max: 2100 })),
  // A round stride has a shorter tile.
  fc.constant([256, 259]),
  fc.tuple(fc.integer({ min: 40, max: 70 }), fc.integer({ min: 40, max: 300 })),
  fc.tuple(
    fc.integer({ min: 2, max: 5 }),
    fc.integer({ min: 2, max: 9 }),
    fc.integer({ min: 120, max: 140 }),
  ),
);

test('bulk, unrolled and tiled casts agree with the cast of each element', () => {
  const casts = fc
    .tuple(dtypes, dtypes, shapes)
    .filter(([from, to]) => from.kind !== 'complex' || to.kind === 'complex');
  fc.assert(
    fc.property(
      casts.chain(([from, to, shape]) => fc.tuple(largeTensors(from, shape), largeTensors(to, shape))),
      ([source, target]) => {
        const expected = elementsOf(source).map((value) => caster(source.dtype, target.dtype)(value));
        expectElements(target.assign(source), expected);
        expectElements(source.astype(target.dtype), expected);
      },
    ),
    { ...seeded, numRuns: 120 },
  );
});

test('every contiguous cast between two dtypes agrees with the cast of each element', () => {
  for (const from of builtinDtypes) {
    const source = noise(from, [203], 3, 2 ** 40);
    for (const to of builtinDtypes.filter(({ kind }) => from.kind !== 'complex' || kind === 'complex')) {
      expectElements(
        source.astype(to),
        elementsOf(source).map((value) => caster(from, to)(value)),
      );
    }
  }
});

test('unrolled and tiled arithmetic agrees with that of each element', () => {
  fc.assert(
    fc.property(
      fc.constantFrom('add', 'sub', 'mul'),
      fc
        .tuple(dtypes, dtypes, shapes)
        .chain(([first, second, shape]) => fc.tuple(largeTensors(first, shape), largeTensors(second, shape))),
      (name, [a, b]) => {
        const { compute, castLeft, castRight } = binaryOperation(name, a.dtype, b.dtype);
        const right = elementsOf(b);
        expectElements(
          a[name](b),
          elementsOf(a).map((left, place) => compute(castLeft(left), castRight(right[place]))),
        );
      },
    ),
    { ...seeded, numRuns: 100 },
  );
});

test.each([Double, Int16, ComplexFloat, Int128])(
  'a long fill of $name sets its run and nothing beside',
  (dtype) => {
    const piece = FILL_PIECE_BYTES / dtype.bytes;
    for (const place of [{}, arena]) {
      for (const length of [piece - 1, piece + 1, 2 * piece, 3 * piece + 5]) {
        const whole = noise(dtype, [length + 2], length, 100, place);
        const before = elementsOf(whole);
        whole.slice('1:-1').fill(before[3]);
        expectElements(whole, before.fill(before[3], 1, -1));
      }
    }
  },
);
