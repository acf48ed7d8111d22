import { describe, expect, it } from 'vitest';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { Bond, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import { hasGpu } from '../needs.js';
import { blockMatrix, charged, designs, valuesOf } from './fixtures.js';

describe.each(designs)('over %s', (_, design) => {
  const UniTensor = uniTensorsOver(design);
  const matrix = (labels?) => blockMatrix(design, UniTensor, labels);

  it('reports a forbidden element as absent and refuses to write it', () => {
    const m = matrix();
    expect([m.exists([1, 0]), m.at([1, 0]).exists(), m.at([1, 0]).value()]).toEqual([true, true, 3]);
    expect([m.exists([0, 2]), m.at([0, 2]).exists()]).toEqual([false, false]);
    expect(() => m.at([0, 2]).value()).toThrow(/UniTensor.at: the element \[0, 2\] does not exist/);
    expect(() => m.set_at([0, 2], 9)).toThrow(/UniTensor.set_at: the element \[0, 2\] does not exist/);
    expect(valuesOf(m)).toEqual([1, 2, 0, 3, 4, 0, 0, 0, 5]);
  });

  it('keeps the blocks that every one of several symmetries allows', () => {
    const sectors = {
      qnums: [
        [1, 0],
        [-1, 1],
        [-1, 2],
      ],
      degs: [1, 1, 1],
      syms: [Symmetry.U1(), Symmetry.Zn(3)],
    };
    const neutral = { qnums: [[0, 2]], degs: [1], syms: sectors.syms };
    const u = UniTensor.zeros([new Bond(sectors, 'IN'), new Bond(sectors, 'IN'), new Bond(neutral, 'IN')]);
    expect([u.Nblocks(), u.get_qindices(0), u.get_qindices(1)]).toEqual([2, [0, 1, 0], [1, 0, 0]]);
  });

  it('relabels into a view whose axes are its own', () => {
    const m = matrix();
    const view = m.relabel(['b'], ['c']);
    expect(view.labels()).toEqual(['a', 'c']);
    view.permute_(['c', 'a']).set_at([0, 1], 7);
    expect([m.labels(), valuesOf(m)]).toEqual([
      ['a', 'b'],
      [1, 2, 0, 7, 4, 0, 0, 0, 5],
    ]);
    expect(m.relabel(['x', 'y']).labels()).toEqual(['x', 'y']);
  });

  it('contracts, traces and adds', () => {
    const m = matrix();
    expect(valuesOf(m.contract(matrix(['b', 'c'])))).toEqual([7, 10, 0, 15, 22, 0, 0, 0, 25]);
    expect(m.Trace('a', 'b').at([]).value()).toBe(10);
    expect(m.Dagger().contract(m).at([]).value()).toBe(55);
    expect(m.Norm().item().value()).toBeCloseTo(Math.sqrt(55), 13);
    expect(valuesOf(m.Mul(3).Sub(m))).toEqual(valuesOf(m.Add(m)));
    expect(valuesOf(m.Trace('a', 'b').contract(m))).toEqual(valuesOf(m.Mul(10)));
  });

  it('takes the conjugate transpose of a dense tensor', () => {
    const values = [1, 2, 3, 4, 5, 6].map((im) => ({ re: 1, im }));
    const u = UniTensor.from_tensor(
      design.Tensor.from_values(design.Type.ComplexDouble, [1, 2, 3], values),
      ['a', 'b', 'c'],
      2,
    ).Dagger();
    expect([u.labels(), u.rowrank()]).toEqual([['c', 'a', 'b'], 1]);
    expect(valuesOf(u).map(({ im }) => im)).toEqual([-1, -4, -2, -5, -3, -6]);
  });

  it.runIf(hasGpu())('goes to the GPU and back', () => {
    const m = matrix();
    const there = m.to(design.Device.gpu);
    expect([m.to(design.Device.cpu) === m, m.device(), there.get_block_(1).device()]).toEqual([true, -1, 0]);
    const square = there.contract(there.relabel(['b', 'c']));
    expect(square.device()).toBe(design.Device.gpu);
    expect(valuesOf(square.to(design.Device.cpu))).toEqual([7, 10, 0, 15, 22, 0, 0, 0, 25]);
  });

  it.each([
    [(m) => m.contract(m), /UniTensor.contract: at 'a', the bond IN U1 .* needs to meet OUT U1/],
    [(m) => m.contract(m.to_dense()), /UniTensor.contract: the bonds .* do not go together/],
    [(m) => m.Add(m.Dagger()), /UniTensor.Add: needs the same bonds/],
    [(m) => m.Add(3), /UniTensor.Add: needs a UniTensor/],
    [(m) => m.Trace('a', 'a'), /UniTensor.Trace: needs two labels/],
    [(m) => m.Trace('a', 'z'), /UniTensor.Trace: there is no label 'z'/],
    [(m) => m.permute_(['a', 'a']), /UniTensor.permute_: the labels .* repeat/],
    [(m) => m.permute(['b', 'a'], 2), /UniTensor.permute: rowrank must be from 1 to 1/],
    [(m) => m.relabel(['a'], ['b']), /UniTensor.relabel: the labels .* repeat/],
    [(m) => m.at([0, 3]), /UniTensor.at: \[0, 3\] is not an element of shape \[3, 3\]/],
    [(m) => m.get_block([0, 1]), /UniTensor.get_block: there is no block \[0, 1\]/],
    [
      (m) => m.put_block(design.ones([2]), 0),
      /UniTensor.put_block: block 0 has shape \[2, 2\], but got \[2\]/,
    ],
    [(m) => m.put_block(design.ones([1, 1], design.Type.Float), 1), /is Double on device -1, but got Float/],
    [() => UniTensor.zeros([charged, new Bond(2)]), /UniTensor.zeros: the bonds .* do not go together/],
    [() => UniTensor.zeros([new Bond({ ...charged, qnums: [[1], [2]] }, 'IN')]), /forbids every element/],
    [() => UniTensor.from_tensor(design.ones([2, 2]), ['a']), /UniTensor.from_tensor: needs 2 labels/],
  ])('refuses bad input and changes nothing, case %#', (misuse, message) => {
    const m = matrix();
    expect(() => misuse(m)).toThrow(message);
    expect([String(m), valuesOf(m)]).toEqual([String(matrix()), valuesOf(matrix())]);
  });

  it('says so when a shared block no longer fits its bonds', () => {
    const m = matrix();
    m.get_block_(0).reshape_([4]);
    expect(() => m.Norm()).toThrow(/block 0 now has shape \[4\], but its bonds need \[2, 2\]/);
  });
});

it('refuses a rowrank before permuting over modern, and like Cytnx after it over legacy', () => {
  const labels = designs.map(([, design]) => {
    const m = blockMatrix(design, uniTensorsOver(design));
    expect(() => m.permute_(['b', 'a'], 0)).toThrow(/rowrank/);
    return m.labels().join('');
  });
  expect(labels).toEqual(['ba', 'ab']);
});

it('refuses to mix the designs', () => {
  const [old, fresh] = designs.map(([, design]) => blockMatrix(design, uniTensorsOver(design)));
  expect(() => old.Add(fresh)).toThrow(/over the same design/);
  expect(() => uniTensorsOver(modern).from_tensor(old.get_block())).toThrow(/of the same design/);
});

it('leaves no temporaries in legacy, after results and after refusals', () => {
  const before = legacy.live_allocations();
  {
    using _scope = new legacy.Scope();
    const m = blockMatrix(legacy, uniTensorsOver(legacy));
    const other = m.permute(['b', 'a']).contiguous().relabel(['b', 'c']).Dagger();
    const held = legacy.live_allocations();
    m.contract(other);
    m.Norm();
    m.Trace('a', 'b');
    expect(legacy.live_allocations() - held).toBe(2 + 1 + 1);
    const complex = m.astype(legacy.Type.ComplexFloat);
    expect(() => complex.astype(legacy.Type.Double)).toThrow();
    expect(legacy.live_allocations() - held).toBe(4 + 2);
  }
  expect(legacy.live_allocations()).toBe(before);
});
