// Real Cytnx loads the files that we write, works on them, and saves the results that we are held to.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import * as modern from '../../modern/index.js';
import { cytnx, findPython } from '../../support/python.js';
import { Bond, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import { needs } from '../needs.js';
import { designs } from './fixtures.js';

const spin = new Bond({ qnums: [[1], [-1]], degs: [1, 2], syms: [Symmetry.U1()] }, 'IN');
const pair = new Bond(
  {
    qnums: [
      [1, 0],
      [0, 2],
      [-1, 1],
    ],
    degs: [2, 1, 2],
    syms: [Symmetry.U1(), Symmetry.Zn(3)],
  },
  'IN',
);
const square = (bond) => [bond, bond, bond.redirect(), bond.redirect()];

function inputsOver(design) {
  const { Type } = design;
  const { zeros, from_tensor } = uniTensorsOver(design);
  const random = (bonds, labels, rowrank, dtype = Type.Double, diagonal = false) =>
    zeros(bonds, [...labels], rowrank, dtype, -1, diagonal).uniform_(-1, 1, 7);
  return {
    dense: random(
      [2, 3, 2].map((dim) => new Bond(dim)),
      'abc',
      2,
    ),
    directed: random([new Bond(2, 'IN'), new Bond(3, 'IN'), new Bond(2, 'OUT')], 'abc', 2, Type.ComplexFloat),
    block: random(square(spin), 'abcd', 2),
    two: random(square(pair), 'abcd', 2, Type.ComplexDouble),
    diag: from_tensor(design.arange(1, 4), ['b', 'x'], 1, true),
    sdiag: random([spin, spin.redirect()], 'cx', 1, Type.Double, true),
    whole: from_tensor(design.arange(1, 7, 1, Type.Int32).reshape([2, 3])),
  };
}

const dtypes = modern.builtinDtypes.map(({ name }) => name).filter((name) => !name.startsWith('Complex'));

const cases: [string, (inputs, Type) => unknown][] = [
  ...['dense', 'directed', 'block', 'two', 'diag', 'sdiag', 'whole'].map((name) => [name, (x) => x[name]]),
  ...dtypes.map((name) => [`whole.astype(Type.${name})`, (x, Type) => x.whole.astype(Type[name])]),
  ["block.permute(['c', 'a', 'd', 'b'], 1)", (x) => x.block.permute(['c', 'a', 'd', 'b'], 1)],
  ['dense.permute([2, 0, 1])', (x) => x.dense.permute([2, 0, 1])],
  ["after(dense.combineBonds(['c', 'a']), dense)", (x) => x.dense.combineBonds(['c', 'a'])],
  ['after(dense.combineBonds([0, 2]), dense)', (x) => x.dense.combineBonds([0, 2])],
  ["after(directed.combineBonds(['b', 'a']), directed)", (x) => x.directed.combineBonds(['b', 'a'])],
  ["after(block.combineBonds(['a', 'b']), block)", (x) => x.block.combineBonds(['a', 'b'])],
  ["after(block.combineBonds(['b', 'c'], True), block)", (x) => x.block.combineBonds(['b', 'c'], true)],
  ["after(two.combineBonds(['c', 'd']), two)", (x) => x.two.combineBonds(['c', 'd'])],
  ...[
    ['True', true],
    ['False', false],
  ].map(([python, flag]) => [
    `UniTensor([two.bond('a').combineBond(two.bond('b'), ${python}), two.bond('c'), two.bond('d')], rowrank=1)`,
    ({ two, zeros }) => zeros([two.bond('a').combineBond(two.bond('b'), flag), two.bond('c'), two.bond('d')]),
  ]),
  ['dense.reshape(4, 3)', (x) => x.dense.reshape(4, 3)],
  ['dense.reshape_(-1, 2, rowrank=1)', (x) => x.dense.reshape_([-1, 2], 1)],
  ['diag.reshape(9)', (x) => x.diag.reshape(9)],
  ['dense.truncate_(1, 2)', (x) => x.dense.truncate_('b', 2)],
  ['diag.truncate_(0, 2)', (x) => x.diag.truncate_(0, 2)],
  ['block.truncate_(1, 1)', (x) => x.block.truncate_(1, 1)],
  ['block.set_rowrank(0)', (x) => x.block.set_rowrank(0)],
  ['dense.set_rowrank_(3)', (x) => x.dense.set_rowrank_(3)],
  ["dense.relabel_('b', 'z')", (x) => x.dense.relabel_('b', 'z')],
  ["block.relabel_(['a', 'b'], ['b', 'a'])", (x) => x.block.relabel_(['a', 'b'], ['b', 'a'])],
  ["block.relabel(2, 'z')", (x) => x.block.relabel(2, 'z')],
  ['two.normalize()', (x) => x.two.normalize()],
  ['dense.normalize_()', (x) => x.dense.normalize_()],
  ['sdiag.normalize()', (x) => x.sdiag.normalize()],
  ['dense / 4.0', (x) => x.dense.Div(4)],
  ['whole / 2', (x) => x.whole.Div(2n)],
  ['sdiag / 3.0', (x) => x.sdiag.Div(3)],
  ['two.Inv(0.5)', (x) => x.two.Inv(0.5)],
  ['directed.Inv()', (x) => x.directed.Inv()],
  ['whole.Inv(2)', (x) => x.whole.Inv(2)],
  ['diag.Pow(0.5)', (x) => x.diag.Pow(0.5)],
  ['diag.to_dense()', (x) => x.diag.to_dense()],
  ['sdiag.to_dense()', (x) => x.sdiag.to_dense()],
  ['diag + diag', (x) => x.diag.Add(x.diag)],
  ['diag - diag.to_dense() * 3.0', (x) => x.diag.Sub(x.diag.to_dense().Mul(3))],
  ['dense.contract(diag)', (x) => x.dense.contract(x.diag)],
  ['diag.contract(dense)', (x) => x.diag.contract(x.dense)],
  ['block.contract(sdiag)', (x) => x.block.contract(x.sdiag)],
  ['sdiag.contract(block)', (x) => x.sdiag.contract(x.block)],
  ["diag.contract(diag.relabel(['x', 'y']))", (x) => x.diag.contract(x.diag.relabel(['x', 'y']))],
  ["diag.contract(diag.relabel(['p', 'q']))", (x) => x.diag.contract(x.diag.relabel(['p', 'q']))],
  // Cytnx 1.1.1 adds stray bytes to a name that it loads, so the inputs have none.
  ["dense.set_name('ψ')", (x) => x.dense.set_name('ψ')],
  ['diag.Trace()', (x) => x.diag.Trace()],
  ['sdiag.Trace(0, 1)', (x) => x.sdiag.Trace(0, 1)],
  ['after(dense.uniform_(2, 3, 11), dense)', (x) => x.dense.uniform_(2, 3, 11)],
  ['after(directed.uniform_(-1, 3, 0), directed)', (x) => x.directed.uniform_(-1, 3, 0)],
  ['after(dense.normal_(1, 2, 4000000000), dense)', (x) => x.dense.normal_(1, 2, 4e9)],
];

const folder = mkdtempSync(join(tmpdir(), 'unitensor-'));
afterAll(() => rmSync(folder, { recursive: true }));

needs(() => {
  const inputs = inputsOver(modern);
  for (const [name, unitensor] of Object.entries(inputs)) unitensor.Save(join(folder, `${name}.cytnx`));
  execFileSync(findPython(cytnx), ['-B', join(import.meta.dirname, 'cytnx_peer.py')], {
    input: JSON.stringify({ folder, inputs: Object.keys(inputs), cases: cases.map(([python]) => python) }),
    stdio: 'pipe',
  });
});

describe.each(designs)('over %s', (_, design) => {
  const { Load, zeros } = uniTensorsOver(design);

  test.each(cases.map((each, number) => [...each, number]))('%s', (_, ours, number) => {
    const [mine, theirs] = [
      ours({ ...inputsOver(design), zeros }, design.Type),
      Load(join(folder, `${number}.cytnx`)),
    ];
    // It gives the name, bonds, labels and rowrank, and each block's sectors, shape and dtype.
    expect(String(mine)).toBe(String(theirs));
    const rtol = mine.dtype() === design.Type.ComplexFloat ? 1e-6 : 1e-14;
    expect(mine.allclose(theirs, { rtol, atol: rtol })).toBe(true);
  });

  test('writes the very bytes that Cytnx does for a UniTensor that Cytnx made', () => {
    for (const [number, [python]] of cases.entries()) {
      // Cytnx marks these as diagonal or as blocks, though they have no bonds.
      if (python.includes('Trace')) continue;
      const bytes = readFileSync(join(folder, `${number}.cytnx`));
      expect(Buffer.from(Load(bytes).Save()).toString('hex'), python).toBe(bytes.toString('hex'));
    }
  });
});
