import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Bond, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import { designs } from './fixtures.js';

/** Every bond has a neutral sector somewhere, so every tensor has a block. */
function bondOver(names) {
  const syms = names.map(Symmetry.from_name);
  const charges = fc.tuple(
    ...syms.map(({ modulus }) => fc.integer(modulus ? { min: 0, max: modulus - 1 } : { min: -1, max: 1 })),
  );
  return fc
    .tuple(
      fc.array(charges, { minLength: 1, maxLength: 2 }),
      fc.nat(2),
      fc.array(fc.constantFrom(1, 1, 2), { minLength: 3, maxLength: 3 }),
      fc.constantFrom('IN', 'OUT'),
    )
    .map(([others, place, degs, type]) => {
      const qnums = others.toSpliced(
        place,
        0,
        syms.map(() => 0),
      );
      return new Bond({ qnums, degs: degs.slice(0, qnums.length), syms }, type);
    });
}

const networks = fc.constantFrom(['U1'], ['Z2'], ['Z3'], ['U1', 'Z2']).chain((names) => {
  const bonds = fc.array(bondOver(names), { maxLength: 2 });
  const dtype = fc.constantFrom('Double', 'Float', 'ComplexDouble', 'ComplexFloat', 'Int16');
  return fc.record({
    left: bonds,
    shared: bonds,
    right: bonds,
    dtypes: fc.tuple(dtype, dtype),
    numbers: fc.infiniteStream(fc.noBias(fc.integer({ min: -9, max: 9 }))),
  });
});

const parts = (value) => (typeof value === 'object' ? [value.re + 0, value.im + 0] : [value + 0, 0]);

describe.each(designs)('over %s', (_, design) => {
  const UniTensor = uniTensorsOver(design);

  /** Small whole numbers, so that every dtype is exact, with the axes shuffled in memory. */
  function filled(legs, dtypeName, numbers) {
    const next = () => numbers.next().value;
    const dtype = design.Type[dtypeName];
    const u = UniTensor.zeros(
      legs.map(([, bond]) => bond),
      legs.map(([label]) => label),
      undefined,
      dtype,
    );
    for (let index = 0; index < u.Nblocks(); index++) {
      const block = u.get_block_(index);
      const values = block
        .to_vector()
        .map(() => (dtypeName.startsWith('Complex') ? { re: next(), im: next() } : next()));
      u.put_block(design.Tensor.from_values(dtype, block.shape(), values), index);
    }
    const shuffled = u
      .labels()
      .map((label) => [next(), label])
      .sort(([a], [b]) => a - b);
    return u.permute(shuffled.map(([, label]) => label));
  }

  /** Built from `at` alone, so that the dense side owes nothing to the block code under test. */
  function dense(u) {
    const result = UniTensor.zeros(
      u.bonds().map(({ dim, type }) => new Bond(dim, type)),
      u.labels(),
      u.rowrank(),
      u.dtype(),
    );
    const locators = u
      .shape()
      .reduce(
        (all, dim) => all.flatMap((head) => Array.from({ length: dim }, (_, index) => [...head, index])),
        [[]],
      );
    for (const locator of locators.filter((each) => u.exists(each)))
      result.set_at(locator, u.at(locator).value());
    return result;
  }

  const summary = (u) => ({
    labels: u.labels(),
    rowrank: u.rowrank(),
    shape: u.shape(),
    dtype: u.dtype(),
    values: u.get_block_().to_vector().map(parts),
  });
  const labelled = (prefix, bonds) => bonds.map((bond, index) => [prefix + index, bond]);
  const turned = (bonds) => bonds.map((bond) => bond.redirect());

  it('block contraction equals dense contraction, and leaves its operands their values', () => {
    const property = fc.property(networks, ({ left, shared, right, dtypes, numbers }) => {
      fc.pre(left.length + shared.length > 0 && right.length + shared.length > 0);
      using _scope = new design.Scope();
      const a = filled([...labelled('l', left), ...labelled('s', shared)], dtypes[0], numbers);
      const b = filled([...labelled('s', turned(shared)), ...labelled('r', right)], dtypes[1], numbers);
      const [denseA, denseB] = [dense(a), dense(b)];
      expect(summary(a.contract(b).to_dense())).toEqual(summary(denseA.contract(denseB)));
      expect([a, b].map((u) => summary(u.to_dense()))).toEqual([denseA, denseB].map(summary));
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it('block trace equals dense trace', () => {
    const property = fc.property(networks, ({ left, shared, dtypes, numbers }) => {
      fc.pre(shared.length > 0);
      using _scope = new design.Scope();
      const u = filled(
        [...labelled('l', left), ['x', shared[0]], ['y', shared[0].redirect()]],
        dtypes[0],
        numbers,
      );
      expect(summary(u.Trace('x', 'y').to_dense())).toEqual(summary(dense(u).Trace('x', 'y')));
    });
    fc.assert(property, { seed: 5, numRuns: 80 });
  });
});
