import { expect, it } from 'vitest';
import { Bond, Symmetry } from '../../unitensor/index.js';

const u1 = [Symmetry.U1()];

it('is a value that its arguments cannot change afterwards', () => {
  const sectors = { qnums: [[1], [-1]], degs: [2, 3], syms: u1 };
  const bond = new Bond(sectors, 'IN');
  sectors.qnums[0][0] = 7;
  expect(String(bond)).toBe('IN U1 ([1] x 2, [-1] x 3)');
  expect(bond.dim).toBe(5);
  expect(bond.equals(bond.redirect())).toBe(false);
  expect(bond.equals(bond.redirect().redirect())).toBe(true);
  expect(bond.equals(new Bond(sectors, 'IN'))).toBe(false);
});

it.each([
  [() => new Bond(0), /Bond: .* from 1 up, but got \[0\]/],
  [() => new Bond(2, 'UP' as never), /Bond: the type .* 'UP'/],
  [() => new Bond({ qnums: [[0]], degs: [1], syms: u1 }), /needs a direction/],
  [() => new Bond({ qnums: [[0]], degs: [1, 1], syms: u1 }, 'IN'), /have 1 and 2/],
  [() => new Bond({ qnums: [[0, 1]], degs: [1], syms: u1 }, 'IN'), /\[0, 1\] is not a list of one charge/],
  [() => new Bond({ qnums: [[3]], degs: [1], syms: [Symmetry.Zn(3)] }, 'IN'), /\[3\] .* \['Z3'\]/],
  [() => Symmetry.Zn(1), /Symmetry.Zn: .* but is 1/],
  [() => Symmetry.from_name('SU2'), /no symmetry is called 'SU2'/],
])('refuses bad input, case %#', (make, message) => {
  expect(make).toThrow(message);
});
