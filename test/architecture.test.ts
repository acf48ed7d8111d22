import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { parseSync } from 'oxc-parser';
import { expect, test } from 'vitest';
import { packageRoot } from '../support/package-root.js';

/** What a file imports: packages by name, and our own files by their path from the root. */
function importsOf(file: string, withTypes = true): string[] {
  const text = readFileSync(join(packageRoot, file), 'utf8');
  const { staticImports, staticExports, dynamicImports } = parseSync(file, text).module;
  const counts = ({ entries }) => withTypes || entries.length === 0 || entries.some(({ isType }) => !isType);
  const specifiers = [
    ...staticImports.filter(counts).map(({ moduleRequest }) => moduleRequest.value),
    ...staticExports
      .filter(counts)
      .flatMap(({ entries }) => entries.flatMap(({ moduleRequest }) => moduleRequest?.value ?? [])),
    ...dynamicImports.map(({ moduleRequest }) => text.slice(moduleRequest.start + 1, moduleRequest.end - 1)),
  ];
  return specifiers.map((specifier) =>
    specifier.startsWith('.')
      ? relative('.', join(dirname(file), specifier))
          .replaceAll(sep, '/')
          .replace(/\.js$/, '.ts')
      : specifier,
  );
}

const filesIn = (folder: string) =>
  readdirSync(join(packageRoot, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name));

const ours = (specifier: string) => specifier.endsWith('.ts');

/** What these files load at run time. */
function reachedFrom(files: string[]): string[] {
  const reached = new Set(files);
  for (const file of reached) if (ours(file)) for (const next of importsOf(file, false)) reached.add(next);
  return [...reached];
}

test.each([
  ['api', []],
  ['profiler', ['api', 'support']],
  ['gpu', ['api', 'support']],
  ['legacy', ['api', 'gpu', 'profiler', 'support']],
  ['modern', ['api', 'gpu', 'lapack', 'profiler', 'support']],
])('%s/ imports only from %j', (folder, allowed) => {
  const folders = filesIn(folder)
    .flatMap((file) => importsOf(file))
    .filter(ours)
    .map((file) => file.split('/')[0]);
  expect(folders).toContain(folder);
  expect(folders.filter((name) => name !== folder && !allowed.includes(name))).toEqual([]);
});

test('the right answers owe nothing to either design', () => {
  const reached = reachedFrom([...filesIn('parity/reference'), ...filesIn('parity/ledger')]);
  expect(reached).toContain('parity/reference/numbers.ts');
  expect(reached.filter((file) => /^(legacy|modern|gpu)\//.test(file))).toEqual([]);
});

test('UniTensor knows no design', () => {
  expect(
    reachedFrom(['unitensor/index.ts']).filter((file) => !/^(unitensor|api|support)\//.test(file)),
  ).toEqual([]);
});

test("modern's core imports nothing but our own files", () => {
  const reached = reachedFrom(['modern/index.ts']).filter((file) => file.startsWith('modern/'));
  expect(reached.length).toBeGreaterThan(20);
  expect(reached.flatMap((file) => importsOf(file)).filter((specifier) => !ours(specifier))).toEqual([]);
});
