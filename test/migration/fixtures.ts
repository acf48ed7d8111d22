import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { WorkingCopy } from '../../migration/copy/working-copy.js';
import { packageRoot } from '../../support/package-root.js';

const parent = mkdtempSync(join(tmpdir(), 'migration test é '));
afterAll(() => rmSync(parent, { recursive: true, force: true }));
process.env.XDG_CACHE_HOME = join(parent, 'cache');

export const newFolder = () => mkdtempSync(join(parent, 'folder-'));

export const copyAt = (step: number) => WorkingCopy.start(newFolder(), step);

/** Replaces the first match in a file, and returns the line at which it stood. */
export function edit({ folder }: { folder: string }, file: string, from: string | RegExp, to: string) {
  const path = join(folder, 'legacy', file);
  const text = readFileSync(path, 'utf8');
  const at = typeof from === 'string' ? text.indexOf(from) : text.search(from);
  expect(at, `${from} in ${file}`).toBeGreaterThanOrEqual(0);
  writeFileSync(path, text.replace(from, to));
  return text.slice(0, at).split('\n').length;
}

export function tensorshift(args: readonly string[], { root = packageRoot, cwd = parent } = {}) {
  const main = join(root, 'dist', 'cli', 'main.js');
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], { cwd, encoding: 'utf8' });
  return { status, stdout, stderr };
}

export const gateOptions = { seed: 1, jobs: 2 };

export const outcomes = ({ gates }: { gates: readonly { gate: string; outcome: string }[] }) =>
  Object.fromEntries(gates.map(({ gate, outcome }) => [gate, outcome]));
