import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { posix } from '../needs.js';
import { main, scratch, start } from './run.js';

function unread(args: string[], { streams = ['stdout'], ...options } = {}) {
  const { child, ended } = start(args, options);
  for (const stream of streams) child[stream].destroy();
  return ended;
}

const shortRun = ['parity', '--no-sweep', '--runs', '20', '--seed', '1', '--no-report'];

test('a command whose reader leaves before there is a verdict ends with 2', async () => {
  expect(await unread(['tour'])).toMatchObject({ status: 2, stderr: '' });
});

test('serve ends with 2 if its answers go unread', async () => {
  expect((await unread(['serve', 'legacy'], { input: '{}\n' })).status).toBe(2);
});

test('a command that has its verdict keeps it, and writes its files', async () => {
  const cwd = scratch();
  const streams = ['stdout', 'stderr'];
  expect((await unread([...shortRun, '--json', '--junit', 'out.xml'], { cwd, streams })).status).toBe(0);
  expect(readFileSync(join(cwd, 'out.xml'), 'utf8')).toContain('</testsuite');
  expect((await unread(['parity', 'no-such-subject'], { streams })).status).toBe(2);
});

test('text that holds no verdict may go unread', async () => {
  for (const args of [['--help'], ['migrate', 'diff', '1']])
    expect(await unread(args), args[0]).toMatchObject({ status: 0, stderr: '' });
});

test.runIf(posix)('output that a full disk cuts short ends with 2', () => {
  const script = ['-c', 'ulimit -f 1; "$@" > out', 'sh', process.execPath, main, 'migrate', 'diff', '1'];
  const { status, stderr } = spawnSync('sh', script, { cwd: scratch(), encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('The output cannot be written: EFBIG')]);
});
