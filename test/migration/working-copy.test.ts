import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resolvedBy } from '../../migration/checklist.js';
import { runCompiler } from '../../migration/code/compile.js';
import { WorkingCopy } from '../../migration/copy/working-copy.js';
import { referenceTree } from '../../migration/series.js';
import { openLocalSubject } from '../../subjects/open.js';
import { packageRoot } from '../../support/package-root.js';
import { copyAt, edit, newFolder, tensorshift } from './fixtures.js';

test("the first format's marker and the sources are all that a copy needs, wherever it is moved", async () => {
  const folder = join(newFolder(), 'moved');
  renameSync(copyAt(5).folder, folder);
  rmSync(join(folder, '.tensorshift'), { recursive: true });
  writeFileSync(join(folder, 'tensorshift.json'), '{"workingCopy":1,"step":5}');
  const copy = WorkingCopy.open(folder);
  expect([copy.step, copy.treeAt(4)]).toEqual([5, referenceTree(4)]);
  expect(await runCompiler(folder)).toBe('');
});

test('a copy is a subject, and a new edit is not served from the cache', async () => {
  const copy = copyAt(0);
  const ones = async () =>
    (await (await openLocalSubject(copy.folder)).run([{ as: 'a', call: 'ones', args: [[1], 'Double'] }]))
      .observations;
  expect(await ones()).toMatchObject([{ changed: { a: { values: [1] } } }]);
  edit(copy, 'tensor/generators.ts', 'fill(1)', 'fill(2)');
  expect(await ones()).toMatchObject([{ changed: { a: { values: [2] } } }]);
  const line = edit(copy, 'type.ts', 'export const Type', 'export const const Type');
  await expect(ones()).rejects.toThrow(`legacy/type.ts:${line}: `);
});

test('a step is a subject that answers for the entries resolved so far', async () => {
  const subject = await openLocalSubject('step-9');
  expect(subject.resolves).toEqual(resolvedBy(9));
  const { observations } = await subject.run([
    { as: 'a', call: 'Tensor.from_values', args: ['Int32', [2], [3, 4]] },
  ]);
  expect(observations).toMatchObject([{ changed: { a: { values: [3, 4] } } }]);
});

describe('bad input', () => {
  test('start writes into nothing that exists', () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'thesis'), '');
    expect(() => WorkingCopy.start(folder, 0)).toThrow('not an empty folder');
    expect(() => WorkingCopy.start(join(folder, 'thesis'), 0)).toThrow('not an empty folder');
    expect(() => WorkingCopy.start(join(folder, 'thesis', 'below'), 0)).toThrow('cannot be made');
    expect(() => WorkingCopy.start(join(packageRoot, 'legacy', 'copy'), 0)).toThrow(
      'inside the legacy design',
    );
    expect(readdirSync(folder)).toEqual(['thesis']);
  });

  test.each([
    ['{"workingCopy":2}', 'later release'],
    ['{"workingCopy":1,"step":11}', 'is damaged'],
    ['{', 'is damaged'],
  ])('the marker %s', (marker, message) => {
    const folder = newFolder();
    writeFileSync(join(folder, 'tensorshift.json'), marker);
    expect(() => WorkingCopy.open(folder)).toThrow(message);
  });

  test('sources that are gone or are not UTF-8', () => {
    const copy = copyAt(0);
    writeFileSync(join(copy.folder, 'legacy', 'type.ts'), Buffer.from([0xff, 0xfe]));
    expect(() => copy.read()).toThrow('type.ts is not UTF-8');
    rmSync(join(copy.folder, 'legacy'), { recursive: true });
    expect(() => copy.read()).toThrow('cannot be read');
  });

  test.each([
    ['diff 11', 'from 1 to 10'],
    ['verify --gates typos', 'Did you mean types?'],
    ['check nowhere', 'there is no such folder'],
  ])('migrate %s', (line, message) => {
    expect(tensorshift(['migrate', ...line.split(' ')])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
