// What real Cytnx cannot settle: where we do more than it does, or otherwise, and what we refuse.
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import * as modern from '../../modern/index.js';
import { Bond, Symmetry, typedUniTensorsOver, uniTensorsOver } from '../../unitensor/index.js';
import { blockMatrix, charged, designs, valuesOf } from './fixtures.js';

describe.each(designs)('over %s', (_, design) => {
  const UniTensor = uniTensorsOver(design);
  const { Type } = design;
  const matrix = (labels?) => blockMatrix(design, UniTensor, labels);
  const diagonal = (bond, labels, dtype = Type.Double) =>
    UniTensor.zeros([bond, bond.redirect()], [...labels], 1, dtype, -1, true).uniform_(1, 2, 5);
  const twice = new Bond({ qnums: [[1], [0], [1]], degs: [2, 1, 3], syms: [Symmetry.U1()] }, 'OUT');

  it.each([
    ['plain', new Bond(3), Type.Double],
    ['symmetric', charged, Type.ComplexFloat],
    ['repeating a charge', twice, Type.ComplexDouble],
  ])('contracts a diagonal as its matrix does, on a bond that is %s', (_, bond, dtype) => {
    const full = UniTensor.zeros([bond, bond, bond.redirect(), bond.redirect()], [...'abcd'], 2, dtype);
    full.uniform_(-1, 1, 1);
    const pairs = [
      ...['cx', 'xa', 'cb', 'xy'].map((labels) => [diagonal(bond, labels, dtype), full]),
      ...['bc', 'ca', 'ba'].map((labels) => [diagonal(bond, 'ab', dtype), diagonal(bond, labels, dtype)]),
    ];
    const written = (each) => (each.is_diag() ? each.to_dense() : each);
    for (const [left, right] of pairs.flatMap((pair) => [pair, pair.toReversed()])) {
      const [result, expected] = [left.contract(right), written(left).contract(written(right))];
      expect(result.allclose(expected, { atol: 1e-6 })).toBe(true);
      expect(result.dtype()).toBe(dtype);
      expect(result.is_diag()).toBe(left.is_diag() && right.is_diag() && result.rank() === 2);
    }
  });

  it('contracts a diagonal whose matrix would fit no memory', () => {
    const vector = design.ones([300000]);
    const long = UniTensor.from_tensor(vector.Mul(2), ['i', 'j'], 1, true);
    expect(
      long
        .contract(UniTensor.from_tensor(vector, ['j']))
        .at([299999])
        .value(),
    ).toBe(2);
  });

  it('reads a diagonal by one index or two', () => {
    const s = diagonal(charged, 'ab');
    s.set_at([1], 7);
    expect([s.at([1]).value(), s.at([1, 1]).value(), s.exists([0, 1]), s.exists([0, 2])]).toEqual([
      7,
      7,
      false,
      false,
    ]);
    expect(() => s.set_at([0, 1], 1)).toThrow(/off the diagonal/);
    expect(s.Dagger().permute([1, 0]).at([1]).value()).toBe(7);
    expect(s.truncate('b', 0).shape()).toEqual([1, 1]);
  });

  it('adds and subtracts by label when asked to', () => {
    const m = matrix();
    const sum = m.Add(m.permute(['b', 'a']).contiguous(), { by_label: true });
    expect([sum.equals(m.Mul(2)), sum.Sub(m, { by_label: true }).equals(m)]).toEqual([true, true]);
    expect(m.Add(m).labels()).toEqual(['0', '1']);
  });

  it('combines the same bonds of two tensors without changing their contraction', () => {
    const bonds = [twice, charged, twice, charged.redirect()];
    const left = UniTensor.zeros(bonds, [...'abcd']).uniform_(-1, 1, 2);
    const right = left.Dagger().relabel('b', 'x');
    const fused = [left, right].map((each) => each.clone().combineBonds(['c', 'a']));
    expect(fused[0].bond('c').equals(twice.combineBond(twice))).toBe(true);
    expect(fused[0].contract(fused[1]).allclose(left.contract(right), { rtol: 1e-13, atol: 1e-13 })).toBe(
      true,
    );
  });

  it('fills and normalizes in the memory that its views show', () => {
    const m = matrix();
    const view = m.permute(['b', 'a']);
    view.uniform_(2, 3, 9).normalize_();
    expect(m.Norm().item().value()).toBeCloseTo(1, 14);
    expect(m.permute(['b', 'a']).equals(view)).toBe(true);
    expect(new Set(valuesOf(m)).size).toBe(6);
    expect(
      matrix()
        .uniform_(0, 1, 9)
        .equals(matrix().uniform_(0, 1, 9)),
    ).toBe(true);
    expect(matrix().uniform_().equals(matrix().uniform_())).toBe(false);
  });

  it('inverts complex numbers of any size, and normalizes whole numbers in Double', () => {
    const values = [1e200, 1e-200].map((part) => ({ re: part, im: part }));
    const inverse = UniTensor.from_tensor(design.Tensor.from_values(Type.ComplexDouble, [2], values)).Inv();
    expect(valuesOf(inverse).map(({ re, im }, at) => [re * values[at].re, im * values[at].re])).toEqual(
      new Array(2).fill([expect.closeTo(0.5, 14), expect.closeTo(-0.5, 14)]),
    );
    expect(
      matrix()
        .astype(Type.Int16)
        .normalize()
        .allclose(matrix().Div(Math.sqrt(55))),
    ).toBe(true);
  });

  it('says whether two are equal or close', () => {
    const near = matrix().Mul(1 + 1e-9);
    expect([matrix().equals(matrix().astype(Type.Int16)), matrix().allclose(near)]).toEqual([true, true]);
    const others = [near, matrix(['a', 'c']), matrix().Dagger(), matrix().to_dense()];
    expect(others.map((other) => matrix().equals(other))).toEqual([false, false, false, false]);
    expect(matrix().allclose(near, { rtol: 1e-12, atol: 0 })).toBe(false);
  });

  it.each([
    [(m) => m.Norm(0), /UniTensor.Norm: takes no arguments/],
    [(m) => m.contract(m, true), /UniTensor.contract: takes at most 1/],
    [(m) => m.get_block(['a', 'b'], [0, 0]), /UniTensor.get_block: takes at most 1/],
    [(m) => m.put_block(m.get_block(), 0, true), /UniTensor.put_block: the options must be an object/],
    [(m) => m.Add(m, { byLabel: true }), /UniTensor.Add: there is no option "byLabel"/],
    [(m) => m.Add(matrix(['a', 'c']), { by_label: true }), /UniTensor.Add: needs the same labels/],
    [(m) => m.Mul(m), /UniTensor.Mul: needs a number/],
    [(m) => Object.assign(m, { 0: 5 }), /UniTensor: brackets such as \[0\] reach no element/],
    [(m) => Object.assign(m.at([0, 0]), { value: 5 }), /Use set_at/],
    [(m) => m.item(), /UniTensor.item: needs one element, but the shape is \[3, 3\]/],
    [(m) => m.reshape_(9), /UniTensor.reshape_: bonds with a direction/],
    [(m) => m.combineBonds(['a', 'b']), /UniTensor.combineBonds: .* need the same direction/],
    [(m) => m.combineBonds(['a']), /needs two bonds or more/],
    [(m) => m.truncate_('a', 2), /UniTensor.truncate_: cannot remove sector 2/],
    [(m) => m.set_rowrank_(3), /UniTensor.set_rowrank_: rowrank must be from 0 to 2/],
    [(m) => m.relabel_('a', 'b'), /UniTensor.relabel_: the labels .* repeat/],
    [(m) => m.uniform_(1, 1), /UniTensor.uniform_: low must be below high/],
    [(m) => m.normal_(0, 1, 0.5), /UniTensor.normal_: the seed/],
    [(m) => m.astype(Type.Int32).uniform_(), /needs a float or complex dtype, not Int32/],
    [(m) => m.Mul(0).normalize(), /UniTensor.normalize: cannot divide by a norm of 0/],
    [() => UniTensor.zeros([charged, charged], undefined, 1, Type.Double, -1, true), /needs to meet/],
    [() => UniTensor.from_tensor(design.eye(2), undefined, 1, true), /a diagonal is given as a vector/],
    [() => diagonal(charged, 'ab').set_rowrank(2), /rowrank must be from 1 to 1/],
    [() => new Bond(2, 'IN', 3), /Bond: takes at most 2/],
    [() => charged.combineBond(charged.redirect()), /Bond.combineBond: .* same direction/],
    [() => Symmetry.U1(2), /Symmetry.U1: takes no arguments/],
  ])('refuses bad input and changes nothing, case %#', (misuse, message) => {
    const m = matrix();
    expect(() => misuse(m)).toThrow(message);
    expect([String(m), valuesOf(m)]).toEqual([String(matrix()), valuesOf(matrix())]);
  });
});

it('leaves both operands of a contraction with their views, over modern', () => {
  const operands = [
    ['i', 'j'],
    ['k', 'i'],
  ].map((labels) => blockMatrix(modern, uniTensorsOver(modern), labels));
  const views = operands.map((each) => [each.relabel(['p', 'q']), each.get_block_().reshape([4])]);
  operands[0].contract(operands[1]);
  for (const each of operands) each.set_at([0, 1], 9);
  expect(views.map(([view, flat]) => [view.at([0, 1]).value(), flat.at([1]).value()])).toEqual([
    [9, 9],
    [9, 9],
  ]);
});

describe('typed', () => {
  const { zeros, from } = typedUniTensorsOver(modern);
  const { Double, Float, Int32, TypedTensor } = modern;
  const bonds = [new Bond(2), new Bond(3)];

  it('takes labels by position or by name, and refuses an unknown option', () => {
    const made = [
      zeros(Double, bonds, ['i', 'j'], 2),
      from(TypedTensor.ones(Double, [2, 3]), { labels: ['i', 'j'], rowrank: 2 }),
    ];
    expect(made.map(({ labels, rowrank }) => [labels, rowrank])).toEqual(new Array(2).fill([['i', 'j'], 2]));
    expect(() => zeros(Double, bonds, { label: ['i', 'j'] })).toThrow(/there is no option "label"/);
    expect(() => Object.assign(made[0], { 0: 5 })).toThrow(/TypedUniTensor: brackets/);
    expect(() => made[0].norm(0)).toThrow(/TypedUniTensor.norm: takes no arguments/);
  });

  it('changes no shape in place, and gives the dtypes that its types promise', () => {
    const u = zeros(Float, bonds, ['i', 'j']).fillNormal(0, 1, 1);
    const results = [u.combineBonds(['j', 'i']), u.reshape(3, 2), u.truncate('j', 1), u.withRowrank(0), u];
    expect(results.map(({ shape }) => shape)).toEqual([[6], [3, 2], [2, 1], [2, 3], [2, 3]]);
    const s = from(TypedTensor.from(Int32, [1, 2]), { diagonal: true });
    expect([s.isDiagonal, s.trace().item()]).toEqual([true, 3]);
    const dtypes = [s.inv(), s.normalize(), s.pow(2), s.div(2), u.inv(), u.normalize(), u.pow(2)].map(
      ({ dtype }) => dtype,
    );
    expect(dtypes).toEqual([Double, Double, Double, Double, Float, Float, Float]);
    expect(u.add(u.permute(['j', 'i']), { byLabel: true }).equals(u.mul(2))).toBe(true);
  });
});

describe.each([
  ...designs.map(([name, design]) => [name, () => blockMatrix(design, uniTensorsOver(design))]),
  [
    'typed',
    () => typedUniTensorsOver(modern).narrow(blockMatrix(modern, uniTensorsOver(modern)), modern.Double),
  ],
])("a %s UniTensor among JavaScript's own tools", (_, make) => {
  const untyped = (u) => u.untyped?.() ?? u;

  it('is deeply equal to one made alike, and to no other', () => {
    const changed = make();
    untyped(changed).set_at([2, 2], 6);
    expect(make()).toEqual(make());
    expect(isDeepStrictEqual(make(), make())).toBe(true);
    for (const other of [changed, make().relabel(['a', 'c']), make().permute([1, 0]).relabel(['a', 'b'])]) {
      expect(make()).not.toEqual(other);
      expect(isDeepStrictEqual(make(), other)).toBe(false);
    }
    const [first, again, second] = [
      [0, 0],
      [0, 0],
      [0, 1],
    ].map((locator) => untyped(make()).at(locator));
    expect([isDeepStrictEqual(first, again), isDeepStrictEqual(first, second)]).toEqual([true, false]);
  });

  it('keeps its values in JSON, and refuses structuredClone', () => {
    const { labels, bonds, blocks } = JSON.parse(JSON.stringify(make()));
    expect([labels, bonds[0].qnums, blocks.map(({ tensor }) => tensor.values)]).toEqual([
      ['a', 'b'],
      [[0], [1]],
      [[1, 2, 3, 4], [5]],
    ]);
    expect(() => structuredClone(make())).toThrow(/could not be cloned/);
  });
});

it('compares bonds by value, whatever has been asked of them', () => {
  const fresh = (charge) => new Bond({ qnums: [[charge], [1]], degs: [2, 1], syms: [Symmetry.U1()] }, 'IN');
  expect(charged.redirect().redirect()).toStrictEqual(fresh(-0));
  expect([isDeepStrictEqual(charged, fresh(2)), charged.equals(3)]).toEqual([false, false]);
  expect(structuredClone(charged)).toEqual(JSON.parse(JSON.stringify(charged)));
  expect(new Bond(charged).type).toBe('IN');
});
