import { describe, expect, test } from 'vitest';
import { goodOrder, parseOrder } from '../../linalg/order.js';
import { Bond } from '../../unitensor/index.js';
import { distance } from '../lapack/matrices.js';
import { designs, plain, randomUniTensor } from './fixtures.js';

describe.each(designs)('over $name', ({ design, L }) => {
  const { Tensor, Type, arange, ones } = design;
  const seen = (x) => [Type.getname(x.dtype()), x.shape(), x.to_vector()];
  const of = (dtype, ...values) => Tensor.from_values(Type[dtype], [values.length], values);

  test('Kron pads the lower rank on the side that it is told', () => {
    const [square, pair] = [arange(1, 5).reshape([2, 2]).permute([1, 0]), of('Int16', 1, 10)];
    expect(seen(L.Kron(square, pair))).toEqual(['Double', [4, 2], [1, 3, 10, 30, 2, 4, 20, 40]]);
    expect(seen(L.Kron(square, pair, false, true))).toEqual(['Double', [2, 4], [1, 10, 3, 30, 2, 20, 4, 40]]);
    expect(seen(L.Kron(pair, square, true))).toEqual(['Double', [2, 4], [1, 3, 10, 30, 2, 4, 20, 40]]);
    expect(L.Kron(ones([1, 1]), ones([1])).shape()).toEqual([1, 1]);
  });

  test('integers stay exact', () => {
    const big = of('Int64', 2n ** 60n + 1n, 2n);
    expect(seen(L.Outer(big, of('Int16', 3)))).toEqual(['Int64', [2, 1], [3n * 2n ** 60n + 3n, 6n]]);
    expect(seen(L.Vectordot(big, of('Int64', 1n, 1n)))).toEqual(['Int64', [1], [2n ** 60n + 3n]]);
    expect(seen(L.Diag(big))).toEqual(['Int64', [2, 2], [2n ** 60n + 1n, 0n, 0n, 2n]]);
  });

  test('Dot, Vectordot and Diag', () => {
    const [cube, z] = [
      arange(0, 8).reshape([2, 2, 2]),
      of('ComplexFloat', { re: 0, im: 1 }, { re: 2, im: 0 }),
    ];
    expect(seen(L.Dot(cube, of('Double', 1, 10)))).toEqual(['Double', [2, 2], [10, 32, 54, 76]]);
    expect(L.Dot(cube.reshape([2, 4]), ones([4, 1])).to_vector()).toEqual([6, 22]);
    expect([true, false].map((is_conj) => L.Vectordot(z, z, is_conj).to_vector()[0].re)).toEqual([5, 3]);
    expect(L.Diag(arange(0, 9).reshape([3, 3]).permute([1, 0])).to_vector()).toEqual([0, 4, 8]);
    const single = ones([1, 1]);
    expect(L.Diag(single).same_data(single)).toBe(false);
  });

  test('shapes that do not fit are refused by name', () => {
    expect(() => L.Dot(ones([2]), ones([2, 2]))).toThrow(/^linalg.Dot: .* \[2\] and \[2, 2\]/);
    expect(() => L.Vectordot(ones([2]), ones([3]))).toThrow(
      'linalg.Vectordot: needs two vectors of one length',
    );
    expect(() => L.Outer(ones([2, 1]), ones([3]))).toThrow('linalg.Outer: needs two vectors');
    expect(() => L.Diag(ones([2, 3]))).toThrow('linalg.Diag: needs a vector or a square matrix');
  });

  test('Contract gives one result in every order', () => {
    const dims = { a: 2, b: 9, c: 3, d: 9, e: 2 };
    const network = ['ab', 'de', 'bc', 'cd'].map((labels, seed) =>
      randomUniTensor(
        design,
        'ComplexDouble',
        [...labels].map((label) => new Bond(dims[label])),
        [...labels],
        1,
        seed,
      ).set_name(labels),
    );
    const right = network.reduce((done, next) => done.contract(next));
    for (const result of [
      L.Contract(network),
      L.Contract(network, '', false),
      L.Contract(network, '(de, (cd,(bc,ab)))'),
    ]) {
      expect([result.labels(), result.rowrank()]).toEqual([right.labels(), right.rowrank()]);
      expect(distance(plain(result), plain(right))).toBeLessThan(1e-12);
    }
    expect(L.Contract(network[0], network[2]).labels()).toEqual(['a', 'c']);
    expect(() => L.Contract([...network, network[0]])).toThrow("the label 'b' is on more than two");
    expect(() => L.Contract(network, '(ab,de)')).toThrow('must have each of the names');
  });
});

test('the order of a contraction is the cheapest one', () => {
  const chain = (...dims) =>
    dims.slice(1).map(
      (dim, at) =>
        new Map([
          [`${at}`, dims[at]],
          [`${at + 1}`, dim],
        ]),
    );
  // The textbook's chain of six matrices.
  expect(goodOrder(chain(30, 35, 15, 5, 10, 20, 25))).toEqual([
    [0, [1, 2]],
    [[3, 4], 5],
  ]);
  const long = goodOrder(chain(...Array(40).fill(50), 1));
  expect([long].flat(Infinity).toSorted((a, b) => a - b)).toEqual([...Array(40).keys()]);
  expect(JSON.stringify(long)).toContain('[37,[38,39]]');
});

test.each(['(A,B', 'A,B)', '(A,A)', '(A,C)', '(A,,B)', '(A)(B)', '()'])(
  '%s is no order of A and B',
  (text) => {
    expect(parseOrder(text, ['A', 'B'])).toBeUndefined();
  },
);
