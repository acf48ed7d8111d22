import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { checkArguments } from '../calls/check-step.js';
import { findCall } from '../calls/index.js';
import { Malformed, parseAs, parseJson, stepSchema } from '../program/schema.js';
import type { Kind, Observation } from '../program/types.js';
import type { LocalSubject } from './subject.js';

/** Answers each step on `input` with one line on `output`, until the input ends. */
export async function serve(subject: LocalSubject, input: Readable, output: Writable): Promise<void> {
  let session = subject.begin();
  const kinds = new Map<string, Kind>();

  function answer(line: string): Observation | { leaked?: number } {
    const step = parseAs(stepSchema, parseJson(line));
    if (step.call === 'reset') {
      const leaked = session.end();
      session = subject.begin();
      kinds.clear();
      return leaked === 0 ? {} : { leaked };
    }
    if (step.on !== undefined && !kinds.has(step.on)) throw new Malformed(`${step.on} is not set.`);
    const record = findCall(step.on === undefined ? undefined : kinds.get(step.on), step.call);
    if (record === undefined) return { unsupported: true };
    const observation = session.step(checkArguments(record, step));
    for (const [name, { kind }] of Object.entries(observation.changed ?? {})) kinds.set(name, kind);
    return observation;
  }

  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    if (line.trim() === '') continue;
    try {
      output.write(`${JSON.stringify(answer(line.trim()))}\n`);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      output.write(`${JSON.stringify({ error: true, message: error.message })}\n`);
    }
  }
  session.end();
}
