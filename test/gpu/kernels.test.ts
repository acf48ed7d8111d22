import { describe, expect, test } from 'vitest';
import {
  binary,
  conj,
  copy,
  DivisionByZeroError,
  imag,
  matmul,
  real,
  sum,
  tensordot,
  type View,
} from '../../gpu/index.js';
import { hasGpu } from '../needs.js';
import { onEachAdapter } from './adapters.js';
import { blank, cast, download, mismatches, partsOf, types, upload } from './host.js';
import { Operands } from './operands.js';

const range = (length: number) => Array.from({ length }, (_, index) => index);

onEachAdapter(() => {
  describe.each(types)('%s', (type) => {
    const parts = partsOf(type);
    const pick = (values: unknown[], places: number[]) =>
      places.flatMap((place) => values.slice(place * parts, (place + 1) * parts));

    test('gathers through strides and lists', () => {
      const values = new Operands(1).list(type, 24 * parts);
      const target = blank(type, 2, 3);
      copy(target, {
        ...upload(type, values, [3, 2]),
        strides: [-1, 6],
        offset: 4,
        lists: [undefined, [3, 1]],
      });
      expect(download(target)).toEqual(pick(values, [22, 10, 21, 9, 20, 8]));
    });

    test('scatters without touching its neighbours', () => {
      const values = new Operands(2).list(type, 1001 * parts);
      const target = upload(type, values);
      copy({ ...target, shape: [500], strides: [2], offset: 1 }, { type: 'i16', value: 1 });
      const filled = [cast(1, 'i16', type), 0];
      const expected = values.map((value, index) =>
        Math.floor(index / parts) % 2 ? filled[index % parts] : value,
      );
      expect(mismatches(download(target), expected)).toEqual([]);
    });

    test('reverses in place', () => {
      const values = new Operands(3).list(type, 1001 * parts);
      const view = upload(type, values);
      copy(view, { ...view, strides: [-1], offset: 1000 });
      expect(download(view)).toEqual(pick(values, range(1001).reverse()));
    });

    test('multiplies matrices and sums', () => {
      const element = (value: number) => [cast(value, 'i32', type), 0].slice(0, parts);
      const [product, total] = [blank(type, 2, 2), blank(type, 1)];
      const left = upload('i16', [1, 0, 3, 0, 5, 0], [2, 3]);
      matmul(product, left, { ...left, shape: [3, 2], strides: [1, 3] });
      sum(total, left);
      expect(download(product)).toEqual([10, 0, 0, 25].flatMap(element));
      expect(download(total)).toEqual(element(9));
    });
  });

  test('the last write to a repeated index wins', () => {
    const target = blank('i16', 3, 2);
    const rows = range(3000).map((position) => (position % 2) * 2);
    copy(
      { ...target, shape: [3000, 3], strides: [2, 1], lists: [rows, [1, 0, 1]] },
      upload('i32', range(9000)),
    );
    expect(download(target)).toEqual([8995, 8996, 0, 0, 8998, 8999]);
  });

  test('arithmetic on overlapping views reads its operands first', () => {
    const x = upload('f64', range(10_000), [100, 100]);
    binary('add', x, x, { ...x, strides: [1, 100] }, 'f64');
    expect(
      mismatches(
        download(x),
        range(10_000).map((n) => n + (n % 100) * 100 + Math.floor(n / 100)),
      ),
    ).toEqual([]);
  });

  test('the result is wrapped to the promoted type, then cast to the target', () => {
    const target = upload('i64', [0, 0]);
    binary('add', target, upload('i16', [32_767, 1]), { type: 'bool', value: true }, 'i16');
    expect(download(target)).toEqual([-32_768n, 2n]);
  });

  test.each(['c128', 'c64'] as const)('real, imag and conj of %s', (type) => {
    const source = upload(type, [9, 9, 1, 2, 3, 0, 5, -6]);
    const [view, part] = [{ ...source, shape: [3], offset: 1 }, blank('f64', 3)];
    real(part, view);
    expect(download(part)).toEqual([1, 3, 5]);
    imag(part, view);
    expect(download(part)).toEqual([2, 0, -6]);
    conj(view, view);
    expect(download(source)).toEqual([9, 9, 1, -2, 3, -0, 5, 6]);
  });

  test('a sum of several levels of chunks counts each term once', () => {
    const count = 70_001;
    const source = upload('i32', range(count));
    for (const type of ['i64', 'f64', 'c128'] as const) {
      const total = blank(type, 1);
      sum(total, source);
      expect(Number(download(total)[0])).toBe((count * (count - 1)) / 2);
    }
  });

  test('a product too large for one dispatch puts each block in its place', () => {
    const [rows, depth, columns] = [3, 300, 4700];
    const target = blank('i32', rows, columns);
    const left = { ...upload('i32', [1, 2, 3], [rows, depth]), strides: [1, 0] };
    matmul(target, left, { ...upload('i32', range(columns), [depth, columns]), strides: [0, 1] });
    const expected = [1, 2, 3].flatMap((factor) => range(columns).map((column) => factor * column * depth));
    expect(mismatches(download(target), expected)).toEqual([]);
  });

  test('a short sum rounds and overflows as a loop in JavaScript does', () => {
    const operands = new Operands(4);
    const total = blank('f64', 1);
    const lists = range(50).map(() => operands.list('f64', 4) as number[]);
    for (const terms of [[2 ** 53, 1, -(2 ** 53)], [1e308, 1e308, -1e308], ...lists]) {
      sum(total, upload('f64', terms));
      expect(download(total)).toEqual([terms.reduce((a, b) => a + b, 0)]);
    }
  });

  test('tensordot contracts complex tensors over two long axes', () => {
    const operands = new Operands(5);
    const [a, b] = [2, 3].map((free) => range(2 * free * 600).map(() => operands.below(19) - 9));
    const target = blank('c128', 2, 3);
    tensordot(target, upload('c64', a, [20, 2, 30]), upload('c128', b, [30, 20, 3]), [0, 2], [1, 0]);
    const expected = range(12).fill(0);
    for (const entry of range(6)) {
      for (const term of range(600)) {
        const [p, q] = [Math.floor(term / 30), term % 30];
        const [x, y] = [2 * (p * 60 + Math.floor(entry / 3) * 30 + q), 2 * (q * 60 + p * 3 + (entry % 3))];
        expected[2 * entry] += a[x] * b[y] - a[x + 1] * b[y + 1];
        expected[2 * entry + 1] += a[x] * b[y + 1] + a[x + 1] * b[y];
      }
    }
    expect(download(target)).toEqual(expected);
  });

  test.each(['div', 'mod'] as const)('integer %s by zero is refused and changes nothing', (operation) => {
    const x = upload('i32', [7, 8, 9]);
    expect(() => binary(operation, x, x, upload('i64', [2n ** 32n, 0, 2]), 'i64')).toThrow(
      DivisionByZeroError,
    );
    expect(() => binary(operation, x, x, { type: 'bool', value: false }, 'i32')).toThrow(DivisionByZeroError);
    expect(download(x)).toEqual([7, 8, 9]);
  });
});

test.runIf(hasGpu()).each<[string, (x: View) => void, RegExp]>([
  [
    'a view past the end',
    (x) => copy({ ...x, offset: 1 }, x),
    /gpu.copy: a view reaches elements 1 to 4 of a buffer of 4/,
  ],
  ['a list before the start', (x) => copy(x, { ...x, shape: [1], lists: [[-1]] }), /elements -1 to -1/],
  ['a missing stride', (x) => copy({ ...x, strides: [1] }, x), /a whole stride/],
  ['sizes that differ', (x) => copy(x, { ...x, shape: [3] }), /shape \[3\] does not fill shape \[2,2\]/],
  ['complex to real', (x) => copy(x, blank('c64', 4)), /cannot cast c64 to f64/],
  ['real of a real', (x) => real(x, x), /not complex/],
  ['a float remainder', (x) => binary('mod', x, x, x, 'f64'), /takes integers/],
  ['floats as integers', (x) => binary('add', x, x, x, 'i32'), /f64 does not promote to i32/],
  [
    'unequal axes',
    (x) => matmul(x, x, { ...x, shape: [4, 1] }),
    /gpu.matmul: axes \[1\] of shape \[2,2\] do not match/,
  ],
  ['a repeated axis', (x) => tensordot(x, x, x, [0, 0], [0, 1]), /not distinct axes/],
  ['a sum into many', (x) => sum(x, x), /1 results do not fill/],
])('refuses %s', (_, call, message) => {
  const x = upload('f64', [1, 2, 3, 4], [2, 2]);
  expect(() => call(x)).toThrow(message);
  expect(download(x)).toEqual([1, 2, 3, 4]);
});
