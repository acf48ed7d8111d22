import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { fromFlat, toFlat } from '../../unitensor/flat.js';
import { Bond, MAX_BLOCKS, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import { range } from '../../unitensor/lists.js';
import { fromMatrices, toMatrices } from '../../unitensor/matrices.js';
import { pairingOf, planOf } from '../../unitensor/plan.js';
import { partsOf, UniTensor } from '../../unitensor/unitensor.js';
import { blockMatrix, charged, designs } from './fixtures.js';

const { zeros } = uniTensorsOver(modern);
const bondOf = (charges, symmetry = Symmetry.U1(), size = 1) =>
  new Bond(
    { qnums: charges.map((charge) => [charge]), degs: charges.map(() => size), syms: [symmetry] },
    'IN',
  );

it('finds the blocks that trying every choice of sectors finds, in the same order', () => {
  const sector = fc.tuple(fc.integer({ min: -2, max: 2 }), fc.nat(2));
  const bond = fc.tuple(fc.array(sector, { minLength: 1, maxLength: 4 }), fc.constantFrom('IN', 'OUT'));
  const syms = [Symmetry.U1(), Symmetry.Zn(3)];
  const property = fc.property(fc.array(bond, { minLength: 1, maxLength: 5 }), (specs) => {
    const bonds = specs.map(([qnums, type]) => new Bond({ qnums, degs: qnums.map(() => 1), syms }, type));
    const flow = (choice, at) =>
      choice.reduce(
        (sum, each, axis) => sum + (bonds[axis].type === 'IN' ? 1 : -1) * bonds[axis].qnums[each][at],
        0,
      );
    const allowed = bonds
      .reduce((all, { degs }) => all.flatMap((head) => degs.map((_, each) => [...head, each])), [[]])
      .filter((choice) => flow(choice, 0) === 0 && flow(choice, 1) % 3 === 0);
    if (allowed.length === 0) expect(() => zeros(bonds)).toThrow(/forbids every element/);
    else {
      const made = zeros(bonds);
      expect(range(made.Nblocks()).map((index) => made.get_qindices(index))).toEqual(allowed);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('makes the few blocks of bonds that have far too many choices of sectors to try', () => {
  const spins = new Array(50).fill(bondOf([0, 1]));
  expect(zeros([...spins, bondOf([1]).redirect()]).Nblocks()).toBe(50);
  expect(zeros(new Array(6).fill(bondOf(range(2000)))).Nblocks()).toBe(1);
  expect(zeros(new Array(40).fill(bondOf([0, 1], Symmetry.Zn(41)))).Nblocks()).toBe(1);
});

it('refuses by name what is past its limits', () => {
  expect(() => zeros(new Array(30).fill(bondOf([1, -1])))).toThrow(
    `UniTensor.zeros: the bonds make 155117520 blocks, and the limit is ${MAX_BLOCKS}.`,
  );
  expect(() => zeros(new Array(20000).fill(bondOf([0])))).toThrow(/20000 bonds, and the limit is 64/);
  expect(() => zeros(new Array(3).fill(bondOf([2 ** 52, -1])))).toThrow(/could add up to more than 2\^53/);
  const wide = bondOf(range(2000));
  expect(() => wide.combineBond(wide)).toThrow(/Bond.combineBond: .* 4000000 pairs of sectors/);
});

it('plans a contraction once for operands that are made alike', () => {
  const plan = () => {
    const [left, right] = [
      ['a', 'b'],
      ['b', 'c'],
    ].map((labels) =>
      partsOf(
        'test',
        blockMatrix(modern, uniTensorsOver(modern), labels).Dagger().permute([1, 0]).permute([1, 0]),
      ),
    );
    return planOf('test', left, right, pairingOf(left, right));
  };
  expect(plan()).toBe(plan());
});

it('holds one term of a contraction at a time', () => {
  let most = 0;
  class Scope extends legacy.Scope {
    [Symbol.dispose]() {
      most = Math.max(most, legacy.live_allocations());
      super[Symbol.dispose]();
    }
  }
  using _scope = new legacy.Scope();
  const leg = bondOf(range(8), Symmetry.Zn(8));
  const left = uniTensorsOver({ ...legacy, Scope }).zeros([leg, leg, leg], ['a', 'i', 'j']);
  const right = left.Dagger().relabel('a', 'b').permute(['i', 'j', 'b']).contiguous();
  const before = legacy.live_allocations();
  const result = left.contract(right);
  expect(most - before).toBeGreaterThanOrEqual(result.Nblocks());
  expect(most - before).toBeLessThanOrEqual(result.Nblocks() + 2);
});

describe.each(designs)('over %s', (_, design) => {
  const other = bondOf([1, 0, 1], Symmetry.U1(), 2);
  const random = () =>
    uniTensorsOver(design)
      .zeros([charged, other.redirect(), other, charged.redirect()], [...'abcd'])
      .uniform_(0, 1, 3)
      .permute([...'cadb'], 2);

  it('shows a UniTensor as a matrix for each net charge of its rows, and builds it back', () => {
    const source = random();
    const parts = partsOf('test', source);
    const matrices = toMatrices(parts);
    expect(matrices.map(({ charges, matrix }) => [charges, matrix.shape()])).toEqual([
      [[0], [4, 4]],
      [[1], [10, 10]],
      [[2], [4, 4]],
    ]);
    const trace = matrices.reduce((sum, { matrix }) => sum + matrix.Norm().item().value() ** 2, 0);
    expect(trace).toBeCloseTo(source.Norm().item().value() ** 2, 12);
    expect(matrices[0].matrix.at([1, 2]).value()).toBe(source.at([2, 1, 1, 2]).value());
    expect(new UniTensor(fromMatrices('test', design, parts, matrices)).equals(source)).toBe(true);
  });

  it('flattens a UniTensor in the order of another, and builds it back', () => {
    const source = random();
    const like = partsOf('test', source);
    const vector = toFlat(partsOf('test', source.permute([...'abcd']).contiguous()), like);
    expect(vector.shape()).toEqual([132]);
    expect(new UniTensor(fromFlat(like, vector)).equals(source)).toBe(true);
  });
});
