import { describe, expect, test } from 'vitest';
import { Bond } from '../../unitensor/index.js';
import { dagger, diagonal, distance, matrixOf, norm, scaled, times, unit } from '../lapack/matrices.js';
import { hasGpu } from '../needs.js';
import { designs, plain, randomTensor, randomUniTensor, u1, withValues } from './fixtures.js';

const DTYPES = [
  ['ComplexDouble', 'ComplexDouble', 'Double', 1e-13],
  ['ComplexFloat', 'ComplexFloat', 'Float', 1e-6],
  ['Double', 'Double', 'Double', 1e-13],
  ['Float', 'Float', 'Float', 1e-6],
  ['Int64', 'Double', 'Double', 1e-13],
  ['Int16', 'Double', 'Double', 1e-13],
  ['Bool', 'Double', 'Double', 1e-13],
];
const expectNear = (got, right, by) =>
  expect(distance(got, right)).toBeLessThanOrEqual(by * Math.max(1, norm(right)));
const expectOrthonormal = (m, by) => expectNear(times(dagger(m), m), unit(m.columns), by);
const outline = (x) => [
  x.labels().join(),
  x.rowrank(),
  x.is_diag(),
  x
    .bonds()
    .map(({ type }) => type)
    .join(),
];
const valuesOf = (x) => Array.from({ length: x.Nblocks() }, (_, at) => x.get_block_(at).to_vector());

/** exp(m), by Taylor's series and squaring. */
function exponential(m) {
  const small = scaled(m, 1 / 64);
  let sum = unit(m.rows);
  for (let k = 14; k > 0; k--) {
    const term = scaled(times(small, sum), 1 / k);
    sum = matrixOf(m.rows, m.rows, true, (i, j) => [
      term.data[2 * (i * m.rows + j)] + Number(i === j),
      term.data[2 * (i * m.rows + j) + 1],
    ]);
  }
  for (let k = 0; k < 6; k++) sum = times(sum, sum);
  return sum;
}

describe.each(designs)('over $name', ({ design, L, U }) => {
  const { Tensor, Type } = design;
  const dtypesOf = (results) => results.map((x) => Type.getname(x.dtype()));
  const matrix = (rows) => Tensor.from_values(Type.Double, [rows.length, rows[0].length], rows.flat());

  test("Qr's tau is Cytnx's, the conjugate of what LAPACK's geqrf gives", () => {
    const values = [
      [1, 1],
      [2, 0],
      [3, 0],
      [0, 4],
    ].map(([re, im]) => ({ re, im }));
    const [, , tau] = L.Qr(Tensor.from_values(Type.ComplexDouble, [2, 2], values), true);
    expect(tau.to_vector().flatMap(({ re, im }) => [re, im])).toEqual(
      [1.30151134, -0.30151134, 1.6705845, 0.74183316].map((part) => expect.closeTo(part, 7)),
    );
  });

  const [site, link] = [
    u1([
      [1, 1],
      [-1, 1],
    ]),
    u1([
      [2, 1],
      [0, 3],
      [-2, 2],
      [0, 1],
    ]),
  ];
  const blockBonds = [
    link,
    site,
    site,
    u1(
      [
        [-2, 2],
        [0, 2],
        [2, 3],
        [8, 1],
      ],
      'OUT',
    ),
  ];

  describe.each(DTYPES)('%s', (dtype, inexact, real, by) => {
    test.each([
      [5, 3],
      [3, 5],
      [1, 1],
    ])('Svd and Qr rebuild a permuted %i x %i matrix', (rows, columns) => {
      const x = randomTensor(design, dtype, [columns, rows]).permute([1, 0]);
      const [S, left, vT] = L.Svd(x);
      const [Q, R, tau] = L.Qr(x, true);
      expect(dtypesOf([S, left, vT, Q, R, tau])).toEqual([real, ...Array(5).fill(inexact)]);
      expectNear(times(plain(left), diagonal(S.to_vector()), plain(vT)), plain(x), by);
      expectNear(times(plain(Q), plain(R)), plain(x), by);
      for (const factor of [plain(left), dagger(plain(vT)), plain(Q)]) expectOrthonormal(factor, by);
      expectNear(plain(L.Svd(x, false)[0]), plain(S), by);
      expect([x.is_contiguous(), tau.shape()]).toEqual([false, [Math.min(rows, columns)]]);
    });

    test.each([
      ['dense', [2, 3, 2, 2].map((dim) => new Bond(dim)), 'REG,REG', 'REG,REG,REG', 'REG,REG,REG'],
      ['block', blockBonds, 'IN,OUT', 'IN,IN,OUT', 'IN,IN,OUT'],
    ])('Svd and Qr rebuild a %s UniTensor', (_, bonds, middle, first, last) => {
      const x = randomUniTensor(design, dtype, bonds, [...'abcd'], 2).permute([...'bacd']);
      const [S, left, vT] = L.Svd(x);
      const [Q, R] = L.Qr(x);
      expect([S, left, vT, Q, R].map(outline)).toEqual([
        ['_aux_L,_aux_R', 1, true, middle],
        ['b,a,_aux_L', 2, false, first],
        ['_aux_R,c,d', 1, false, last],
        ['b,a,_aux_', 2, false, first],
        ['_aux_,c,d', 1, false, last],
      ]);
      expect(dtypesOf([S, left, vT])).toEqual([real, inexact, inexact]);
      expectNear(times(plain(left), plain(S), plain(vT)), plain(x), by);
      expectNear(plain(left.contract(S).contract(vT).set_rowrank(2)), plain(x), by);
      expectNear(times(plain(Q), plain(R)), plain(x), by);
      for (const factor of [plain(left), dagger(plain(vT)), plain(Q)]) expectOrthonormal(factor, by);
    });

    test('InvM and Det agree with each other', () => {
      const x =
        dtype === 'Bool'
          ? matrix([
              [1, 1],
              [0, 1],
            ]).astype(Type.Bool)
          : randomTensor(design, dtype, [4, 4]);
      const inverse = L.InvM(x);
      expect(dtypesOf([inverse, L.Det(x)])).toEqual([inexact, inexact]);
      expectNear(times(plain(x), plain(inverse)), unit(x.shape()[0]), 30 * by);
      expectNear(times(plain(L.Det(x)), plain(L.Det(inverse))), unit(1), 30 * by);
    });
  });

  describe.each(DTYPES.slice(0, 4))('Hermitian %s', (dtype, _, real, by) => {
    const hermitian = (bonds) => {
      const x = randomUniTensor(
        design,
        dtype,
        [...bonds, ...bonds.map((bond) => bond.redirect())],
        [...'abcd'],
        2,
      );
      return x.Add(x.Dagger().permute([...'cdab']));
    };
    const inputs = {
      Tensor: () =>
        hermitian([new Bond(2), new Bond(3)])
          .get_block()
          .reshape([6, 6]),
      dense: () => hermitian([new Bond(2), new Bond(3)]),
      block: () => hermitian([site, link]),
    };

    test.each(Object.keys(inputs))('Eigh and ExpH on a %s input', (form) => {
      const x = inputs[form]();
      const [e, V] = L.Eigh(x);
      expect(dtypesOf([e, V])).toEqual([real, dtype]);
      const values = form === 'Tensor' ? diagonal(e.to_vector()) : plain(e);
      expectNear(times(plain(V), values, dagger(plain(V))), plain(x), by);
      expect(L.Eigh(x, false, true)).toHaveLength(1);
      if (form !== 'block') expectNear(plain(L.Eigh(x, true, true)[1]), dagger(plain(V)), 0);
      if (form !== 'Tensor') expect(V.labels()).toEqual(form === 'dense' ? ['0', '1'] : ['0', '1', '_aux_L']);

      const [decay, turn] = [L.ExpH(x, -0.3, 0.5), L.ExpH(x, { re: 0, im: 0.3 })];
      expect(dtypesOf([decay, turn])).toEqual([dtype === 'Float' ? 'Double' : dtype, 'ComplexDouble']);
      expectNear(plain(decay), scaled(exponential(scaled(plain(x), -0.3)), Math.exp(0.5)), by);
      const i = matrixOf(plain(x).rows, plain(x).rows, true, (row, column) => [0, row === column ? 0.3 : 0]);
      expectNear(plain(turn), exponential(times(i, plain(x))), by);
      if (form !== 'Tensor') expect(outline(decay)).toEqual(outline(x));
    });
  });

  test.each([
    [[2], [3, 2], [[3, 2], [2]], [2, 1], [1]],
    [[9, 2], [3, 2, 2], [[3, 2], [2]], [1], [1]],
    [[9, 2.1], [3], [[3]], [2, 2, 1], [2, 2, 1]],
    [[9, 9], [3], [[3]], [2, 2, 1], [2, 2, 1]],
    [[9, 9, 3], [3, 2, 2], [[3, 2], [2]], [1], [1]],
    [[1, 9, 3], [3], [[3]], [2, 2, 1], [2, 2, 1]],
    [
      [9],
      [3, 2, 2, 1],
      [
        [3, 2],
        [2, 1],
      ],
      [0],
      [0],
    ],
  ])(
    'Svd_truncate with keepdim, err and mindim %j',
    ([keepdim, err, mindim], dense, blocks, denseDropped, blocksDropped) => {
      const x = withValues(design, [
        [2, 3],
        [1, 2],
      ]);
      const [S, left, vT, dropped] = L.Svd_truncate(x, keepdim, err, true, 2, mindim);
      expect([valuesOf(S), valuesOf(dropped)[0]]).toEqual([blocks, blocksDropped]);
      expect(distance(times(plain(left), plain(S), plain(vT)), plain(x))).toBeCloseTo(
        Math.hypot(...blocksDropped),
        12,
      );
      const cut = (errors) =>
        L.Svd_truncate(x.to_dense().get_block(), keepdim, err, false, errors, mindim).map((each) =>
          each.to_vector(),
        );
      expect([cut(2), cut(true), cut(0)]).toEqual([
        [dense, denseDropped],
        [dense, [denseDropped[0]]],
        [dense],
      ]);
    },
  );

  test('min_blockdim keeps values in every sector, and they count towards keepdim', () => {
    const x = withValues(design, [
      [9, 8, 7],
      [2, 1],
    ]);
    expect(valuesOf(L.Svd_truncate(x, 3, [1])[0])).toEqual([[9, 8], [2]]);
    expect(valuesOf(L.Svd_truncate(x, 1, [0, 5], 0)[0])).toEqual([[2, 1]]);
    expect(valuesOf(L.Svd_truncate(x.to_dense(), 1, [2])[0])).toEqual([[9]]);
  });

  test('the new bond has its sectors by ascending charge', () => {
    const [S] = L.Svd(randomUniTensor(design, 'Double', blockBonds, undefined, 2));
    expect(S.bonds()[0].qnums.flat()).toEqual([-3, -1, 1, 3]);
  });

  test('bad input is refused by name', () => {
    const [square, wide] = [
      matrix([
        [1, 2],
        [2, 4],
      ]),
      matrix([[1, 2, 3]]),
    ];
    for (const name of ['Svd', 'Qr', 'Eigh', 'ExpH', 'InvM', 'Det']) {
      expect(() =>
        L[name](
          matrix([
            [1, Number.NaN],
            [0, 1],
          ]),
        ),
      ).toThrow(`linalg.${name}: the input holds NaN`);
      expect(() => L[name](matrix([[-Infinity]]))).toThrow(`linalg.${name}: the input holds -Infinity`);
      expect(() => L[name](design.ones([2, 2, 2]))).toThrow(`linalg.${name}: needs a matrix`);
      expect(() => L[name]([[1]])).toThrow(`linalg.${name}: needs a Tensor`);
      expect(() => L[name](square, undefined, undefined, 1)).toThrow(`linalg.${name}: takes at most`);
      if (name !== 'Svd' && name !== 'Qr')
        expect(() => L[name](wide)).toThrow('square matrix, but it is 1 x 3');
    }
    const other = designs.find((each) => each.design !== design);
    expect(() => L.Svd(other.U.from_tensor(other.design.ones([2, 2])))).toThrow('of the same design');
    expect(() => L.InvM(square)).toThrow('linalg.InvM: the matrix is singular');
    expect(L.Det(square).to_vector()).toEqual([0]);
    expect(() => L.Svd_truncate(square, 0)).toThrow('keepdim is a whole number from 1 up');
    expect(() => L.Svd_truncate(square, 1, Number.NaN)).toThrow('err is a number');
    expect(() => L.ExpH(square, 1000)).toThrow('the result is too large for Double');
    expect(() => L.Svd(U.from_tensor(square, ['a', 'b'], 0))).toThrow('the rowrank is 0 of 2');
    expect(() => L.Svd(U.from_tensor(square, ['_aux_L', 'b'], 1))).toThrow(
      /linalg.Svd: the labels .* repeat/,
    );
    expect(() =>
      L.Eigh(
        U.zeros([
          u1([
            [0, 1],
            [1, 2],
          ]),
          u1(
            [
              [0, 2],
              [1, 1],
            ],
            'OUT',
          ),
        ]),
      ),
    ).toThrow('square in every sector');
  });

  test.runIf(hasGpu())('tensors on the GPU get their results there', () => {
    const x = randomUniTensor(design, 'ComplexFloat', blockBonds, undefined, 2);
    const [onCpu, onGpu] = [x, x.to(0)].map((each) => L.Svd(each));
    expect(onGpu.map((each) => each.device())).toEqual([0, 0, 0]);
    expect(onGpu.map(valuesOf)).toEqual(onCpu.map(valuesOf));
  });

  test.runIf(design.live_allocations)(
    'a call leaves only its results behind, and none if it is refused',
    () => {
      const x = randomUniTensor(design, 'Int32', blockBonds, undefined, 2);
      const before = design.live_allocations();
      expect(() => L.Eigh(x)).toThrow();
      const results = L.Svd_truncate(x, 3, 0, true, 1);
      expect(design.live_allocations() - before).toBe(results.reduce((sum, each) => sum + each.Nblocks(), 0));
    },
  );
});
