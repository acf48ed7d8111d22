import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mergeTrees } from '../../migration/code/merge.js';
import { patchBetween, patched } from '../../migration/code/patch.js';

const file = 'legacy/a.ts';
const one = (text: string) => new Map([[file, text]]);
const line = fc.constantFrom('a\n', 'b\n', '\n', '-- c\n', '++ d\n', '@@ e\n', 'diff --git f\n', '\\ g\n');
const text = fc.tuple(fc.array(line), fc.constantFrom('', 'end')).map(([lines, end]) => lines.join('') + end);
const tree = fc
  .dictionary(fc.constantFrom(file, 'legacy/b/c.ts', 'legacy/d é.ts'), text)
  .map((files) => new Map(Object.entries(files)));
const options = { seed: 5, numRuns: 500 };

describe('a patch', () => {
  test('turns any tree into any other', () => {
    fc.assert(
      fc.property(tree, tree, (before, after) => {
        expect(patched(before, patchBetween(before, after))).toEqual(after);
      }),
      options,
    );
  });

  test('may rename a file', () => {
    const rename = `diff --git a/${file} b/legacy/b.ts\nsimilarity index 100%\nrename from ${file}\nrename to legacy/b.ts\n`;
    expect(patched(one('a\n'), rename)).toEqual(new Map([['legacy/b.ts', 'a\n']]));
  });

  test('is refused where it does not fit', () => {
    expect(() => patched(one('x\n'), patchBetween(one('a\n'), one('b\n')))).toThrow(`does not fit ${file}`);
    expect(() => patched(one('a\nmore\n'), patchBetween(one('a\n'), new Map()))).toThrow('does not fit');
    expect(() => patched(one('a\n'), patchBetween(new Map(), one('b\n')))).toThrow('which exists');
    expect(() => patched(new Map(), patchBetween(new Map(), new Map([['legacy/../a.ts', 'a\n']])))).toThrow(
      'outside legacy/',
    );
  });
});

describe('a merge', () => {
  test('takes both sides when their edits are apart', () => {
    const block = fc.record({ side: fc.nat(2), removed: fc.nat(3), added: fc.nat(3) });
    fc.assert(
      fc.property(fc.array(block), (blocks) => {
        const lines = (name: string, count: number) =>
          Array.from({ length: count }, (_, i) => `${name} ${i}\n`).join('');
        // Side 2 is an edit that both have made.
        const version = (...sides: number[]) =>
          one(
            blocks
              .map(
                ({ side, removed, added }, i) =>
                  `${sides.includes(side) ? lines(`new ${i}`, added) : lines(`old ${i}`, removed)}kept ${i}\n`,
              )
              .join(''),
          );
        expect(mergeTrees(version(), version(0, 2), version(1, 2))).toEqual({
          tree: version(0, 1, 2),
          conflicts: [],
        });
      }),
      options,
    );
  });

  test('marks a conflict, and gives its line in the edited file', () => {
    expect(mergeTrees(one('a\nb\nc\n'), one('top\na\nmine\nc\n'), one('a\ntheirs\nc\n'))).toEqual({
      tree: one('top\na\n<<<<<<< the edit\nmine\n=======\ntheirs\n>>>>>>> the step\nc\n'),
      conflicts: [{ file, line: 3, kind: 'both change it' }],
    });
  });

  test('reports a deletion on either side of an edit', () => {
    expect(mergeTrees(one('a\n'), one('a\nb\n'), new Map()).conflicts).toEqual([
      { file, line: 2, kind: 'the step deletes it' },
    ]);
    expect(mergeTrees(one('a\n'), new Map(), one('b\n')).conflicts).toEqual([
      { file, kind: 'the step changes a deleted file' },
    ]);
  });
});
