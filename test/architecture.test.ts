import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { parseSync } from 'oxc-parser';
import { expect, test } from 'vitest';
import { packageRoot } from '../support/package-root.js';
import released from './released-imports.json';

const read = (file: string) => readFileSync(join(packageRoot, file), 'utf8');
const slashed = (path: string) => path.replaceAll(sep, '/');

/** A package by its name, or one of our files by its path from the root. */
const resolved = (file: string, specifier: string) =>
  specifier.startsWith('.') ? slashed(join(dirname(file), specifier)).replace(/\.js$/, '.ts') : specifier;

function importsOf(file: string, withTypes = true): string[] {
  const text = read(file);
  const { staticImports, staticExports, dynamicImports } = parseSync(file, text).module;
  const counts = ({ entries }) => withTypes || entries.length === 0 || entries.some(({ isType }) => !isType);
  return [
    ...staticImports.filter(counts).map(({ moduleRequest }) => moduleRequest.value),
    ...staticExports
      .filter(counts)
      .flatMap(({ entries }) => entries.flatMap(({ moduleRequest }) => moduleRequest?.value ?? [])),
    ...dynamicImports.map(({ moduleRequest }) => text.slice(moduleRequest.start + 1, moduleRequest.end - 1)),
  ].map((specifier) => resolved(file, specifier));
}

const filesIn = (folder: string) =>
  readdirSync(join(packageRoot, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => slashed(join(folder, name)));

const ours = (specifier: string) => specifier.endsWith('.ts');

/** What these files load at run time. */
function reachedFrom(files: string[]): string[] {
  const reached = new Set(files);
  for (const file of reached) if (ours(file)) for (const next of importsOf(file, false)) reached.add(next);
  return [...reached];
}

const folders: string[] = JSON.parse(read('tsconfig.json')).include;
/** Imports of types count too. */
const graph = new Map(folders.flatMap(filesIn).map((file) => [file, importsOf(file).filter(ours)]));

/** The imports that go from a folder of `parent` to one on its own layer or above. The lowest layer is first. */
function againstTheOrder(parent: string, layers: string[][]): string[] {
  const folderOf = (file: string) => file.slice(parent.length).split('/')[0];
  const layerOf = (file: string) => layers.findIndex((layer) => layer.includes(folderOf(file)));
  return [...graph]
    .filter(([file]) => file.startsWith(parent))
    .flatMap(([file, imports]) =>
      layerOf(file) < 0
        ? [`${file} is on no layer`]
        : imports
            .filter(
              (to) =>
                to.startsWith(parent) && folderOf(to) !== folderOf(file) && layerOf(to) >= layerOf(file),
            )
            .map((to) => `${file} imports ${to}`),
    );
}

test('a folder imports only from those below it', () => {
  const layers = [
    ['api'],
    ['support'],
    ['profiler'],
    ['gpu', 'lapack'],
    ['legacy', 'modern'],
    ['unitensor', 'torch'],
    ['linalg'],
    ['examples'],
    ['parity', 'bench'],
    ['migration'],
    ['subjects'],
    ['cli'],
  ];
  expect(graph.get('cli/main.ts')).not.toEqual([]);
  expect(againstTheOrder('', layers)).toEqual([]);
});

test('the page for contributors lists what each folder imports', () => {
  const rows = [...read('docs/contributing.md').matchAll(/^\| `(\w+)\/` \|.*\| (.*) \|\r?$/gm)];
  const listed = rows.map(([, folder, imports]) => [folder, new Set(imports.match(/(?<=`)\w+(?=`)/g))]);
  const found = folders.map((folder) => {
    const imported = filesIn(folder).flatMap((file) => graph.get(file)!.map((to) => to.split('/')[0]));
    return [folder, new Set(imported.filter((other) => other !== folder))];
  });
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(found));
});

test('inside parity/, a program travels one way', () => {
  const order = 'program reference calls ledger generate shrink subjects cytnx compare run text'.split(' ');
  expect(
    againstTheOrder(
      'parity/',
      order.map((folder) => [folder]),
    ),
  ).toEqual([]);
});

test('no files import each other in a circle, outside legacy/', () => {
  const circles: string[] = [];
  const done = new Set(filesIn('legacy'));
  function visit(file: string, path: string[]) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) {
      for (const next of graph.get(file) ?? []) visit(next, [...path, file]);
      done.add(file);
    }
  }
  for (const file of graph.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

function exportsOf(file: string): string[] {
  return parseSync(file, read(file)).module.staticExports.flatMap(({ entries }) =>
    entries.flatMap(
      ({ exportName, moduleRequest }) =>
        exportName.name ?? (moduleRequest ? exportsOf(resolved(file, moduleRequest.value)) : 'default'),
    ),
  );
}

// The list has what legacy/ and the ten steps have imported in any release. Users' copies still do, so it only grows.
test('the files, names and packages that released working copies import are still there', () => {
  const missing = Object.entries(released.modules).flatMap(([file, names]) => {
    if (!graph.has(file)) return [file];
    const exported = exportsOf(file);
    return names.filter((name) => !exported.includes(name)).map((name) => `${name} of ${file}`);
  });
  expect(missing).toEqual([]);
  expect(Object.keys(JSON.parse(read('package.json')).dependencies)).toEqual(
    expect.arrayContaining(released.packages),
  );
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
