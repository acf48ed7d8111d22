import { expect, test } from 'vitest';
import { Remote } from '../../support/remote.js';

const start = (options = {}) => Remote.node('../test/support/service.mjs', [], options);

test('answers overlapping calls, each with its own value, and passes news on', async () => {
  const news: unknown[] = [];
  using remote = start({ onNews: (item) => news.push(item) });
  expect(await Promise.all([remote.ask('wait'), remote.ask('wake', 7)])).toEqual([7, 'woken']);
  expect(news).toEqual(['waiting']);
});

test('a call that throws brings its message and stack, and the child goes on', async () => {
  using remote = start();
  await expect(remote.ask('refuse')).rejects.toMatchObject({
    message: 'Not like that.',
    trace: expect.stringContaining('service.mjs'),
    isUsageError: true,
    ended: false,
  });
  expect(await remote.ask('wake')).toBe('woken');
});

test('a crash fails that call and every later one, with the last words', async () => {
  using remote = start();
  const crash = { message: 'Its process exited with status 3.', trace: 'out of luck', ended: true };
  await expect(remote.ask('crash')).rejects.toMatchObject(crash);
  await expect(remote.ask('wake')).rejects.toMatchObject(crash);
});

test('a program that cannot be started fails its first call', async () => {
  using remote = Remote.program(['/no/such/program']);
  await expect(remote.ask('anything')).rejects.toThrow(/Its process failed: .*ENOENT/);
});
