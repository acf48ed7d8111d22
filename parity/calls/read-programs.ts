import { z } from 'zod';
import { UsageError } from '../../support/usage-error.js';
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
        valuesOnly,
        steps,
      } = at(place, () => parseAs(programSchema, parseJson(line.trim())));
      return [{ id, exact, valuesOnly, steps: parseSteps(steps, place) }];
    });
  if (programs.length === 0) throw new UsageError(`${path}: holds no program.`);
  return programs;
}
