import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cytnx, findPython } from '../../support/python.js';
import { scratch, tensorshift } from '../cli/run.js';
import { alterations, alteredCytnx } from '../cytnx/altered.js';
import { needs } from '../needs.js';

needs(() => findPython(cytnx));

const meant = [alterations.integerDivisionGivesDouble, alterations.mendedExp];
const narrow = (calls: string) => [
  '--calls',
  calls,
  '--dtypes',
  'Int32,Int16',
  '--runs',
  '0',
  '--timeout',
  '60',
];
const parity = (cwd: string, newer: string, ...flags: string[]) =>
  tensorshift(['parity', 'cytnx', newer, ...flags], { cwd });

const insideTheChange = `
@replaces(Tensor, "__truediv__")
def _(old, x, y):
    quotient = old(x, y)
    if isinstance(y, Tensor) and x.dtype() == int(Type.Int16):
        return quotient + 1.0
    return quotient

@replaces(Tensor, "Exp")
def _(old, x):
    return old(x) * 2.0`;

test('a build against itself holds, garbage and crashes included', async () => {
  const { status, stdout } = await parity(
    scratch(),
    'cytnx',
    '--seed',
    '1',
    ...narrow('Matmul,Tensor.Mod,Exp'),
  );
  expect(stdout).toMatch(/^Wrong in both.*Tensor.Mod crashes/s);
  expect(status).toBe(0);
});

test('garbage that is right by luck on one side is neither a fix nor a regression', async () => {
  const flags = ['--calls', 'Trace,Contract', '--dtypes', 'Uint32', '--runs', '50', '--max-elements', '100'];
  const { name } = alteredCytnx(alterations.otherHeap);
  const { status, stdout } = await parity(scratch(), name, '--seed', '2', '--timeout', '60', ...flags);
  expect(stdout).toMatch(/^Wrong in both.*64-bit kernel/s);
  // Only permute, of a symmetric diagonal, has a crash of its own.
  expect(stdout).not.toMatch(/(?<!UniTensor.permute) crashes/);
  expect(status).toBe(0);
});

test('accepted changes pass on another seed, and hide no wrong value', async () => {
  const cwd = scratch();
  const calls = narrow('Tensor.Div,Exp,Abs');
  const first = await parity(
    cwd,
    alteredCytnx(...meant, alterations.wrongAbs).name,
    '--seed',
    '1',
    ...calls,
    '--accept',
    'ledger.json',
  );
  expect(first.stdout).toMatch(
    /^Regressions.*Abs.*\nChanges.*integer division gives Double.*Int32 with Int16.*\nFixes.*Exp/s,
  );
  expect(first.status).toBe(1);
  expect(readFileSync(join(cwd, 'ledger.json'), 'utf8')).not.toMatch(/Abs/);
  const page = readFileSync(join(cwd, '.tensorshift/report.html'), 'utf8');
  expect(page).toMatch(
    /<main>\s*<section id="differences">.*href="#group-1">Tensor.Abs gives a wrong value.*right<\/span>/s,
  );

  const again = ['--seed', '2', ...calls, '--ledger', 'ledger.json', '--no-report'];
  expect(await parity(cwd, alteredCytnx(...meant).name, ...again)).toMatchObject({ status: 0 });

  const [sound, faulty] = [alteredCytnx(...meant), alteredCytnx(...meant, insideTheChange)];
  const { failures } = JSON.parse((await parity(cwd, faulty.name, ...again, '--json')).stdout);
  expect(failures.map(({ group }) => group).sort()).toEqual([
    'regression: Tensor.Div gives a wrong value',
    'regression: Tensor.Exp gives a wrong value',
  ]);
  const { file, pythonFile } = failures.find(({ call }) => call === 'Tensor.Div');
  for (const [python, status] of [
    [faulty.python, 1],
    [sound.python, 0],
    [findPython(cytnx), 0],
  ] as const) {
    expect(spawnSync(python, [pythonFile], { cwd }).status).toBe(status);
    expect((await tensorshift(['replay', `cytnx:${python}`, file], { cwd })).status).toBe(status);
  }
}, 240_000);

test('a crash and a leak are regressions, in shards too', async () => {
  const cwd = scratch();
  const { name } = alteredCytnx(alterations.crashingConj, alterations.leakingClone);
  for (const shard of ['1/2', '2/2']) {
    const { stdout } = await parity(
      cwd,
      name,
      '--shard',
      shard,
      '--json',
      '--no-report',
      ...narrow('Tensor.Conj,Tensor.clone'),
    );
    writeFileSync(join(cwd, `${shard[0]}.json`), stdout);
  }
  const { status, stdout } = await tensorshift(['merge', '1.json', '2.json', '--accept', 'ledger.json'], {
    cwd,
  });
  expect(stdout).toMatch(/- Tensor.Conj crashes/);
  expect(stdout).toMatch(/- memory is leaked \(clone\)/);
  expect(status).toBe(1);
  expect(JSON.parse(readFileSync(join(cwd, 'ledger.json'), 'utf8')).entries).toEqual([]);
}, 240_000);
