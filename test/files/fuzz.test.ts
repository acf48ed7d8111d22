import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../cli/run.js';
import { linux } from '../needs.js';

/** On Linux the cap covers array buffers too, touched or not. */
function capped(...args: string[]) {
  const node = [process.execPath, '--max-old-space-size=128', ...args];
  const [command, ...rest] = linux ? ['sh', '-c', 'ulimit -d 524288 && exec "$@"', 'sh', ...node] : node;
  return spawnSync(command, rest, { cwd: scratch(), encoding: 'utf8' });
}

test.runIf(linux)('the cap stops an allocation of a gigabyte', () => {
  expect(capped('-e', 'new Uint8Array(2 ** 30)').stderr).toMatch(/allocation failed/);
});

test.each([
  ['cytn', 5000],
  ['cyst', 5000],
  ['npy', 5000],
  ['npz', 1500],
  ['programs', 1000],
  ['gzip', 300],
])('a cut or corrupted %s file is refused with its cause, in little memory', (reader, runs) => {
  const { status, stdout, stderr } = capped(join(import.meta.dirname, 'fuzz.mjs'), reader, String(runs));
  expect(status, stderr).toBe(0);
  expect(Number(stdout)).toBeGreaterThan(runs / 2);
});
