// Type-checks and runs every ```ts block of the README and the docs, each as a module of its own against the built
// package. A block marked ```ts fragment is left out.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { compile, scratchFolder } from '../modern/compile.js';

const docs = readdirSync(join(packageRoot, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...docs.map((name) => `docs/${name}`)].filter((page) =>
  existsSync(join(packageRoot, page)),
);

const examples = pages.flatMap((page) => {
  const text = readFileSync(join(packageRoot, page), 'utf8');
  return [...text.matchAll(/^ *```(?:ts|typescript) *\r?\n(.*?)^ *```/gms)].map((block) => {
    const line = text.slice(0, block.index).split('\n').length;
    // The blank lines make tsc's line numbers those of the page.
    return {
      page,
      line,
      name: `${basename(page, '.md')}-${line}`,
      code: `${'\n'.repeat(line)}${block[1]}\nexport {};\n`,
    };
  });
});

const folder = scratchFolder('docs-');
let errors: string;
beforeAll(() => {
  errors = compile(folder, Object.fromEntries(examples.map(({ name, code }) => [`${name}.ts`, code])));
});
afterAll(() => rmSync(folder, { recursive: true }));

test('the examples type-check', () => {
  expect(examples.length).toBeGreaterThan(0);
  expect(errors).toBe('');
});

test.for(examples)('the example at $page line $line runs', async ({ name }, { skip }) => {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  try {
    await promisify(execFile)(process.execPath, [`../${name}.js`], { cwd, timeout: 100_000 });
  } catch (error) {
    // How WebGPU and the Python packages say that they are missing.
    const missing = /^(GpuUnavailableError|UsageError: \w+ was not found).*/m.exec(
      (error as { stderr?: string }).stderr ?? '',
    );
    if (missing && process.env.CI !== 'true') skip(missing[0]);
    throw error;
  }
});
