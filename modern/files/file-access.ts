import type { FileSource } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';

export interface OpenFile {
  /** As errors show it. */
  readonly name: string;
  readonly size: number;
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

export function readSource<Result>(source: FileSource, use: (file: OpenFile) => Result): Result {
  if (typeof source === 'string') return systemFor(source).read(source, use);
  if (!(source instanceof Uint8Array)) throw refusal(`${show(source)} is neither a path nor a Uint8Array.`);
  return use({
    name: 'the file',
    size: source.length,
    readInto: (target, position) => target.set(source.subarray(position, position + target.length)),
  });
}

/** Writes the parts to `path`, or without one returns them joined. */
export function deliver(parts: readonly Uint8Array[], path?: string): Uint8Array | undefined {
  if (path === undefined) return joined(parts);
  systemFor(path).write(path, parts);
  return undefined;
}

export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let position = 0;
  for (const part of parts) {
    bytes.set(part, position);
    position += part.length;
  }
  return bytes;
}
