import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { main, scratch, tensorshift } from '../cli/run.js';
import { posix } from '../needs.js';

const modern = pathToFileURL(join(packageRoot, 'dist/modern/node.js'));
const library = (ones: string) => `export * from '${modern}';
import * as modern from '${modern}';
export const ones = (shape, dtype) => ${ones};`;
const sound = library('modern.ones(shape, dtype)');
const retyped = library('modern.ones(shape, dtype === modern.Type.Int16 ? modern.Type.Int32 : dtype)');
const faulty = library('(dtype === modern.Type.Int16 ? modern.zeros : modern.ones)(shape, dtype)');
const narrow = ['--seed', '1', '--runs', '0', '--calls', 'ones', '--json', '--no-report'];

async function savedFailure(cwd: string, first: string, second: string) {
  writeFileSync(join(cwd, 'old.mjs'), first);
  writeFileSync(join(cwd, 'new.mjs'), second);
  return JSON.parse((await tensorshift(['parity', './old.mjs', './new.mjs', ...narrow], { cwd })).stdout)
    .failures[0];
}

test.runIf(posix)('git bisect finds a regression, past a broken commit and a change of dtype', async () => {
  const cwd = scratch();
  const { file } = await savedFailure(cwd, sound, faulty);
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  const git = (...args: string[]) =>
    execFileSync('git', [...identity, ...args], { cwd, encoding: 'utf8', stdio: 'pipe' });
  git('init');
  // A broken commit lies in the middle, where bisecting starts.
  const history = [sound, sound, 'not ( JavaScript', 'not ( JavaScript', retyped, faulty, faulty];
  const commits = history.map((source, i) => {
    writeFileSync(join(cwd, 'library.mjs'), `${source}\n// ${i}\n`);
    git('add', 'library.mjs');
    git('commit', '-m', `Commit ${i}`);
    return git('rev-parse', 'HEAD').trim();
  });
  git('bisect', 'start', commits[6], commits[0]);
  git('bisect', 'run', process.execPath, main, 'replay', '--bisect', './library.mjs', file);
  expect(git('rev-parse', 'refs/bisect/bad').trim()).toBe(commits[5]);
  expect(git('bisect', 'log')).toMatch(/git bisect skip/);
  expect(git('bisect', 'log')).toContain(`git bisect good ${commits[4]}`);
});

test('with --bisect a missing program file stops the search, and without it nothing changes', () => {
  const status = (...args: string[]) =>
    spawnSync(process.execPath, [main, 'replay', ...args], { cwd: scratch() }).status;
  expect(status('--bisect', 'modern', 'missing.jsonl')).toBe(128);
  expect(status('modern', 'missing.jsonl')).toBe(2);
});

test('a saved program expects the right answer, names the wrong subject, and is never replaced', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'old.mjs'), faulty);
  const run = () =>
    tensorshift(
      ['parity', './old.mjs', 'modern', '--jobs', '1', ...narrow.filter((flag) => flag !== '--json')],
      { cwd },
    );
  const [, subject, file] = /Replay: .* (\S+) (\S+\.jsonl)/.exec((await run()).stdout) ?? [];
  expect(subject).toBe('./old.mjs');
  expect((await tensorshift(['replay', './old.mjs', file], { cwd })).status).toBe(1);
  expect((await tensorshift(['replay', 'modern', file], { cwd })).status).toBe(0);
  writeFileSync(join(cwd, file), 'kept');
  expect((await run()).stdout).toMatch(/Replay: .*-2\.jsonl/);
  expect(readFileSync(join(cwd, file), 'utf8')).toBe('kept');
});
