import { z } from 'zod';
import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';
import { documentsIn } from '../program/documents.js';
import { at, readText } from '../program/files.js';
import { parseAs, parseJson, recordedStepSchema } from '../program/schema.js';
import type { Kind, Program, RecordedStep } from '../program/types.js';
import { checkStep } from './check-step.js';

export function parseSteps(steps: readonly unknown[], place: string): RecordedStep[] {
  const kinds = new Map<string, Kind>();
  return steps.map((step, i) =>
    at(`${place}: step ${i + 1}`, () => checkStep(parseAs(recordedStepSchema, step), kinds)),
  );
}

const programSchema = z.object({
  id: z.string().optional(),
  exact: z.boolean().optional(),
  valuesOnly: z.boolean().optional(),
  mayLeak: z.boolean().optional(),
  steps: z.array(z.unknown()).min(1),
});

const expectedForm =
  'A program file has one {"id": ..., "steps": [...]} for each program, one after another or in an array.';

const isStep = (item: unknown): boolean => typeof item === 'object' && item !== null && 'call' in item;

function parseDocument(text: string, place: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    throw new UsageError(`${place}: ${messageOf(error)}. ${expectedForm}`);
  }
}

function parseProgram(item: unknown, place: string, unnamed: string): Program {
  if (typeof item !== 'object' || item === null || !('steps' in item))
    throw new UsageError(`${place}: this has no "steps". ${expectedForm}`);
  const { id = unnamed, steps, ...flags } = at(place, () => parseAs(programSchema, item));
  return { id, ...flags, steps: parseSteps(steps, place) };
}

export function readPrograms(path: string): Program[] {
  const programs = documentsIn(readText(path)).flatMap(({ text, line }) => {
    const [place, unnamed] = [`${path}:${line}`, `line ${line}`];
    const parsed = parseDocument(text, place);
    if (!Array.isArray(parsed)) return parseProgram(parsed, place, unnamed);
    if (isStep(parsed[0])) return parseProgram({ steps: parsed }, place, unnamed);
    return parsed.map((item, i) => parseProgram(item, `${place}: program ${i + 1}`, `program ${i + 1}`));
  });
  if (programs.length === 0) throw new UsageError(`${path}: holds no program.`);
  return programs;
}
