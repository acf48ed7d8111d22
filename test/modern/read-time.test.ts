// Memory is read at the moment of the call, on every device.
import { describe, expect, test } from 'vitest';
import { Double, Scalar, Scope, TensorIterator, TypedTensor } from '../../modern/node.js';
import { arena, places } from './places.js';

const addInto = ([out, input], starts, strides, count) => {
  for (let n = 0; n < count; n++) out[starts[0] + n * strides[0]] += input[starts[1] + n * strides[1]];
};

describe.each(places)('on %s', (_, place) => {
  const of = (values) => TypedTensor.from(Double, values, place);

  test('an awaited copy has the values of its call, whatever is then written or freed', async () => {
    const copies = (() => {
      using _scope = new Scope();
      const x = of([0]);
      return [x.addInPlace(1).toCpuAsync(), x.addInPlace(1).untyped().to_cpu_async(), x.fill(7).toCpuAsync()];
    })();
    of([9]);
    expect((await Promise.all(copies)).map((copy) => copy.base().get([0]))).toEqual([1, 2, 7]);
  });

  test("an iterator's loop sees the output's values, and overlapping inputs as they are when it runs", () => {
    const x = of([10, 20]);
    TensorIterator.into(x.base(), [of([1, 2]).base()]).forEach(addInto);
    expect(x.toArray()).toEqual([11, 22]);
    const addReversed = TensorIterator.into(x.base(), [x.slice('::-1').base()]);
    addReversed.forEach(addInto);
    addReversed.forEach(addInto);
    expect(x.toArray()).toEqual([66, 66]);
  });

  test('keep hands on what a selection, an iterator, a base, the key of a Map and a long chain show', () => {
    const [selection, iterator, base, map, chain] = (() => {
      using scope = new Scope();
      let chain: object = of([5]);
      for (let link = 0; link < 30_000; link++) chain = { chain };
      const row = of([[1, 2]]).untyped()[0];
      const kept = [
        row,
        TensorIterator.into(of([1]).base(), [of([2]).base()]),
        of([4]).base(),
        new Map([[of([6]), 0]]),
        chain,
      ];
      return kept.map((value) => scope.keep(value));
    })();
    iterator.forEach(addInto);
    let last = chain;
    while (!(last instanceof TypedTensor)) last = last.chain;
    expect([
      selection[1],
      iterator.out.get([0]),
      base.get([0]),
      last.item(),
      [...map.keys()][0].item(),
    ]).toEqual([2, 3, 4, 5, 6]);
  });
});

test('an iterator refuses memory that has since been freed', () => {
  const iterator = (() => {
    using _scope = new Scope();
    const x = TypedTensor.ones(Double, [2], arena).base();
    return TensorIterator.into(x, [x]);
  })();
  expect(() => iterator.forEach(addInto)).toThrow(/^TensorIterator: shape \[2\] no longer fits/);
});

test("a Scalar does not follow the caller's object", () => {
  const value = { re: 1, im: 2 };
  const scalar = new Scalar(value);
  value.re = 5;
  expect(scalar.value()).toEqual({ re: 1, im: 2 });
});
