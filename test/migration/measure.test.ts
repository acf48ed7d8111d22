import { expect, test } from 'vitest';
import {
  adoptedBy,
  linesOfCode,
  publicMutableFields,
  uncheckedCasts,
} from '../../migration/measure/counts.js';
import { withTable } from '../../migration/measure/table.js';
import { Sources } from '../../migration/sources.js';

const treeOf = (text: string) => new Map([['legacy/index.ts', text]]);
const sources = (text: string) => new Sources(treeOf(text));

test('lines of code leave out blanks and comments, but not what only looks like one', () => {
  expect(linesOfCode(sources('// é😀\n\nlet a; // note\n/*\n * b\n */\nlet c = `\n// text\n`;\n'))).toBe(4);
});

test('a cast counts however it is spelt', () => {
  const text =
    'type Ptr = any; let p: Ptr; p as number; p as any; p!; assume<number>(p); [1] as const; p satisfies Date;';
  expect(uncheckedCasts(sources(text))).toBe(6);
});

test('only fields that anyone can assign to count', () => {
  const text =
    'class A { a = 1; public b = 1; readonly c = 1; private d = 1; protected e = 1; #f = 1; constructor(public g: 1, readonly h: 1, i: 1) {} }';
  expect(publicMutableFields(sources(text))).toBe(3);
});

test('adopting a module of modern/ adopts what it imports, and no more', () => {
  const adopted = [
    ...adoptedBy(treeOf("export * from '../modern/dtype/builtin.js';\nimport '../gpu/index.js';")).keys(),
  ];
  expect(adopted).toContain('modern/dtype/dtype.ts');
  expect(adopted.filter((path) => !path.startsWith('modern/') || path.includes('untyped'))).toEqual([]);
});

test('the table replaces only what stands between its markers', () => {
  const page = (table: string) => `a\n<!-- measured:start -->\n\n${table}\n\n<!-- measured:end -->\nb\n`;
  expect(withTable(page('old'), '$& new', 'PAGE.md')).toBe(page('$& new'));
  expect(() => withTable('a\n', 'new', 'PAGE.md')).toThrow('PAGE.md needs the lines');
});
