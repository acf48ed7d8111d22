// What every design of the untyped API owes JavaScript's own tools, on any back end and after any step.
import assert from 'node:assert';
import { inspect, isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';

export function expectAlike(left, right) {
  expect(isDeepStrictEqual(left, right)).toBe(true);
  assert.deepEqual(left, right);
  expect(left).toEqual(right);
  expect(left).toStrictEqual(right);
}

export function expectUnlike(left, right) {
  expect(isDeepStrictEqual(left, right)).toBe(false);
  assert.notDeepEqual(left, right);
  expect(left).not.toEqual(right);
  expect(left).not.toStrictEqual(right);
}

/** The copy as text, or nothing where structuredClone refuses. */
export function expectClonedOrRefused(variable, text: string) {
  let copy: unknown;
  try {
    copy = structuredClone(variable);
  } catch (error) {
    expect(error.name).toBe('DataCloneError');
    return;
  }
  expect(inspect(copy, { depth: null })).toContain(text);
}

export const throughJson = (variable) => JSON.parse(JSON.stringify(variable));

export const dtypeNames =
  'ComplexDouble ComplexFloat Double Float Int64 Uint64 Int32 Uint32 Int16 Uint16 Bool'.split(' ');

export function amongJavaScript(design, device = -1, names = dtypeNames) {
  const { Scalar, Scope, Storage, Tensor, Type, arange, eye, ones, zeros } = design;
  const of = (dtype, values, shape = [values.length]) => Tensor.from_values(dtype, shape, values, device);
  const doubles = (...values) => of(Type.Double, values);

  describe('deep comparisons', () => {
    test.each(names)('go by the values in %s', (name) => {
      using _scope = new Scope();
      const makers = [
        (last) => of(Type[name], [1, 0, 1, last], [2, 2]),
        (last) => of(Type[name], [1, 0, 1, last], [2, 2])[1],
        (last) => Storage.from_vector(Type[name], [1, last], device),
        (last) => new Scalar(last, Type[name]),
      ];
      for (const make of makers) {
        expectAlike(make(1), make(1));
        expectUnlike(make(1), make(0));
      }
    });

    test('go by the shape and the dtype, and see a later write', () => {
      using _scope = new Scope();
      expectUnlike(zeros([2, 3], Type.Double, device), zeros([3, 2], Type.Double, device));
      expectUnlike(of(Type.Double, [1]), of(Type.Float, [1]));
      expectUnlike(new Storage(2, Type.Int16), new Storage(2, Type.Int32));
      expectUnlike(new Scalar(1, Type.Int16), new Scalar(1, Type.Int32));
      const [x, y] = [doubles(1, 2), doubles(1, 2)];
      expectAlike(x, y);
      y[1] = 3;
      expectUnlike({ list: [x] }, { list: [y] });
    });

    test('take no notice of layout, scope, capacity or earlier use', () => {
      using _outer = new Scope();
      const x = of(Type.Double, [1, 2, 3, 4], [2, 2]);
      using _inner = new Scope();
      expect(x[1][0]).toBe(3);
      expectAlike(x, of(Type.Double, [1, 3, 2, 4], [2, 2]).permute([1, 0]));
      const shrunk = Storage.from_vector(Type.Double, [1, 2, 3, 4, 5]);
      shrunk.resize(1);
      expectAlike(shrunk, Storage.from_vector(Type.Double, [1]));
      expect(doubles(Number.NaN)).toStrictEqual(doubles(Number.NaN));
    });
  });

  test('JSON keeps every value', () => {
    using _scope = new Scope();
    const odd = [0.1, -0, Number.NaN, -Infinity];
    expect(throughJson(of(Type.Double, odd, [2, 2]).permute([1, 0]))).toEqual({
      dtype: 'Double',
      shape: [2, 2],
      values: [0.1, 'NaN', '-0', '-Infinity'],
    });
    expect(throughJson(Storage.from_vector(Type.Uint64, [2n ** 63n - 1n])).values).toEqual([
      '9223372036854775807',
    ]);
    expect(throughJson(of(Type.Bool, [true, false], [2, 1])[1]).values).toEqual([false]);
    expect(throughJson(new Scalar({ re: 1, im: Infinity }))).toEqual({
      dtype: 'ComplexDouble',
      value: { re: 1, im: 'Infinity' },
    });
  });

  test('structuredClone keeps the values or refuses, and console.log shows them', () => {
    using _scope = new Scope();
    const x = of(Type.Double, [42.5], [1, 1]);
    for (const variable of [x, x[0], Storage.from_vector(Type.Double, [42.5], device), new Scalar(42.5)]) {
      expectClonedOrRefused(variable, '42.5');
      expect(inspect(variable)).toContain('42.5');
    }
  });

  test('equals compares shapes and true values', () => {
    using _scope = new Scope();
    expect(doubles(1, -0).equals(Tensor.from_values(Type.Int64, [2], [1n, 0n]))).toBe(true);
    expect(doubles(1).equals(of(Type.ComplexFloat, [{ re: 1, im: 0 }]))).toBe(true);
    expect(doubles(1).equals(of(Type.ComplexFloat, [{ re: 1, im: 1 }]))).toBe(false);
    expect(doubles(2 ** 53).equals(of(Type.Int64, [2n ** 53n + 1n]))).toBe(false);
    expect(doubles(1, 1).equals(doubles(1))).toBe(false);
    expect(doubles(Number.NaN).equals(doubles(Number.NaN))).toBe(false);
    expect(() => doubles(1).equals([1])).toThrow(/^Tensor\.equals: /);
  });

  test("allclose follows NumPy's rule", () => {
    using _scope = new Scope();
    const close = (a, b, tolerance?) => doubles(0, a).allclose(doubles(0, b), tolerance);
    expect([close(1, 1 + 9e-6), close(1, 1 + 2e-5), close(0, 1e-9), close(0, 1e-7)]).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect([close(1, 2, { rtol: 0.5 }), close(2, 1, { rtol: 0.5 })]).toEqual([true, false]);
    expect([close(Infinity, Infinity), close(1, Infinity), close(-Infinity, Infinity)]).toEqual([
      true,
      false,
      false,
    ]);
    expect([false, true].map((equalNan) => close(Number.NaN, Number.NaN, { equalNan }))).toEqual([
      false,
      true,
    ]);
    const [big, next] = [0n, 1n].map((more) => Storage.from_vector(Type.Int64, [2n ** 60n + more]));
    expect([big.allclose(next), big.allclose(next, { rtol: 0 })]).toEqual([true, false]);
    for (const wrong of [1e-3, { tol: 1 }, { atol: -1 }, { rtol: '1' }, { equalNan: 1 }])
      expect(() => close(1, 1, wrong)).toThrow(/^Tensor\.allclose: /);
  });

  describe('arguments', () => {
    test('no method takes more than it reads', () => {
      using scope = new Scope();
      const x = zeros([2, 2], Type.Double, device);
      const many = Array(7).fill([0]);
      const holders = [x, x[0], new Storage(2), new Scalar(1), Tensor, Storage, scope];
      const names =
        `Sum Max Min Norm Abs item clone flatten Add Add_ Pow Trace at set_at get set fill astype to shape
        dtype size append resize value abs Save Load Fromfile from_values from_vector reshape permute_ keep`.split(
          /\s+/,
        );
      for (const name of names) {
        const having = holders.filter((holder) => typeof holder[name] === 'function');
        expect(having, name).not.toHaveLength(0);
        for (const holder of having)
          expect(() => holder[name](...many)).toThrow(
            new RegExp(`^\\w+\\.${name}: takes .*, and was given 7`),
          );
      }
      for (const make of [zeros, ones, eye, arange]) expect(() => make(...many)).toThrow(/was given 7/);
      for (const Class of [Tensor, Storage, Scalar]) expect(() => new Class(...many)).toThrow(/was given 7/);
      expect(() => x.Sum(0)).toThrow('Tensor.Sum: takes no arguments, and was given 1.');
      expect(() => x.Add(x, 2)).toThrow('Tensor.Add: takes at most 1 argument, and was given 2.');
      expect(x.Sum(undefined).shape()).toEqual([1]);
    });

    test('a method still serves as a callback', () => {
      using scope = new Scope();
      const [x, storage] = [doubles(0, 0), Storage.from_vector(Type.Double, [1])];
      [doubles(1, 2), 3].forEach(x.Add_, x);
      new Set([1]).forEach(x.Add_, x);
      new Map([['key', 2]]).forEach(x.Mul_.bind(x));
      Float64Array.of(2, Number.NaN).forEach(storage.append, storage);
      expect([x.to_vector(), storage.to_vector()]).toEqual([
        [10, 12],
        [1, 2, Number.NaN],
      ]);
      expect([[2, 1]].map(x.reshape, x)[0].shape()).toEqual([2, 1]);
      expect([storage].map(Tensor.from_storage)[0].shape()).toEqual([3]);
      expect(Array.from([storage], Tensor.from_storage)[0].shape()).toEqual([3]);
      expect([storage].map(scope.keep, scope)[0]).toBe(storage);
    });

    test("Cytnx's short forms", () => {
      using _scope = new Scope();
      const x = arange(6).to(device).reshape(3, 2);
      expect(x.permute(1, 0).to_vector()).toEqual([0, 2, 4, 1, 3, 5]);
      expect(x.permute_(1, 0).reshape_(-1).shape()).toEqual([6]);
      expect(zeros(3).shape()).toEqual([3]);
      expectAlike(ones(2, Type.Int16, device), ones([2], Type.Int16, device));
      for (const count of [0, -2, 6.5]) expect(() => arange(count)).toThrow(/^arange: /);
      expect(() => x.reshape([6], 1)).toThrow(/^Tensor\.reshape: takes at most 1/);
      expect(() => x.reshape(6, [1])).toThrow(/^Tensor\.reshape: /);
    });

    test.each(['...', '', 'true', 'null'])('a write to brackets holding %j is refused', (key) => {
      using _scope = new Scope();
      expect(() => {
        doubles(1)[key] = 5;
      }).toThrow(/^Tensor\[\]: /);
    });

    test('keep takes a selection, and looks through arrays and fields', () => {
      using _outer = new Scope();
      const kept = (() => {
        using scope = new Scope();
        return scope.keep({ row: of(Type.Double, [1, 2], [2, 1])[1], more: [new Map([[0, doubles(3)]])] });
      })();
      expect([kept.row[0], kept.more[0].get(0)[0]]).toEqual([2, 3]);
    });
  });
}

export function withinLimits({ Scope, Storage, Type, ones, zeros }) {
  test('what would not fit the heap is refused by name', () => {
    using _scope = new Scope();
    for (const [name, variable] of [
      ['Tensor', zeros([1.2e8], Type.Bool)],
      ['Storage', new Storage(1.2e8, Type.Bool)],
    ]) {
      for (const method of ['to_vector', 'print', 'toJSON'])
        expect(() => variable[method]()).toThrow(new RegExp(`^${name}\\.${method}: .*limit`));
    }
    expect(() => zeros([2e5, ...Array(63).fill(1)]).print()).toThrow(/^Tensor\.print: .*limit/);
  });

  test('large tensors compare too', () => {
    using _scope = new Scope();
    const [x, y] = [0, 1].map(() => ones([1001, 1000], Type.Int16));
    expect(isDeepStrictEqual(x, y)).toBe(true);
    y[0][5] = 2;
    expect([isDeepStrictEqual(x, y), x.equals(y), x.storage().equals(y.storage())]).toEqual([
      false,
      false,
      false,
    ]);
  });

  // Split in quadratic time, this list would take minutes.
  test('a long list of indices is read in one pass', () => {
    using _scope = new Scope();
    const list = Array.from({ length: 500_000 }, (_, index) => index % 3);
    expect(ones([2, 3])[`1, [${list}]`].get().shape()).toEqual([list.length]);
  });
}
