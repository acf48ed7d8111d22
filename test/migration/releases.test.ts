import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { apply } from '../../migration/apply.js';
import { writeTree } from '../../migration/code/tree.js';
import { releasedTrees } from '../../migration/releases.js';
import { referenceTree } from '../../migration/series.js';
import { copyAt, edit } from './fixtures.js';

describe.each(releasedTrees().map((trees) => ({ trees })))('a working copy of release %#', ({ trees }) => {
  function releasedAt(step: number) {
    const copy = copyAt(step);
    for (const name of ['legacy', '.tensorshift']) rmSync(join(copy.folder, name), { recursive: true });
    writeTree(copy.folder, trees[step]);
    return copy;
  }

  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('takes step %i, and becomes our solution', async (step) => {
    const copy = releasedAt(step - 1);
    expect(await apply(copy, step)).toMatchObject({ obstacles: [], keptEdits: false });
    expect(copy.read()).toEqual(referenceTree(step));
  });

  test('takes a step that it has already', async () => {
    expect(await apply(releasedAt(1), 1)).toMatchObject({ obstacles: [], keptEdits: false });
  });

  test('keeps its own edits', async () => {
    const copy = releasedAt(0);
    edit(copy, 'type.ts', 'export const Type', '// Mine.\n$&');
    expect(await apply(copy, 1)).toMatchObject({ obstacles: [], keptEdits: true });
    expect(copy.read().get('legacy/type.ts')).toContain('// Mine.');
  });
});
