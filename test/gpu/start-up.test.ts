import { execFile } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { hasGpu, linux } from '../needs.js';

const entry = JSON.stringify(pathToFileURL(join(packageRoot, 'dist/gpu/index.js')));
const compute = `import(${entry}).then(({ GpuBuffer, binary }) => {
  const x = { buffer: new GpuBuffer(8), type: 'f64', shape: [1] };
  binary('div', x, { type: 'i32', value: 10 }, { type: 'i32', value: 3 }, 'f64');
  console.log(new Float64Array(x.buffer.read().buffer)[0]);
})`;
const computed = { stdout: `${10 / 3}\n`, stderr: '' };

let home: string;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'tensorshift-test-'));
});
afterEach(() => rmSync(home, { recursive: true }));

/** A new user: no cache, and nothing in the environment. Resolves only if the process ends by itself, with 0. */
function run(script: string) {
  const env = { HOME: home, TMPDIR: home, TENSORSHIFT_GPU: 'swiftshader' };
  return promisify(execFile)(process.execPath, ['--input-type=module', '--expose-gc', '-e', script], { env });
}

describe.runIf(linux && process.arch === 'x64' && hasGpu())('SwiftShader', () => {
  test('is unpacked once, however many processes start together', async () => {
    expect(await Promise.all([run(compute), run(compute), run(compute)])).toEqual([
      computed,
      computed,
      computed,
    ]);
    expect(readdirSync(join(home, '.cache/tensorshift'))).toEqual([
      expect.stringMatching(/^swiftshader-\w+$/),
    ]);
  });

  test('runs for a caller that is itself a worker', async () => {
    const script = `import { Worker } from 'node:worker_threads'; new Worker(${JSON.stringify(compute)}, { eval: true });`;
    expect(await run(script)).toEqual(computed);
  });

  test('is not loaded from a folder that others can write to', async () => {
    const open = join(home, '.cache/tensorshift');
    mkdirSync(open, { recursive: true });
    chmodSync(open, 0o777);
    expect(await run(compute)).toEqual(computed);
    expect(readdirSync(open)).toEqual([]);
  });

  test('says so when there is nowhere to unpack it', async () => {
    for (const name of ['.cache', `tensorshift-${process.getuid?.()}`]) writeFileSync(join(home, name), '');
    await expect(run(compute)).rejects.toThrow(/cannot unpack it .* Set XDG_CACHE_HOME/);
  });

  test('frees a buffer that is collected', async () => {
    const script = `const { GpuBuffer, gpuStatistics } = await import(${entry});
      (() => new GpuBuffer(8))();
      console.log(gpuStatistics().liveBytes);
      for (let round = 0; round < 100 && gpuStatistics().liveBytes; round++) await new Promise((next) => setTimeout(next, 1, gc()));
      console.log(gpuStatistics().liveBytes);`;
    expect((await run(script)).stdout).toBe('8\n0\n');
  });

  test('is left alone until the device is used', async () => {
    await run(`(await import(${entry})).gpuStatistics()`);
    expect(readdirSync(home)).toEqual([]);
  });
});
