import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { messageOf } from './message-of.js';
import { UsageError } from './usage-error.js';

/** Makes the folder if need be. A failed write leaves an earlier file whole. */
export function writeOutput(path: string, content: string | Buffer): void {
  try {
    // The new file is renamed into place, which would replace a device or a pipe.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
      throw new Error('it is not a regular file');
    mkdirSync(dirname(path), { recursive: true });
    writeFileAtomic.sync(path, content);
  } catch (error) {
    throw new UsageError(`${path}: cannot be written: ${messageOf(error)}`);
  }
}
