// Our own checkouts have LF whatever core.autocrlf says. A user's repository need not.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply } from '../../migration/apply.js';
import { writeTree } from '../../migration/code/tree.js';
import { WorkingCopy } from '../../migration/copy/working-copy.js';
import { referenceSeries, referenceTree, Series } from '../../migration/series.js';
import { scratch } from '../cli/run.js';
import { copyAt } from './fixtures.js';

const writeWithCrlf = (root, files) =>
  writeTree(root, new Map([...files].map(([path, text]) => [path, text.replaceAll('\n', '\r\n')])));

test('patches with CRLF apply to sources with CRLF', () => {
  const root = scratch();
  const patches = [1, 2, 3].map((step) => [`${step}.patch`, referenceSeries.patch(step)]);
  writeWithCrlf(root, [...referenceTree(0), ...patches]);
  const series = new Series(
    root,
    patches.map(([name]) => name),
  );
  expect(series.tree(3)).toEqual(referenceTree(3));
});

test('a working copy checked out with CRLF counts as unedited, and keeps its line endings', async () => {
  const { folder } = copyAt(0);
  writeWithCrlf(folder, referenceTree(0));
  const copy = WorkingCopy.open(folder);
  expect(await apply(copy, 1)).toMatchObject({ obstacles: [], keptEdits: false });
  expect([copy.step, copy.read()]).toEqual([1, referenceTree(1)]);
  for (const path of referenceTree(0).keys())
    expect(readFileSync(join(folder, path), 'utf8')).not.toMatch(/[^\r]\n/);
});
