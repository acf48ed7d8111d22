import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { z } from 'zod';
import { messageOf } from '../../support/message-of.js';
import { packageRoot } from '../../support/package-root.js';
import { UsageError } from '../../support/usage-error.js';
import { writeOutput } from '../../support/write-output.js';
import { checkStep } from './check-step.js';
import { Malformed, parseAs, parseJson, recordedStepSchema } from './schema.js';
import type { Kind, Program, RecordedStep } from './types.js';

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

export function parseSteps(steps: readonly unknown[], place: string): RecordedStep[] {
  const kinds = new Map<string, Kind>();
  return steps.map((step, i) =>
    at(`${place}: step ${i + 1}`, () => checkStep(parseAs(recordedStepSchema, step), kinds)),
  );
}

const programSchema = z.object({
  id: z.string().optional(),
  exact: z.boolean().optional(),
  steps: z.array(z.unknown()).min(1),
});

export function readPrograms(path: string): Program[] {
  const programs = readText(path)
    .split(/\r\n|\r|\n/)
    .flatMap((line, i) => {
      if (line.trim() === '') return [];
      const place = `${path}:${i + 1}`;
      const {
        id = `line ${i + 1}`,
        exact,
        steps,
      } = at(place, () => parseAs(programSchema, parseJson(line.trim())));
      return [{ id, exact, steps: parseSteps(steps, place) }];
    });
  if (programs.length === 0) throw new UsageError(`${path}: holds no program.`);
  return programs;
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
