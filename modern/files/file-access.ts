import type { FileSource } from '../../api/index.js';
import { fileOfBytes, joinBytes, type OpenFile } from '../../support/open-file.js';
import { sourceBytes } from '../../support/source-bytes.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';

export { fileOfBytes, type OpenFile };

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

export function joined(parts: readonly Uint8Array[]): Uint8Array {
  return joinBytes(parts, refusal);
}
