// SIMD against the loops over single elements: in an arena, staged, and between the two.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { caster } from '../../modern/dtype/cast.js';
import { binaryOperation } from '../../modern/dtype/operations.js';
import { hostView } from '../../modern/iterator/host-view.js';
import { builtinDtypes, Constant, Double, Float, Scope, TypedTensor } from '../../modern/node.js';
import { simdWalk } from '../../modern/simd/elementwise.js';
import { vectorCopy, vectorOperation } from '../../modern/simd/vector-functions.js';
import { seeded } from './arbitraries.js';
import { elementsOf, expectElements, largeTensors, noise } from './large-tensors.js';
import { arena } from './places.js';

const side = (min, max) => fc.integer({ min, max });
const shapes = fc.oneof(
  fc.tuple(side(128, 200)),
  fc.tuple(side(8190, 8400)),
  fc.tuple(side(2, 20), fc.oneof(side(60, 140), fc.constant(256))),
  fc.tuple(side(129, 131), fc.constantFrom(3, 17, 128)),
  fc.tuple(side(2, 7), side(3, 9), side(1, 4), side(7, 19)),
);
const places = fc.constantFrom({}, arena, arena);
const anywhere = (dtype, shape) => places.chain((place) => largeTensors(dtype, shape, place));

const operations = builtinDtypes.flatMap((dtype) =>
  (['add', 'sub', 'mul', 'div'] as const)
    .filter((name) => vectorOperation(name, dtype))
    .map((name) => ({ name, dtype })),
);
const casts = builtinDtypes.flatMap((from) =>
  builtinDtypes.filter((to) => vectorCopy(from, to)).map((to) => ({ from, to })),
);

/** The lanes of the tensor's memory that are not its own elements. */
function beside(tensor) {
  const { layout, memory, dtype } = tensor.base();
  const own = new Set(Array.from(tensor.locators(), (at) => layout.position(at)));
  return [...memory.data()].filter((_, lane) => !own.has(Math.floor(lane / dtype.lanesPerElement)));
}

test.each(operations)('$name of $dtype.name, of any layout, broadcast and in place', ({ name, dtype }) => {
  const { compute } = binaryOperation(name, dtype, dtype);
  const operands = shapes.chain((shape) =>
    fc.tuple(
      anywhere(dtype, shape),
      fc
        .constantFrom(shape, shape, [1], shape.slice(-1), shape.with(-1, 1))
        .chain((other) => anywhere(dtype, other)),
    ),
  );
  fc.assert(
    fc.property(operands, ([a, b]) => {
      const spread = (at) => at.slice(-b.rank).map((index, axis) => index % b.shape[axis]);
      const pairs = Array.from(a.entries(), ([at, value]) => [value, b.get(...spread(at))]);
      expectElements(
        b[name](a),
        pairs.map(([left, right]) => compute(right, left)),
      );
      const number = pairs[0][1];
      expectElements(
        a[name](new Constant(dtype, number)),
        pairs.map(([left]) => compute(left, number)),
      );
      const before = beside(a);
      expectElements(
        a[`${name}InPlace`](b),
        pairs.map(([left, right]) => compute(left, right)),
      );
      expect(beside(a)).toEqual(before);
    }),
    { ...seeded, numRuns: 5, seed: dtype.bytes * 7 + name.charCodeAt(0) + dtype.name.length },
  );
});

test.each(casts)('$from.name to $to.name: copies, casts and fills', ({ from, to }) => {
  fc.assert(
    fc.property(
      shapes.chain((shape) => fc.tuple(anywhere(from, shape), anywhere(to, shape))),
      ([source, target]) => {
        const expected = elementsOf(source).map((value) => caster(from, to)(value));
        const before = beside(target);
        expectElements(source.flatten().astype(to), expected);
        expectElements(target.assign(source), expected);
        expectElements(
          target.fill(expected[1]),
          expected.map(() => expected[1]),
        );
        expect(beside(target)).toEqual(before);
      },
    ),
    { ...seeded, numRuns: 4, seed: from.bytes * 31 + to.bytes + to.name.length },
  );
});

test('casts in SIMD saturate, round and treat NaN as the loops do', () => {
  const edges = [
    0,
    -0,
    -0.9,
    0.5,
    -1,
    2 ** 24 + 1,
    2 ** 31 - 1,
    2 ** 31,
    2 ** 31 + 129,
    2 ** 32 - 1,
    2 ** 32,
    -(2 ** 31) - 1,
    65535,
    1e39,
    1e-46,
    Infinity,
    -Infinity,
    Number.NaN,
  ];
  for (const { from, to } of casts) {
    const source = TypedTensor.from(from, Array(9).fill(edges).flat(), arena);
    const target = TypedTensor.zeros(to, source.shape, arena);
    const views = [target, source].map((tensor) => hostView(tensor.base(), tensor.shape));
    expect(simdWalk(vectorCopy(from, to)!, source.shape, views)).toBe(true);
    expectElements(
      target,
      elementsOf(source).map((value) => caster(from, to)(value)),
    );
  }
});

test('an operand too large to stage whole is left to the loops', () => {
  const x = noise(Double, [401, 403], 5);
  const [out, source] = [TypedTensor.zeros(Double, [403, 401]), x.transpose()];
  const views = [out, source].map((tensor) => hostView(tensor.base(), out.shape));
  expect(simdWalk(vectorCopy(Double, Double)!, out.shape, views)).toBe(false);
  expect(source.contiguous().get(402, 399)).toBe(x.get(399, 402));
});

test('used memory is zeroed unless the whole of it is overwritten', () => {
  const leaveOnes = () => {
    using _scope = new Scope();
    TypedTensor.ones(Float, [2, 200], arena);
  };
  leaveOnes();
  const half = TypedTensor.zeros(Float, [2, 200], arena).untyped();
  half[0].set(2);
  expect(half.Sum()[0]).toBe(400);
  leaveOnes();
  expect(TypedTensor.zeros(Float, [2, 200], arena).untyped().Add_(half).Sum()[0]).toBe(400);
});
