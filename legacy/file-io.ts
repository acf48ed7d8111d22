import { readFileSync, statSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import type { FileSource } from '../api/index.js';
import { refuse, show } from './error.js';

export function read_source(call: string, source: FileSource): Uint8Array {
  if (source instanceof Uint8Array) return source;
  if (typeof source !== 'string') refuse(call, `needs a path or a Uint8Array, not ${show(source)}.`);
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
    writeFileAtomic.sync(path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    refuse(call, `cannot write ${show(path)}: ${(error as Error).message}.`);
  }
  return undefined;
}
