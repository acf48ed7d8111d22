import { freemem } from 'node:os';
import { expect, test } from 'vitest';
import { Storage } from '../../modern/node.js';

// The new block is 4 GiB and a little, and Node 20 has no byte array of that length.
test.runIf(freemem() > 2 ** 33)('a storage grows past 4 GiB and shrinks again', { timeout: 120_000 }, () => {
  const storage = new Storage(2 ** 28 + 1);
  storage[2 ** 28] = 3;
  storage.append(7);
  storage.resize(2 ** 29 + 2);
  storage[2 ** 29 + 1] = 9;
  expect([storage[2 ** 28], storage[2 ** 28 + 1], storage.back().value()]).toEqual([3, 7, 9]);
  storage.resize(1);
  storage.resize(2 ** 29 + 2);
  expect(storage.back().value()).toBe(0);
});
