import { describe, expect, test } from 'vitest';
import { distance, norm, scaled } from '../lapack/matrices.js';
import { designs, plain, randomTensor, randomUniTensor, u1 } from './fixtures.js';

describe.each(designs)('over $name', ({ design, L }) => {
  const { Tensor, Type, ones } = design;
  const SITES = 60;
  /** Hopping on an open chain, with a phase that a change of basis removes. */
  const hopping = (dtype, scale = 1) => {
    const hop = (i, j) =>
      Math.abs(i - j) !== 1 ? 0 : dtype.startsWith('Complex') ? { re: 0, im: (i - j) * scale } : -scale;
    const H = Tensor.from_values(
      Type[dtype],
      [SITES, SITES],
      Array.from({ length: SITES ** 2 }, (_, at) => hop(Math.floor(at / SITES), at % SITES)),
    );
    return (v) => L.Dot(H, v);
  };
  const LOWEST = -2 * Math.cos(Math.PI / (SITES + 1));

  test.each([3e-16, 1e-15, 3e-15, 1e-14, 1e-13, 1e-11])(
    'takes a start that is only %d from the answer',
    (error) => {
      const start = Array.from(
        { length: SITES },
        (_, at) => Math.sin((Math.PI * (at + 1)) / (SITES + 1)) + error * Math.cos(at * at),
      );
      const [e] = L.Lanczos(hopping('Double'), Tensor.from_values(Type.Double, [SITES], start), 'Gnd');
      expect(e[0]).toBeCloseTo(LOWEST, 13);
    },
  );

  test.each([
    ['Double', 'Double', ['Gnd'], 1e-12, 1e-6],
    ['Double', 'Int32', [], 1e-13, 1e-13],
    ['Double', 'Float', ['SA'], 1e-13, 1e-13],
    ['Double', 'Double', ['ER', 1e-14, 10000, 1, true, false, 12], 1e-10, 1e-5],
    ['Float', 'Float', ['Gnd'], 1e-6, 1e-5],
    ['ComplexDouble', 'Double', ['Gnd'], 1e-12, 1e-6],
    ['ComplexDouble', 'ComplexDouble', [], 1e-13, 1e-13],
    ['ComplexFloat', 'ComplexFloat', [], 1e-6, 1e-5],
  ])(
    'finds the lowest state of a %s operator from a %s start with %j',
    (dtype, startDtype, options, by, residual) => {
      const H = hopping(dtype);
      const [e, v] = L.Lanczos(H, randomTensor(design, startDtype, [SITES]), ...options);
      expect([e.shape(), Type.getname(e.dtype()), Type.getname(v.dtype())]).toEqual([
        [1],
        dtype.replace('Complex', ''),
        dtype,
      ]);
      expect(Math.abs(e[0] - LOWEST)).toBeLessThan(by);
      expect(Math.abs(norm(plain(v)) - 1)).toBeLessThan(by);
      expect(distance(plain(H(v)), scaled(plain(v), e[0]))).toBeLessThan(residual);
    },
  );

  test.each([1e-200, 1e200])('is not misled by an operator of size %d', (scale) => {
    const [e] = L.Lanczos(hopping('Double', scale), ones([SITES]), 'Gnd');
    expect(e[0] / scale).toBeCloseTo(LOWEST, 11);
  });

  test('stops at once on an eigenvector, and after two steps for a loose CvgCrit', () => {
    expect(L.Lanczos((v) => v.Mul(0), ones([3]), 'Gnd')[0].to_vector()).toEqual([0]);
    expect(L.Lanczos({ matvec: (v) => v }, ones([1]), 'Gnd', 1e-14, 9, 1, false).map((e) => e[0])).toEqual([
      1,
    ]);
    const [H, seen] = [hopping('Double'), []];
    L.Lanczos((v) => seen.push(v.shape()) && H(v), ones([SITES]), 'Gnd', 1e10, 4);
    expect(seen).toHaveLength(2);
  });

  test('keeps the bonds and labels of a block UniTensor, in whatever order the function returns them', () => {
    const bond = u1([
      [0, 3],
      [1, 4],
    ]);
    const half = randomUniTensor(design, 'ComplexDouble', [bond, bond.redirect()], ['new', 'a'], 1);
    const H = half.Add(half.Dagger().permute(['a', 'new'])).relabel(['new', 'a']);
    const start = randomUniTensor(design, 'Double', [bond, bond.redirect()], ['a', 'b'], 1);
    const [e, v] = L.Lanczos((x) => x.contract(H).relabel(['b', 'a']), start, 'Gnd');
    const [all] = L.Eigh(H.to_dense().get_block(), false);
    expect(e.item().value()).toBeCloseTo(all[0], 11);
    expect([v.labels(), v.rowrank(), v.bonds(), e.shape()]).toEqual([['a', 'b'], 1, start.bonds(), [1]]);
  });

  test('bad input is refused by name', () => {
    const [H, start] = [hopping('Double'), randomTensor(design, 'Double', [SITES])];
    const skew = randomTensor(design, 'Double', [SITES, SITES]);
    for (const [args, message] of [
      [[H, start, 'Gnd', 1e-14, 5], 'no convergence in 5 iterations'],
      [[(v) => L.Dot(skew, v), start], 'the function is not linear and Hermitian'],
      [[(v) => v.Mul(Number.NaN), start], "the function's result holds NaN"],
      [[() => ones([2]), start], 'the function was given shape [60], but returned [2]'],
      [[() => undefined, start], 'needs the function to return a Tensor'],
      [[H, design.zeros([SITES])], 'the starting state is zero'],
      [[H, start, 'LM'], 'finds the lowest state'],
      [[H, start, 'Gnd', 1e-14, 100, 2], 'finds only the lowest state'],
      [[start, H], 'needs a function'],
    ])
      expect(() => L.Lanczos(...args)).toThrow(`linalg.Lanczos: ${message}`);
  });
});
