import { describe, expect, test } from 'vitest';
import { type BinaryOperation, binary, copy, type NumberType } from '../../gpu/index.js';
import { onEachAdapter } from './adapters.js';
import {
  blank,
  cast,
  download,
  integerTypes,
  mismatches,
  type Part,
  partsOf,
  types,
  upload,
  wrap,
} from './host.js';
import { edges, Operands } from './operands.js';

const PAIRS = process.env.TENSORSHIFT_SOAK === '1' ? 1_000_000 : 10_000;

type Typed = [NumberType, readonly Part[]];

const drawnPairs = new Map<string, [Part[], Part[]]>();

/** Drawing takes longer than computing, so each list serves every operation. */
function pairs(left: NumberType, right: NumberType, count: number): [Part[], Part[]] {
  const key = `${left} ${right} ${count}`;
  if (!drawnPairs.has(key)) drawnPairs.set(key, new Operands(1).pairs(left, right, count));
  return drawnPairs.get(key)!;
}

function compute(operation: BinaryOperation, left: Typed, right: Typed, promoted: NumberType): Part[] {
  const [a, b] = [upload(...left), upload(...right)];
  const result = blank(operation === 'equal' ? 'bool' : promoted, ...a.shape);
  binary(operation, result, a, b, promoted);
  const values = download(result);
  for (const { buffer } of [a, b, result]) buffer.free();
  return values;
}

// The same operators serve numbers and bigints.
const operators = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
  equal: (a, b) => Number(a === b),
} satisfies Record<BinaryOperation, (a: number, b: number) => number>;

const floatOperations = ['add', 'sub', 'mul', 'div', 'equal'] as const;

function integerMismatches(
  operation: BinaryOperation,
  left: NumberType,
  right: NumberType,
  result: NumberType,
  count: number,
) {
  const [a, drawn] = pairs(left, right, count);
  const b = operation === 'div' || operation === 'mod' ? drawn.map((value) => value || 1) : drawn;
  const exact = a.map((value, index) =>
    operators[operation](BigInt(value) as never, BigInt(b[index]) as never),
  );
  const expected = operation === 'equal' ? exact : exact.map((value) => wrap(result, BigInt(value)));
  return mismatches(compute(operation, [left, a], [right, b], result), expected, a, b);
}

test.each(['f64', 'f32'] as const)(
  'the %s operands reach subnormal, infinite, NaN and tied results',
  (type) => {
    const [a, b] = [1, 2].map((seed) => new Operands(seed).list(type, 10_000) as number[]);
    const round = type === 'f32' ? Math.fround : Number;
    const products = a.map((value, index) => Math.abs(round(value * b[index])));
    const smallestNormal = type === 'f32' ? 2 ** -126 : 2 ** -1022;
    const ties = a.filter((value, index) => {
      const sum = round(value + b[index]);
      const error =
        Math.abs(value) > Math.abs(b[index]) ? b[index] - (sum - value) : value - (sum - b[index]);
      return error !== 0 && round(sum + 2 * error) - sum === 2 * error;
    });
    expect(products.filter((value) => value > 0 && value < smallestNormal).length).toBeGreaterThan(100);
    expect(products.filter((value) => value === Infinity).length).toBeGreaterThan(100);
    expect(products.filter(Number.isNaN).length).toBeGreaterThan(0);
    expect(ties.length).toBeGreaterThan(50);
  },
);

onEachAdapter(() => {
  describe.each(['f64', 'f32'] as const)('%s', (type) => {
    test.each(floatOperations)(`%s equals JavaScript's on ${PAIRS} pairs`, (operation) => {
      const [a, b] = pairs(type, type, PAIRS) as number[][];
      const expected = a.map((value, index) => cast(operators[operation](value, b[index]), 'f64', type));
      expect(mismatches(compute(operation, [type, a], [type, b], type), expected, a, b)).toEqual([]);
    });
  });

  describe.each(Object.keys(operators) as BinaryOperation[])('integer %s', (operation) => {
    test(`equals BigInt's on ${PAIRS} pairs of 64 bits`, () => {
      expect(integerMismatches(operation, 'i64', 'i64', 'i64', PAIRS / 2)).toEqual([]);
      expect(integerMismatches(operation, 'u64', 'i64', 'u64', PAIRS / 2)).toEqual([]);
    });

    test('takes true values for every pair of types', () => {
      for (const [index, left] of integerTypes.entries()) {
        for (const [other, right] of integerTypes.entries()) {
          const result = integerTypes[Math.min(index, other)];
          expect(integerMismatches(operation, left, right, result, 37), `${left}, ${right}`).toEqual([]);
        }
      }
    });
  });

  test.each(types)('casts from %s equal JavaScript’s', (from) => {
    const count = from.endsWith('64') && partsOf(from) === 1 ? PAIRS / 10 : 1000;
    const values = [...edges(from), ...edges(from), ...new Operands(3).list(from, count)];
    const source = upload(from, values);
    for (const to of types.filter((type) => partsOf(type) >= partsOf(from))) {
      const target = blank(to, ...source.shape);
      copy(target, source);
      const widened = partsOf(to) > partsOf(from) ? values.flatMap((value) => [value, 0]) : values;
      const expected = widened.map((value) => cast(value, from, to));
      expect(mismatches(download(target), expected, widened), to).toEqual([]);
      target.buffer.free();
    }
  });

  test('a 64-bit integer is rounded to a float once', () => {
    const target = blank('f32', 1);
    copy(target, { type: 'i64', value: 2n ** 60n + 2n ** 36n + 1n });
    expect(download(target)).toEqual([2 ** 60 + 2 ** 37]);
  });

  test('operands are cast to the promoted type before they meet', () => {
    expect(compute('sub', ['i32', [2 ** 24 + 1]], ['f32', [2 ** 24]], 'f32')).toEqual([0]);
    expect(compute('equal', ['i64', [2n ** 53n + 1n]], ['f64', [2 ** 53]], 'f64')).toEqual([1]);
    expect(compute('add', ['bool', [1]], ['c64', [1, 2]], 'c128')).toEqual([2, 2]);
  });

  describe.each(['c128', 'c64'] as const)('%s', (type) => {
    test.each(['add', 'sub'] as const)('%s is exact in each part', (operation) => {
      const [a, b] = [1, 2].map((seed) => new Operands(seed).list(type, 1000) as number[]);
      const expected = a.map((value, index) => cast(operators[operation](value, b[index]), 'f64', type));
      expect(mismatches(compute(operation, [type, a], [type, b], type), expected, a, b)).toEqual([]);
    });

    test('equal looks at both parts', () => {
      const left = [1, 2, 1, 2, 1, 2, 0, -0, 1, NaN];
      const right = [1, 2, 1, 3, 3, 2, -0, 0, 1, NaN];
      expect(compute('equal', [type, left], [type, right], type)).toEqual([1, 0, 0, 1, 0]);
    });

    test.each(['mul', 'div'] as const)('%s is within rounding of the textbook formula', (operation) => {
      const operands = new Operands(7);
      const draw = () => Math.fround((operands.below(2 ** 32) / 2 ** 31 - 1) * 2 ** operands.below(20));
      const [left, right] = [0, 1].map(() => Array.from({ length: PAIRS / 5 }, draw));
      const actual = compute(operation, [type, left], [type, right], type) as number[];
      let worst = 0;
      for (let index = 0; index < left.length; index += 2) {
        const [a, b, c, d] = [left[index], left[index + 1], right[index], right[index + 1]];
        const norm = c * c + d * d;
        const [re, im] =
          operation === 'mul'
            ? [a * c - b * d, a * d + b * c]
            : [(a * c + b * d) / norm, (b * c - a * d) / norm];
        worst = Math.max(worst, Math.hypot(actual[index] - re, actual[index + 1] - im) / Math.hypot(re, im));
      }
      expect(worst).toBeLessThan(type === 'c128' ? 1e-15 : 1e-7);
    });

    test('mul and div overflow only if the result does', () => {
      const [huge, tiny] = type === 'c128' ? [2 ** 1023, 2 ** -1074] : [2 ** 127, 2 ** -149];
      const extremes = [huge, huge, tiny, tiny];
      expect(compute('div', [type, extremes], [type, extremes], type)).toEqual([1, 0, 1, 0]);
      const product = compute('mul', [type, [huge, huge / 2]], [type, [2, 0.5]], type);
      expect(product).toEqual([1.75 * huge, 1.5 * huge]);
    });
  });
});
