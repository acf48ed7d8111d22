import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from './message-of.js';
import { UsageError } from './usage-error.js';
import { writeWhole } from './write-whole.js';

/** Makes the folder if need be. A failed write leaves an earlier file whole. */
export function writeOutput(path: string, content: string | Buffer): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, content);
  } catch (error) {
    throw new UsageError(`${path}: cannot be written: ${messageOf(error)}`);
  }
}
