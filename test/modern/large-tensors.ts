import fc from 'fast-check';
import { expect } from 'vitest';
import { type Dtype, TypedTensor } from '../../modern/node.js';
import { inverseOf, permutations } from './arbitraries.js';

/** Integers that fill their width, or fractions of either sign up to `scale`. */
export function noise(dtype: Dtype, shape: readonly number[], seed: number, scale = 100, place = {}) {
  const tensor = TypedTensor.zeros(dtype, shape, place);
  const { memory } = tensor.base();
  let state = seed | 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state;
  };
  const fraction = () => (next() / 2 ** 31 / 1.1) * scale;
  const draw = {
    complex: () => ({ re: fraction(), im: fraction() }),
    float: fraction,
    bool: () => next() < 0,
    signed: () => dtype.fromBigInt((BigInt(next()) << 32n) + BigInt(next())),
  }[dtype.kind === 'unsigned' ? 'signed' : dtype.kind];
  for (let index = 0; index < tensor.size; index++) dtype.write(memory.data!(), index, draw());
  return tensor;
}

/** Contiguous, or permuted, offset, stepped or reversed. */
export function largeTensors(dtype: Dtype, shape: readonly number[], place = {}): fc.Arbitrary<TypedTensor> {
  const axes = fc.oneof(fc.constant([...shape.keys()]), permutations(shape.length));
  const view = fc.constantFrom('whole', 'whole', 'offset', 'stepped', 'reversed');
  return fc.tuple(fc.integer(), axes, view).map(([seed, axes, view]) => {
    const stored = inverseOf(axes).map((axis) => shape[axis]);
    const last = stored.length - 1;
    const make = (lengths) => noise(dtype, lengths, seed, 100, place);
    const onLast = (slice) => stored.map((_, axis) => (axis === last ? slice : ':'));
    return {
      whole: () => make(stored),
      offset: () => make(stored.with(0, stored[0] + 2)).slice('1:-1'),
      stepped: () => make(stored.with(last, 2 * stored[last])).slice(...onLast('::2')),
      reversed: () => make(stored).slice(...onLast('::-1')),
    }
      [view]()
      .permute(axes);
  });
}

/** Read one at a time, by no loop that is under test. */
export const elementsOf = (tensor: TypedTensor) =>
  Array.from(tensor.locators(), (at) => tensor.base().get(at));

export function expectElements(tensor: TypedTensor, expected: readonly unknown[]) {
  const actual = elementsOf(tensor);
  const same = (a, b) => (typeof a === 'object' ? same(a.re, b.re) && same(a.im, b.im) : Object.is(a, b));
  const place = actual.findIndex((value, index) => !same(value, expected[index]));
  expect([actual.length, place, actual[place]]).toEqual([expected.length, -1, expected[place]]);
}
