import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { subset } from 'semver';
import { expect, test } from 'vitest';
import { requirePackages } from '../support/optional-packages.js';
import { packageRoot } from '../support/package-root.js';

const read = (name) => JSON.parse(readFileSync(join(packageRoot, name), 'utf8'));
const manifest = read('package.json');

test('every package that a user installs runs on every Node that we name', () => {
  const demands = Object.entries(read('package-lock.json').packages).filter(
    ([, { dev, engines }]) => !dev && engines?.node,
  );
  expect(demands.length).toBeGreaterThan(10);
  expect(demands.filter(([, { engines }]) => !subset(manifest.engines.node, engines.node))).toEqual([]);
});

// Otherwise a compiler that does not read `exports` finds our sources, and compiles them with the user's options.
test('each entry point has its declarations in typesVersions', () => {
  const entries = Object.entries(manifest.exports).filter(([, { types }]) => types);
  expect(manifest.typesVersions).toEqual({
    '*': Object.fromEntries(entries.map(([path, { types }]) => [path.slice('./'.length), [types]])),
  });
});

// Those of zod and fast-check fail under `--module commonjs`. Mark an export that brings them in as internal.
test("the entry points' declarations import no package", () => {
  const reached = new Set(
    Object.values(manifest.typesVersions['*']).map(([path]) => join(packageRoot, path)),
  );
  const packages = [];
  for (const file of reached) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/(?:from |import[ (])['"]([^'"]+)['"]/g)) {
      if (name.startsWith('.')) reached.add(join(dirname(file), name.replace(/\.js$/, '.d.ts')));
      else if (!name.startsWith('node:')) packages.push(`${name} in ${file}`);
    }
  }
  expect(reached.size).toBeGreaterThan(50);
  expect(packages).toEqual([]);
});

test('only the packages that are missing are named', () => {
  expect(() => requirePackages('This', ['zod', '@types/node'])).not.toThrow();
  expect(() => requirePackages('This', ['zod', 'not-installed'])).toThrow(
    'This needs an optional package that is not installed: not-installed. Run `npm install --include=optional`.',
  );
});
