import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../migration/check.js';
import { writeTree } from '../../migration/code/tree.js';
import { WorkingCopy } from '../../migration/copy/working-copy.js';
import { referenceTree } from '../../migration/series.js';
import { describeCheck } from '../../migration/text/reports.js';
import { copyAt, edit, gateOptions, outcomes } from './fixtures.js';

const quick = { ...gateOptions, gates: ['types', 'probes'] } as const;
const doubles = 'storage/double-storage.ts';
const stoppedByParity = { types: 'passed', probes: 'passed', parity: 'failed', benchmark: 'not run' };

describe('check', () => {
  test('gives a new copy the places that stand before step 1', async () => {
    const copy = copyAt(0);
    const line = edit(copy, 'storage/storage-base.ts', '  Mem: VoidPtr', '$&');
    const report = await check(copy, gateOptions);
    expect(report).toMatchObject({ holds: true, reached: 0, next: { step: 1 } });
    expect(describeCheck(report)).toContain(
      `${join(copy.folder, 'legacy/storage/storage-base.ts')}:${line}  Any code can assign to Mem`,
    );
  });

  test('lays a claim that was undone to the step that the copy had passed', async () => {
    const copy = copyAt(2);
    const line = edit(copy, doubles, 'extends Storage_base {', '$& spare = 0;');
    const { holds, checked } = await check(copy, quick);
    expect([holds, checked.step]).toEqual([false, 2]);
    expect(checked.gates[1].obstacles).toMatchObject([{ file: `legacy/${doubles}`, line }]);
  });

  test('does not take Init under another name for step 3', async () => {
    const copy = copyAt(2);
    const rename = (text: string) =>
      text
        .replace(/\b(USI|_)?Init/g, '$1Setup')
        .replace('size === undefined ? USISetup[Type.Double]() : allocate(size,', 'allocate(size ?? 0,');
    writeTree(copy.folder, new Map([...copy.read()].map(([path, text]) => [path, rename(text)])));
    const { checked, next } = await check(copy, quick);
    expect([checked.step, checked.holds]).toEqual([2, true]);
    expect(
      next?.obstacles.map(({ message }) => message.replace(/^AssertionError.*?: /, '').split(' ')[0]),
    ).toEqual(expect.arrayContaining(['DoubleStorage', 'Setup', '_Setup_byptr', 'Storage.Setup']));
  });

  test('places type errors, silenced or not, and does not find a deleted file in the package', async () => {
    const copy = copyAt(0);
    const silenced = edit(copy, doubles, /^/, '// @ts-nocheck\n');
    const importing = edit(copy, 'index.ts', './profiling.js', '$&');
    const wrong = edit(copy, 'memory.ts', 'let frees = 0', 'let frees: number = []');
    rmSync(join(copy.folder, 'legacy', 'profiling.ts'));
    const { checked } = await check(copy, gateOptions);
    expect(outcomes(checked)).toMatchObject({ types: 'failed', parity: 'not run' });
    expect(checked.gates[0].obstacles.map(({ file, line }) => `${file}:${line}`)).toEqual([
      `legacy/index.ts:${importing}`,
      `legacy/memory.ts:${wrong}`,
      `legacy/${doubles}:${silenced}`,
    ]);
  });
});

describe('the parity gate stops', () => {
  test('a wrong value, and names the edit that gives it', async () => {
    const copy = copyAt(1);
    edit(copy, 'utils/fill-cpu.ts', 'export function Fill_cpu_cd', '// Harmless.\n$&');
    const line = edit(copy, 'utils/fill-cpu.ts', /(Int16Array\(des, 0, len\)\.fill\(value)/, '$1, 1');
    const { checked } = await check(copy, gateOptions);
    expect(outcomes(checked)).toEqual(stoppedByParity);
    expect(checked.gates[2].obstacles).toMatchObject([{ file: 'legacy/utils/fill-cpu.ts', line }]);
  });

  test("the real library's leak: the pointer moves into the subclass, and is no longer freed", async () => {
    const copy = copyAt(0);
    writeTree(copy.folder, referenceTree(1));
    edit(
      copy,
      doubles,
      /this\.set_memory\(rawptr, (.*)\n {2}}/,
      'this.#own = rawptr;\n    this.set_memory(null, $1\n  }',
    );
    edit(
      copy,
      doubles,
      'extends Storage_base {',
      '$&\n  #own: VoidPtr = null;\n  override data(): VoidPtr { return super.data() ?? this.#own; }',
    );
    edit(
      copy,
      'storage/storage-base.ts',
      'if (this.data() === null) return;',
      'if (this.#Mem === null) return;',
    );
    const { checked } = await check(copy, gateOptions);
    expect([checked.step, outcomes(checked)]).toEqual([1, stoppedByParity]);
    expect(checked.gates[2].obstacles).toMatchObject([{ against: 'Every allocation is freed' }]);
    expect(checked.gates[2].obstacles[0].suspects?.join()).toContain('storage-base.ts');
    expect(WorkingCopy.open(copy.folder).step).toBe(0);
  });
});
