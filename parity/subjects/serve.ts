import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { checkArguments } from '../calls/check-step.js';
import { findCall } from '../calls/index.js';
import { packedJson } from '../program/packed.js';
import { Malformed, parseAs, parseJson, stepSchema } from '../program/schema.js';
import type { Kind, Observation } from '../program/types.js';
import type { LocalSubject } from './subject.js';

/** Answers each step on `input` with one line on `output`, until the input ends. `compact` uses the short forms of long lists. */
export async function serve(
  subject: LocalSubject,
  input: Readable,
  output: Writable,
  compact = false,
): Promise<void> {
  let session = subject.begin();
  const kinds = new Map<string, Kind>();

  const json: (observation: Observation) => string = compact ? packedJson : JSON.stringify;

  function answer(line: string): string {
    const step = parseAs(stepSchema, parseJson(line));
    if (step.call === 'reset') {
      const leaked = session.end();
      session = subject.begin();
      kinds.clear();
      return JSON.stringify({ leaked: leaked || undefined, patterns: compact || undefined });
    }
    if (step.on !== undefined && !kinds.has(step.on)) throw new Malformed(`${step.on} is not set.`);
    const record = findCall(step.on === undefined ? undefined : kinds.get(step.on), step.call);
    if (record === undefined) return json({ unsupported: true });
    const observation = session.step(checkArguments(record, step));
    for (const [name, { kind }] of Object.entries(observation.changed ?? {})) kinds.set(name, kind);
    return json(observation);
  }

  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    if (line.trim() === '') continue;
    try {
      output.write(`${answer(line.trim())}\n`);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      output.write(`${JSON.stringify({ error: true, message: error.message })}\n`);
    }
  }
  session.end();
}
