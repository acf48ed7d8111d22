import { expect, test } from 'vitest';
import { check } from '../../migration/check.js';
import { checklist } from '../../migration/checklist.js';
import { writeTree } from '../../migration/code/tree.js';
import { WorkingCopy } from '../../migration/copy/working-copy.js';
import { runGates } from '../../migration/gates/run-gates.js';
import { referenceTree } from '../../migration/series.js';
import { copyAt, edit, gateOptions, outcomes } from '../migration/fixtures.js';
import { hasGpu } from '../needs.js';

const minutes = 60_000;

async function obstaclesOf(copy: WorkingCopy, patienceSeconds?: number) {
  const { checked } = await check(copy, { ...gateOptions, patienceSeconds, gates: ['parity'] });
  return checked.gates[2].obstacles;
}

test('a threefold slowdown passes three gates and is stopped by the fourth', {
  timeout: 10 * minutes,
}, async () => {
  const copy = copyAt(1);
  const file = 'tensor/tensor.ts';
  const line = edit(copy, file, /return (this\.run\('Tensor\.Sum'.*)/, '$1 $1 return $1');
  const { checked } = await check(copy, gateOptions);
  expect(outcomes(checked)).toEqual({
    types: 'passed',
    probes: 'passed',
    parity: 'passed',
    benchmark: 'failed',
  });
  expect(checked.gates[3].obstacles).toMatchObject([
    { file: `legacy/${file}`, line, message: expect.stringMatching(/^sum/) },
  ]);
});

test('a copy that passes all four is remembered, as the code to time the next step against', {
  timeout: 10 * minutes,
}, async () => {
  const copy = copyAt(0);
  writeTree(copy.folder, referenceTree(2));
  edit(copy, 'index.ts', /^/, '// Mine.\n');
  expect(await check(copy, gateOptions)).toMatchObject({ holds: true, reached: 2, next: { step: 3 } });
  expect(WorkingCopy.open(copy.folder).treeAt(2)).toEqual(copy.read());
});

test.runIf(hasGpu())(
  'a leak on WebGPU alone is stopped, though the design counts the memory as freed',
  {
    timeout: 10 * minutes,
  },
  async () => {
    const copy = copyAt(1);
    edit(copy, 'memory-gpu.ts', 'memory.free();', 'Reflect.set(globalThis, String(Math.random()), memory);');
    expect(await obstaclesOf(copy)).toMatchObject([{ against: 'Every allocation is freed' }]);
  },
);

test.each([
  {
    bug: 'a Sum that stops at 256 elements',
    file: 'linalg/reduction.ts',
    from: 'reinterpret(source.data(), dtype, size));',
    to: 'reinterpret(source.data(), dtype, Math.min(size, 256)));',
    call: /Sum|Trace/,
  },
  {
    bug: 'ones([2000]) that ends in zeros',
    file: 'tensor/generators.ts',
    from: 'out.fill(1);',
    to: '$& for (let i = 1024; i < out.storage().size(); i++) out.storage().set_at(i, 0);',
    call: /ones/,
  },
  {
    bug: 'a wrong contiguous of rank 7',
    file: 'tensor/tensor-impl.ts',
    from: 'this.set_storage(new Storage(this._storage.impl().Move_memory(',
    to: 'if (this._shape.length !== 7) $&',
    call: /permute|contiguous/,
  },
])('$bug is stopped by the parity gate', { timeout: 10 * minutes }, async ({ file, from, to, call }) => {
  const copy = copyAt(1);
  edit(copy, file, from, to);
  const [{ against, detail }] = await obstaclesOf(copy);
  expect(against).toMatch(/^It agrees with/);
  expect(detail?.join('\n')).toMatch(call);
});

test('a leak count that counts nothing is stopped', async () => {
  const copy = copyAt(1);
  edit(copy, 'memory.ts', 'return allocations - frees;', 'return 0;');
  expect(await obstaclesOf(copy)).toMatchObject([{ message: expect.stringContaining('live_allocations') }]);
});

test('a hang is stopped, with the program that hangs', async () => {
  const copy = copyAt(1);
  edit(copy, 'storage/int16-storage.ts', /override clone\(.*\{/, '$& while (this.size > 0);');
  const [{ message, detail }] = await obstaclesOf(copy, 5);
  expect([message, detail?.join()]).toEqual([
    'It gave no answer within 5 s.',
    expect.stringContaining('Int16'),
  ]);
});

test('code that throws as it loads is placed', async () => {
  const copy = copyAt(1);
  const line = edit(copy, 'memory.ts', 'let frees = 0;', "$& JSON.parse('');");
  expect(await obstaclesOf(copy)).toMatchObject([{ file: 'legacy/memory.ts', line }]);
});

test.each(checklist().filter(({ resolves }) => resolves.length > 0))(
  'the code before step $step gets every entry wrong that the step resolves',
  async ({ step, resolves }) => {
    const tree = referenceTree(step - 1);
    const { gates } = await runGates(
      { name: 'earlier', step, tree, before: tree },
      { ...gateOptions, gates: ['parity'] },
    );
    const broken = gates[2].obstacles.map(({ against }) => against);
    for (const id of resolves) expect(broken).toContain(`The ledger entry ${id} is resolved`);
  },
);
