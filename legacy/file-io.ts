import { readFileSync, statSync } from 'node:fs';
import type { FileSource } from '../api/index.js';
import { sourceBytes } from '../support/source-bytes.js';
import { writeWhole } from '../support/write-whole.js';
import { refuse, show } from './error.js';

export function read_source(call: string, source: FileSource): Uint8Array {
  const bytes = sourceBytes(source);
  if (bytes) return bytes;
  if (typeof source !== 'string')
    refuse(call, `needs a path, a Uint8Array or an ArrayBuffer, not ${show(source)}.`);
  try {
    if (!statSync(source).isFile()) throw new Error('it is not a regular file');
    return readFileSync(source);
  } catch (error) {
    refuse(call, `cannot read ${show(source)}: ${(error as Error).message}.`);
  }
}

/** Replaces the file whole or not at all. Without a path, hands the bytes back. */
export function write_target(
  call: string,
  path: string | undefined,
  bytes: Uint8Array,
): Uint8Array | undefined {
  if (path === undefined) return bytes;
  if (typeof path !== 'string' || path === '') refuse(call, `${show(path)} is not a path.`);
  try {
    writeWhole(path, bytes);
  } catch (error) {
    refuse(call, `cannot write ${show(path)}: ${(error as Error).message}.`);
  }
  return undefined;
}
