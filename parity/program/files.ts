import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { messageOf } from '../../support/message-of.js';
import { packageRoot } from '../../support/package-root.js';
import { UsageError } from '../../support/usage-error.js';
import { writeOutput } from '../../support/write-output.js';
import { Malformed } from './schema.js';
import type { Program } from './types.js';

const largestFile = 256 * 2 ** 20;

/** Reads text that may be gzipped, and may carry a UTF-8 or UTF-16 byte-order mark. */
export function readText(path: string): string {
  try {
    if (statSync(path).size > largestFile) throw new Error('it is larger than 256 MiB');
    let bytes = readFileSync(path);
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes, { maxOutputLength: largestFile });
    const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE();
    const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    throw new UsageError(`${path}: cannot be read: ${messageOf(error)}`);
  }
}

/** Runs `parse`, and reports what it finds malformed as the user's mistake at `place`. */
export function at<T>(place: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof Malformed ? new UsageError(`${place}: ${error.message}`) : error;
  }
}

export function writePrograms(path: string, programs: readonly Program[]): void {
  const text = programs.map((program) => `${JSON.stringify(program)}\n`).join('');
  writeOutput(path, path.endsWith('.gz') ? gzipSync(text) : text);
}

export function programFilesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => /\.jsonl(\.gz)?$/.test(name));
  return names.sort().map((name) => join(folder, name));
}

/** What the real library did. */
export const recordingFiles = (): string[] => programFilesIn(join(packageRoot, 'parity', 'recordings'));
