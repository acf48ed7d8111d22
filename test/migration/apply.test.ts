import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply } from '../../migration/apply.js';
import { writeTree } from '../../migration/code/tree.js';
import { changeFiles } from '../../migration/copy/change-files.js';
import { WorkingCopy } from '../../migration/copy/working-copy.js';
import { referenceTree } from '../../migration/series.js';
import { copyAt, edit } from './fixtures.js';

const base = 'storage/storage-base.ts';

test('the ten steps, applied in turn, give our last solution, and a second time change nothing', async () => {
  const copy = copyAt(0);
  for (let step = 1; step <= 10; step++) expect((await apply(copy, step)).obstacles).toEqual([]);
  expect((await apply(copy, 10)).changed).toEqual([]);
  expect(copy.read()).toEqual(referenceTree(10));
  expect(WorkingCopy.open(copy.folder).step).toBe(10);
});

test('edits, other files and line endings are kept, and the step is left for check to confirm', async () => {
  const copy = copyAt(1);
  const [path, notes] = [base, 'notes.txt'].map((file) => join(copy.folder, 'legacy', file));
  edit(copy, base, /^/, '// Mine.\n');
  edit(copy, base, /\n/g, '\r\n');
  writeFileSync(notes, 'kept');
  expect(await apply(copy, 2)).toMatchObject({ obstacles: [], keptEdits: true });
  expect(readFileSync(path, 'utf8')).toBe(
    `// Mine.\n${referenceTree(2).get(`legacy/${base}`)}`.replaceAll('\n', '\r\n'),
  );
  expect([readFileSync(notes, 'utf8'), copy.step]).toEqual(['kept', 1]);
});

async function expectRefused(copy: WorkingCopy, step: number) {
  const before = copy.read();
  const { obstacles, changed } = await apply(copy, step);
  expect([changed, copy.read()]).toEqual([[], before]);
  return obstacles;
}

test('an edit of lines that the step changes stops all of it', async () => {
  const copy = copyAt(0);
  const line = edit(copy, base, 'Mem: VoidPtr = null;', '$& // Mine.');
  expect(await expectRefused(copy, 1)).toMatchObject([{ file: `legacy/${base}`, line }]);
});

test('an edit of a file that the step deletes stops it', async () => {
  const copy = copyAt(4);
  edit(copy, 'storage/bool-storage.ts', /^/, '// Mine.\n');
  expect(await expectRefused(copy, 5)).toMatchObject([{ message: expect.stringContaining('deletes it') }]);
});

test('a merge that would not compile is not written', async () => {
  const copy = copyAt(1);
  writeTree(
    copy.folder,
    new Map([
      ['legacy/mine.ts', `import { Storage_base } from './storage/storage-base.js';\nnew Storage_base();\n`],
    ]),
  );
  expect(await expectRefused(copy, 2)).toMatchObject([{ file: 'legacy/mine.ts', line: 2 }]);
});

test('a step out of turn is refused', async () => {
  expect(await expectRefused(copyAt(0), 2)).not.toEqual([]);
});

test('a write that fails takes back those before it', () => {
  const copy = copyAt(0);
  const before = copy.read();
  const after = new Map([...before, ['legacy/brackets.ts', 'new'], ['legacy/type.ts/below.ts', 'new']]);
  after.delete('legacy/checks.ts');
  expect(() => changeFiles(copy.folder, before, after)).toThrow('Nothing in');
  expect(copy.read()).toEqual(before);
});

test('a file that was edited meanwhile is not overwritten', () => {
  const copy = copyAt(0);
  const before = copy.read();
  edit(copy, base, /^/, '// Mine.\n');
  expect(() => changeFiles(copy.folder, before, referenceTree(1))).toThrow('edited meanwhile');
});

test('a change that was killed is undone by the next command, but for what was edited since', () => {
  const copy = copyAt(0);
  const journal = ['a', 'b', 'c'].map((name) => ({ path: `legacy/${name}.ts`, before: 'old', after: 'new' }));
  writeTree(copy.folder, new Map(['new', 'mine', 'old'].map((text, i) => [journal[i].path, text])));
  writeFileSync(join(copy.folder, '.tensorshift', 'journal.json'), JSON.stringify(journal));
  const tree = WorkingCopy.open(copy.folder).read();
  expect(journal.map(({ path }) => tree.get(path))).toEqual(['old', 'mine', 'old']);
});
