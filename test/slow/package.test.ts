// The package as a user gets it: installed into an empty folder, with none of our development dependencies.
import { execFile } from 'node:child_process';
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { hasGpu } from '../needs.js';

const root = mkdtempSync(join(tmpdir(), 'tensorshift-package-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

// npm hands its settings for this project down to us, and they are not the user's.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|config_local)|VITEST)/.test(name),
  ),
);
const runIn = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env: { ...env, NO_COLOR: '1' }, maxBuffer: 2 ** 26 }).then(
    ({ stdout }) => stdout,
    (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
  );

const manifest = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
const tarball = join(root, `${manifest.name}-${manifest.version}.tgz`);
// dist/ is built already, and other tests are reading it.
beforeAll(() =>
  runIn(packageRoot, 'npm', 'pack', '--ignore-scripts', '--pack-destination', root).then(() => {}),
);

test('publint and arethetypeswrong find nothing', async () => {
  await runIn(packageRoot, 'npx', '--no', '--', 'publint', '--strict', '--level', 'warning', tarball);
  // Every Node that we name can require an ES module.
  const found = await runIn(
    packageRoot,
    'npx',
    '--no',
    '--',
    'attw',
    '--ignore-rules=cjs-resolves-to-esm',
    tarball,
  );
  expect(found).toContain('No problems found');
});

describe('installed without the optional packages', () => {
  const folder = join(root, 'lean');
  const run = (...words) => runIn(folder, ...words);
  const tensorshift = (...args) => run('node', 'node_modules/tensorshift/dist/cli/main.js', ...args);
  const entryPoints = Object.keys(manifest.typesVersions['*']);

  beforeAll(async () => {
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{}');
    await run('npm', 'install', '--prefer-offline', '--omit=optional', tarball);
  }, 600_000);

  test('it takes 70 MB at most', () => {
    const sizes = readdirSync(folder, { recursive: true }).map((name) => lstatSync(join(folder, name)).size);
    expect(sizes.reduce((total, size) => total + Math.ceil(size / 4096) * 4096, 0)).toBeLessThan(70e6);
  });

  test('what needs only the CPU works, and the rest says what is missing', async () => {
    expect(await tensorshift('parity', '--no-sweep', '--runs', '20')).toMatch(
      /agree on [\d,]+ steps, apart from known differences/,
    );
    await expect(tensorshift('parity', 'modern', 'modern-webgpu')).rejects.toThrow(/not installed: webgpu\./);
    for (const args of [
      ['migrate', 'status'],
      ['parity', 'legacy', 'step-1'],
    ])
      await expect(tensorshift(...args)).rejects.toThrow(/not installed: esbuild, oxc-parser, typescript\./);
    await run('node', '-e', "require('./node_modules/tensorshift/dist/cli/report/tour/run.js')");
  });

  test('TypeScript 5 compiles a CommonJS program against the declarations, and it runs', async () => {
    const compiler = join(root, 'typescript-5');
    await runIn(root, 'npm', 'install', '--prefer-offline', '--prefix', compiler, 'typescript@5.7');
    writeFileSync(
      join(folder, 'use.ts'),
      `${entryPoints.map((name) => `import * as ${name} from 'tensorshift/${name}';`).join('\n')}
      const element: bigint = modern.TypedTensor.ones(modern.Int64, [1]).get(0);
      console.log(element, [${entryPoints}].length);`,
    );
    const tsc = join(compiler, 'node_modules/typescript/bin/tsc');
    await run('node', tsc, '--strict', '--module', 'commonjs', '--target', 'es2020', 'use.ts');
    expect(await run('node', 'use.js')).toBe(`1n ${entryPoints.length}\n`);
  });
});

const sources = {
  'a tarball': async () => tarball,
  'a git URL': async () => `git+${pathToFileURL(packageRoot)}`,
};

describe.each(Object.keys(sources))('installed from %s', (source) => {
  const folder = join(root, source);
  const run = (...words) => runIn(folder, ...words);
  const tensorshift = (...args) => run('npx', '--no', '--', 'tensorshift', ...args);

  beforeAll(async () => {
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await run('npm', 'install', '--prefer-offline', await sources[source](), 'vitest@4');
  }, 600_000);

  test('the commands work', async () => {
    expect(await tensorshift('replay', 'legacy')).toMatch(/legacy reproduces all/);
    expect(await tensorshift('parity', '--no-sweep', '--runs', '200', '--jobs', '2')).toMatch(
      /agree on [\d,]+ steps, apart from known differences/,
    );
    if (hasGpu())
      expect(await tensorshift('parity', 'modern', 'modern-webgpu', '--no-sweep', '--runs', '10')).toMatch(
        /WebGPU adapter/,
      );
    const { results, skipped } = JSON.parse(await tensorshift('bench', 'add', '--quick', '--json'));
    expect(results.map(({ subject }) => subject)).toEqual(expect.arrayContaining(['legacy', 'modern']));
    expect(JSON.stringify(skipped)).toContain('numpy-ts');
  }, 300_000);

  test('the migration can be followed', async () => {
    await tensorshift('migrate', 'start', 'work');
    await tensorshift('migrate', 'apply', '1', 'work');
    // The two long gates run the same files from either source, so once is enough.
    if (source === 'a tarball')
      expect(await tensorshift('migrate', 'check', 'work')).toMatch(/reached step 1/i);
    else
      expect(await tensorshift('migrate', 'check', 'work', '--gates', 'types,probes')).toMatch(
        /probes +passed/,
      );
  }, 300_000);

  test('the entry points import with their types', async () => {
    writeFileSync(
      join(folder, 'use.ts'),
      `import * as legacy from 'tensorshift/legacy';
      import { Int64, TypedTensor } from 'tensorshift/modern';
      import { checkParity, type Design } from 'tensorshift/parity';
      import { profile } from 'tensorshift/profiler';
      import * as torch from 'tensorshift/torch';
      import { Bond } from 'tensorshift/unitensor';
      const design: Design = legacy;
      const element: bigint = TypedTensor.zeros(Int64, [1]).get(0);
      // @ts-expect-error an Int64 element is no string
      const wrong: string = TypedTensor.zeros(Int64, [1]).get(0);
      const report = await checkParity(design, 'legacy', { sweep: false, runs: 10 });
      console.log(element, report.holds, typeof profile, typeof Bond, typeof torch);`,
    );
    await run('npx', '--no', '--', 'tsc', '--strict', '--module', 'nodenext', '--target', 'es2023', 'use.ts');
    expect(await run('node', 'use.js')).toBe('0n true function function object\n');
  });

  test('importing modern loads neither Dawn nor the harness', async () => {
    const hook = `import { appendFileSync } from 'node:fs';
      export const load = (url, context, next) => (appendFileSync('loaded.txt', url + '\\n'), next(url, context));`;
    writeFileSync(join(folder, 'hook.js'), hook);
    writeFileSync(
      join(folder, 'light.js'),
      `import { register } from 'node:module';
      register('./hook.js', import.meta.url);
      const { ones } = await import('tensorshift/modern');
      console.log(ones([2]).Sum()[0], process.report.getReport().sharedObjects.filter((path) => /dawn/.test(path)));`,
    );
    expect(await run('node', 'light.js')).toBe('2 []\n');
    const loaded = readFileSync(join(folder, 'loaded.txt'), 'utf8');
    expect(loaded).toContain('/dist/modern/node.js');
    expect(loaded).not.toMatch(/\/dist\/(parity|legacy)\/|node_modules\/(webgpu|fast-check)\//);
  });

  test("one call makes a test in the user's vitest suite", async () => {
    writeFileSync(
      join(folder, 'mine.test.js'),
      `import * as modern from 'tensorshift/modern';
      import { parityTest } from 'tensorshift/parity';
      import { test } from 'vitest';
      parityTest(test, 'modern', modern, { sweep: false, runs: 50 });
      parityTest(test, 'modern', { ...modern, ones: modern.zeros }, { sweep: false });`,
    );
    await expect(run('npx', '--no', '--', 'vitest', 'run')).rejects.toThrow(
      /const a = ones\(.*1 failed \| 1 passed/s,
    );
  });
});
