import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  Bool,
  builtinDtypes,
  ComplexDouble,
  ComplexFloat,
  Double,
  type Dtype,
  Float,
  Int16,
  Int32,
  Int64,
  promote,
  Scalar,
  Storage,
  Tensor,
  Uint16,
  Uint32,
  Uint64,
} from '../../modern/node.js';
import {
  contents,
  dtypes,
  inverseOf,
  outcome,
  permutations,
  seeded,
  shapes,
  snapshot,
  tensorPairs,
  tensors,
  tensorsOf,
  valuesOf,
} from './arbitraries.js';

const operators = fc.constantFrom('Add', 'Sub', 'Mul', 'Div' as const);
const check = <Args>(property: fc.IProperty<Args>) => fc.assert(property, seeded);

test('a permutation is undone by its inverse, in the same memory', () => {
  const cases = tensors.chain((tensor) => fc.tuple(fc.constant(tensor), permutations(tensor.rank())));
  check(
    fc.property(cases, ([tensor, axes]) => {
      const back = tensor.permute(axes).permute(inverseOf(axes));
      expect(snapshot(back)).toEqual(snapshot(tensor));
      expect(back.same_data(tensor)).toBe(true);
      expect(contents(tensor.permute(axes).contiguous().permute(inverseOf(axes)))).toEqual(contents(tensor));
    }),
  );
});

test('what is saved loads again, layout and all', () => {
  check(
    fc.property(tensors, (tensor) => {
      expect(snapshot(Tensor.Load(tensor.Save()))).toEqual(snapshot(tensor));
      expect(Tensor.Fromfile(tensor.Tofile(), tensor.dtype()).to_vector()).toEqual(tensor.to_vector());
      expect(Storage.Load(tensor.storage().Save()).to_vector()).toEqual(tensor.storage().to_vector());
    }),
  );
});

test.each<[Dtype, Dtype]>([
  [Bool, Uint16],
  [Uint16, Int16],
  [Int16, Float],
  [Int32, Uint64],
  [Uint32, Double],
  [Int64, Uint64],
  [Float, Double],
  [ComplexFloat, ComplexDouble],
])('a cast round trip keeps every value (%#)', (from, via) => {
  check(
    fc.property(
      shapes.chain((shape) => tensorsOf(from, shape)),
      (tensor) => {
        expect(snapshot(tensor.astype(via).astype(from))).toEqual(snapshot(tensor));
      },
    ),
  );
});

test('promotion is commutative, associative and idempotent', () => {
  for (const a of builtinDtypes) {
    expect(promote(a, a)).toBe(a);
    for (const b of builtinDtypes) {
      expect(promote(a, b)).toBe(promote(b, a));
      for (const c of builtinDtypes as readonly Dtype[])
        expect(promote(promote(a, b), c)).toBe(promote(a, promote(b, c)));
    }
  }
});

test('layout never changes a bit of a result', () => {
  const calls = fc.constantFrom<(a: Tensor, b: Tensor) => Tensor>(
    (a, b) => a.Add(b),
    (a, b) => a.Mul(b),
    (a, b) => a.Div(b),
    (a, b) => a.Mod(b),
    (a, b) => a.Cpr(b),
    (a) => a.Cpr(1),
    (a) => a.Sum(),
    (a) => a.Norm(),
    (a) => a.Max(),
    (a) => a.Min(),
    (a) => a.Exp(),
    (a) => a.Trace(0, 1),
    (a) => a.get(['::-1']),
    (a, b) => a.Tensordot(b, [0], [0]),
    (a, b) => a.clone().Sub_(b),
  );
  fc.assert(
    fc.property(tensorPairs, calls, ([a, b], run) => {
      expect(outcome(() => run(a, b))).toEqual(outcome(() => run(a.contiguous(), b.contiguous())));
    }),
    { ...seeded, numRuns: 1500 },
  );
});

test('tensors compute each element as scalars do', () => {
  check(
    fc.property(tensorPairs, operators, ([a, b], operator) => {
      const result = outcome(() => a[operator](b));
      fc.pre(result !== 'refused');
      const right = b.to_vector();
      const expected = a
        .to_vector()
        .map((value, i) => new Scalar(value, a.dtype())[operator](new Scalar(right[i], b.dtype())).value());
      expect(result).toMatchObject({ values: expected });
    }),
  );
});

test('an in-place call gives the cast-back result, or is refused and changes nothing', () => {
  let refusals = 0;
  check(
    fc.property(tensorPairs, operators, ([original, b], operator) => {
      const a = original.clone();
      const view = a.storage();
      const result = outcome(() => a[`${operator}_`](b));
      expect(result).toEqual(outcome(() => original[operator](b).astype(original.dtype())));
      expect(a.same_data(Tensor.from_storage(view))).toBe(true);
      if (result !== 'refused') return;
      refusals++;
      expect(snapshot(a)).toEqual(snapshot(original));
    }),
  );
  expect(refusals).toBeGreaterThan(20);
});

test('an operand that overlaps the target acts as its copy would', () => {
  const cubes = fc.tuple(
    dtypes.chain((dtype) => tensorsOf(dtype, [3, 3, 3])),
    permutations(3),
  );
  check(
    fc.property(cubes, ([original, axes]) => {
      const [a, b] = [original.clone(), original.clone()];
      expect(contents(a.Sub_(a.permute(axes)))).toEqual(contents(original.Sub(original.permute(axes))));
      b.set(['::-1'], b.permute(axes));
      expect(contents(b)).toEqual(contents(original.permute(axes).get(['::-1'])));
    }),
  );
});

test('a slice takes the indices that Python takes', () => {
  const bound = fc.option(fc.integer({ min: -9, max: 9 }), { nil: undefined });
  const steps = fc.constantFrom(-7, -3, -2, -1, 1, 2, 3, 7);
  check(
    fc.property(fc.integer({ min: 1, max: 6 }), bound, bound, steps, (length, start, stop, step) => {
      const all = [...Array(length).keys()];
      // Going down, Python's bounds are those of the reversed list, counted from its other end.
      const run =
        step > 0
          ? all.slice(start, stop)
          : all
              .toReversed()
              .slice(start === undefined ? 0 : -start - 1, stop === undefined ? length : -stop - 1);
      const expected = run.filter((_, place) => place % step === 0);
      const taken = outcome(() =>
        Tensor.from_values(Int32, [length], all).get([`${start ?? ''}:${stop ?? ''}:${step}`]),
      );
      if (expected.length === 0) expect(taken).toBe('refused');
      else expect(taken).toMatchObject({ values: expected });
    }),
  );
});

test('a storage behaves as an array of zeros that is resized and appended to', () => {
  const cases = dtypes.chain((dtype) =>
    fc.tuple(
      fc.constant(dtype),
      fc.array(fc.tuple(fc.boolean(), fc.nat(12), valuesOf(dtype)), { maxLength: 20 }),
    ),
  );
  check(
    fc.property(cases, ([dtype, steps]) => {
      const storage = new Storage(0, dtype);
      let model: unknown[] = [];
      for (const [appends, size, value] of steps) {
        if (appends) storage.append(value);
        else storage.resize(size);
        model = appends ? [...model, value] : Array.from({ length: size }, (_, i) => model[i] ?? dtype.zero);
      }
      expect([...storage]).toEqual(model);
      expect(storage.capacity()).toBeGreaterThanOrEqual(model.length);
    }),
  );
});
