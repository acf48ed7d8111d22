import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';

// Bundling for a browser fails on any static import from Node.
const bundle = (options) =>
  buildSync({
    entryPoints: ['modern/index.ts'],
    absWorkingDir: packageRoot,
    bundle: true,
    platform: 'browser',
    target: 'es2023',
    globalName: 'modern',
    write: false,
    logLevel: 'error',
    ...options,
  }).outputFiles[0].text;

const program = (options) => `
  let compiled = 0;
  let failed = 0;
  Function = new Proxy(Function, {
    construct(target, args) {
      const make = new target(...args);
      compiled++;
      return () => (...given) => { try { return make()(...given); } catch (error) { failed++; throw error; } };
    },
  });
  let assembled = 0;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (target, args) => (assembled++, new target(...args)) });
  ${bundle(options)};
  const a = modern.TypedTensor.ones(modern.Double, [60, 60]);
  a.set(1, 2, a.get(0, 0) + 1);
  const sum = a.add(a.transpose()).matmul(a).astype(modern.Int32).sum().item();
  const { ones } = modern.makeDesign({ storageFactory: modern.arenaStorageFactory(4096) });
  const inArena = ones([129]).Add(ones([129])).Sum().item().value();
  let refusal;
  try { a.save('a.cytn'); } catch (error) { refusal = error.message; }
  JSON.stringify({ sum, inArena, assembled, compiled, failed, refusal });`;

test.each([
  [{ minify: true }, true],
  [{ keepNames: true }, true],
  [{ target: 'es2020' }, true],
  [{ minify: true, keepNames: true }, true],
  [{ minify: true, keepNames: true }, false],
])('the core, bundled with %o, runs with no Node, and compiling code allowed: %s', (options, strings) => {
  const result = JSON.parse(
    runInContext(program(options), createContext({}, { codeGeneration: { strings, wasm: strings } })),
  );
  expect(result).toMatchObject({ sum: 2 * 60 ** 3 + 2 * 60 + 2 * 60 + 1, inArena: 258, failed: 0 });
  expect(result.compiled > 0).toBe(strings);
  expect(result.assembled > 0).toBe(strings);
  expect(result.refusal).toContain('needs Node');
});
