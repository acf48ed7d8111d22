import type { FileSource } from '../../api/index.js';
import { sourceBytes } from '../../support/source-bytes.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';

export interface OpenFile {
  /** As errors show it. */
  readonly name: string;
  readonly size: number;
  /** All of it, if it is in memory already. */
  readonly bytes?: Uint8Array;
  /** Fills `target` from `position` on. */
  readInto(target: Uint8Array, position: number): void;
}

export interface FileSystem {
  read<Result>(path: string, use: (file: OpenFile) => Result): Result;
  /** Writes all of the parts, or leaves the file as it was. */
  write(path: string, parts: readonly Uint8Array[]): void;
}

let fileSystem: FileSystem | undefined;

export function setFileSystem(system: FileSystem): void {
  fileSystem = system;
}

function systemFor(path: string): FileSystem {
  if (typeof path !== 'string') throw refusal(`${show(path)} is not a path.`);
  if (!fileSystem) throw refusal(`a path such as ${show(path)} needs Node. Use the file's bytes instead.`);
  return fileSystem;
}

export function fileOfBytes(bytes: Uint8Array): OpenFile {
  return {
    name: 'the file',
    size: bytes.length,
    bytes,
    readInto: (target, position) => target.set(bytes.subarray(position, position + target.length)),
  };
}

export function readSource<Result>(source: FileSource, use: (file: OpenFile) => Result): Result {
  if (typeof source === 'string') return systemFor(source).read(source, use);
  const bytes = sourceBytes(source);
  if (!bytes) throw refusal(`${show(source)} is neither a path nor a Uint8Array or an ArrayBuffer.`);
  return use(fileOfBytes(bytes));
}

/** Writes the parts to `path`, or without one returns them joined. */
export function deliver(parts: readonly Uint8Array[], path?: string): Uint8Array | undefined {
  if (path === undefined) return joined(parts);
  systemFor(path).write(path, parts);
  return undefined;
}

function newBytes(count: number): Uint8Array {
  try {
    return new Uint8Array(count);
  } catch (cause) {
    throw refusal(`${count} bytes do not fit in one Uint8Array here. Give a path to write them to.`, {
      cause,
    });
  }
}

export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = newBytes(parts.reduce((total, part) => total + part.length, 0));
  let position = 0;
  for (const part of parts) {
    bytes.set(part, position);
    position += part.length;
  }
  return bytes;
}
