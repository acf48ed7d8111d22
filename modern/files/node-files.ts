import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { writeWhole } from '../../support/write-whole.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';
import type { FileSystem } from './file-access.js';

/** Node moves less than 2 GiB in one call. */
const CHUNK = 2 ** 30;

function attempt<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw refusal(`cannot ${verb} ${show(path)}: ${cause instanceof Error ? cause.message : cause}`, {
      cause,
    });
  }
}

function readFully(descriptor: number, target: Uint8Array, position: number): void {
  for (let done = 0; done < target.length; ) {
    const count = readSync(descriptor, target.subarray(done, done + CHUNK), { position: position + done });
    if (count === 0) throw new Error('it became shorter while it was read.');
    done += count;
  }
}

export const nodeFiles: FileSystem = {
  read(path, use) {
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    const descriptor = attempt('read', path, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
    try {
      const stats = fstatSync(descriptor);
      if (!stats.isFile()) throw refusal(`${show(path)} is not a regular file.`);
      return use({
        name: show(path),
        size: stats.size,
        readInto: (target, position) => attempt('read', path, () => readFully(descriptor, target, position)),
      });
    } finally {
      closeSync(descriptor);
    }
  },

  write(path, parts) {
    attempt('write', path, () => writeWhole(path, parts));
  },
};
