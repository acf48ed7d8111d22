import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { patchBetween } from '../../migration/code/patch.js';
import { writeTree } from '../../migration/code/tree.js';
import { regenerate } from '../../migration/regenerate.js';
import { Series } from '../../migration/series.js';
import { newFolder } from './fixtures.js';

const tree = (words: string, doomed?: string) =>
  new Map([
    ['legacy/a.ts', `${words.replaceAll(' ', '\n')}\n`],
    ...(doomed === undefined ? [] : [['legacy/doomed.ts', `${doomed}\n`] as const]),
  ]);
const original = [tree('a - b - c', 'old'), tree('A - b - c', 'old'), tree('A - B - c')];
const patchFiles = ['1.patch', '2.patch'];

function setUp() {
  const root = newFolder();
  writeTree(root, original[0]);
  writeTree(root, new Map(patchFiles.map((file, i) => [file, patchBetween(original[i], original[i + 1])])));
  const conflicts = join(newFolder(), 'conflicts');
  return {
    root,
    conflicts,
    run: (step: number, edited: Map<string, string>, base?: string) =>
      regenerate(new Series(root, patchFiles, base), step, edited, conflicts),
    stored: () => [0, 1, 2].map((step) => new Series(root, patchFiles).tree(step)),
  };
}

test('an edit of legacy is carried through every step', () => {
  const { run, stored } = setUp();
  expect(run(0, tree('a - b - C', 'new')).dropped).toMatchObject([{ step: 2, file: 'legacy/doomed.ts' }]);
  expect(stored()).toEqual([tree('a - b - C', 'new'), tree('A - b - C', 'new'), tree('A - B - C')]);
});

test('an edit of a step leaves the earlier ones alone, and no edit writes nothing', () => {
  const { run, stored } = setUp();
  expect(run(1, original[1]).written).toEqual([]);
  expect(run(2, tree('A - B - C')).written).toEqual(['2.patch']);
  expect(stored()).toEqual([original[0], original[1], tree('A - B - C')]);
});

test('a conflict writes nothing until it is resolved', () => {
  const { run, stored, conflicts } = setUp();
  const edited = tree('a - bee - c', 'old');
  const file = join(conflicts, 'step-2', 'legacy', 'a.ts');
  for (const _ of [1, 2])
    expect(run(0, edited)).toMatchObject({ written: [], conflicts: [{ step: 2, file, line: 3 }] });
  expect(stored()).toEqual(original);
  writeFileSync(file, 'A\n-\nBEE\n-\nc\n');
  expect(run(0, edited).conflicts).toEqual([]);
  expect(stored()).toEqual([edited, tree('A - bee - c', 'old'), tree('A - BEE - c')]);
  expect(existsSync(conflicts)).toBe(false);
});

test('the resolution of another conflict is not used, and not lost', () => {
  const { run } = setUp();
  const [{ file }] = run(0, tree('a - bee - c', 'old')).conflicts;
  writeFileSync(file, 'resolved\n');
  expect(run(0, tree('a - wasp - c', 'old')).conflicts).toHaveLength(1);
  expect(readFileSync(`${file}.earlier`, 'utf8')).toBe('resolved\n');
});

test('an edit made in place is named, and can be carried from the old code', () => {
  const { root, run, stored } = setUp();
  const edited = tree('a - b - C', 'old');
  writeTree(root, edited);
  expect(stored).toThrow(/2\.patch cannot be applied: it does not fit legacy\/a\.ts/);
  const base = newFolder();
  writeTree(base, original[0]);
  expect(() => run(0, tree('a - b - other', 'old'), base)).toThrow('legacy/a.ts has edits');
  run(0, edited, base);
  expect(stored()[2]).toEqual(tree('A - B - C'));
});
