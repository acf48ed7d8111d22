// A file that is read in pieces, so that its header can be checked before anything is allocated for the rest.

import { messageOf } from './message-of.js';
import type { Refusal } from './refusal.js';

export interface OpenFile {
  /** As errors show it. */
  readonly name: string;
  readonly size: number;
  /** All of it, if it is in memory already. */
  readonly bytes?: Uint8Array;
  /** Fills `target` from `position` on. */
  readInto(target: Uint8Array, position: number): void;
}

/** Node moves less than 2 GiB in one call. */
const CHUNK = 2 ** 30;

// Not imported, so that this module also loads in a browser.
const fileSystem = (): typeof import('node:fs') => process.getBuiltinModule('node:fs');

export function fileOfBytes(bytes: Uint8Array): OpenFile {
  return {
    name: 'the file',
    size: bytes.length,
    bytes,
    readInto: (target, position) => target.set(bytes.subarray(position, position + target.length)),
  };
}

/** Runs `action`, and turns its failure into a refusal such as "cannot read 'x': ...". */
export function attempt<Result>(what: string, refusal: Refusal, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw refusal(`cannot ${what}: ${messageOf(cause)}`, { cause });
  }
}

function readFully(descriptor: number, target: Uint8Array, position: number): void {
  for (let done = 0; done < target.length; ) {
    const part = target.subarray(done, done + CHUNK);
    const count = fileSystem().readSync(descriptor, part, { position: position + done });
    if (count === 0) throw new Error('it became shorter while it was read.');
    done += count;
  }
}

/** Needs Node. `name` is the path as errors show it. */
export function readPath<Result>(
  path: string,
  name: string,
  refusal: Refusal,
  use: (file: OpenFile) => Result,
): Result {
  const { closeSync, constants, fstatSync, openSync } = fileSystem();
  const reading = <Read>(action: () => Read): Read => attempt(`read ${name}`, refusal, action);
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  const descriptor = reading(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw refusal(`${name} is not a regular file.`);
    return use({
      name,
      size: stats.size,
      readInto: (target, position) => reading(() => readFully(descriptor, target, position)),
    });
  } finally {
    closeSync(descriptor);
  }
}

export function joinBytes(parts: readonly Uint8Array[], refusal: Refusal): Uint8Array {
  const count = parts.reduce((total, part) => total + part.length, 0);
  let bytes: Uint8Array;
  try {
    bytes = new Uint8Array(count);
  } catch (cause) {
    throw refusal(`${count} bytes do not fit in one Uint8Array here. Give a path to write them to.`, {
      cause,
    });
  }
  let position = 0;
  for (const part of parts) {
    bytes.set(part, position);
    position += part.length;
  }
  return bytes;
}
