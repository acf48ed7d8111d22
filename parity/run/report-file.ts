import { z } from 'zod';
import { UsageError } from '../../support/usage-error.js';
import { aspects } from '../compare/difference.js';
import { classes } from '../ledger/accepted.js';
import { at, readText } from '../program/files.js';
import { parseAs, parseJson, recordedStepSchema } from '../program/schema.js';
import { mergeReports } from './merge.js';
import type { ParityReport } from './report.js';

const count = z.number().nonnegative();
const counts = z.record(z.string(), count);
const texts = z.array(z.string());

const groupSchema = z.object({
  class: z.enum(classes).optional(),
  seen: z.object({ calls: texts, dtypes: texts, details: texts, mends: texts }).optional(),
  topic: z.string().optional(),
  accepted: z.boolean().optional(),
  wrongSide: z.string().optional(),
  group: z.string(),
  cause: z.string(),
  alike: texts,
  referenceAgreesWith: z.string().optional(),
  passesAlone: z.boolean().optional(),
  call: z.string(),
  dtypes: texts,
  sides: z.tuple([z.string(), z.string()]),
  difference: z.object({
    aspect: z.enum(aspects),
    place: z.string(),
    left: z.string(),
    right: z.string(),
  }),
  steps: z.array(recordedStepSchema).min(1),
  code: texts,
  shrunkFrom: count,
  seed: z.number(),
  foundAfterSeconds: count,
  occurrences: count,
  file: z.string().optional(),
  pythonFile: z.string().optional(),
});

const failuresSchema = z.array(groupSchema.extend({ parts: z.array(groupSchema).min(1).optional() }));

const reportSchema: z.ZodType<ParityReport> = z.object({
  first: z.string(),
  second: z.string(),
  notes: texts,
  seed: z.number(),
  settings: z.string(),
  shards: z.array(z.string().regex(/^[1-9]\d{0,5}\/[1-9]\d{0,5}$/)).min(1),
  holds: z.boolean(),
  interrupted: z.boolean(),
  seconds: count,
  programs: count,
  sweep: z.object({ done: count, cells: count }),
  large: z.object({ done: count, cells: count, elements: count, rank: count }).optional(),
  steps: z.object({
    compared: count,
    refused: count,
    excused: counts,
    heldToRight: count,
    differing: count,
    skipped: counts,
  }),
  unsupported: counts,
  coverage: z.object({ dtypes: z.record(z.string(), counts), layouts: z.record(z.string(), counts) }),
  failures: failuresSchema,
  tolerated: failuresSchema.optional(),
});

/** Merges what `parity --shard --json` printed. A shard that is missing or doubled would falsify the verdict. */
export function mergeReportFiles(paths: readonly string[]): ParityReport {
  const reports = paths.map((path) =>
    at(`${path}: not the output of parity --json`, () => parseAs(reportSchema, parseJson(readText(path)))),
  );
  const merged = mergeReports(reports);
  const parts = Number(merged.shards[0].split('/')[1]);
  const wanted = Array.from({ length: parts }, (_, i) => `${i + 1}/${parts}`);
  const missing = wanted.filter((shard) => !merged.shards.includes(shard));
  if (missing.length > 0)
    throw new UsageError(`The run is not whole: no report for shard ${missing.slice(0, 20).join(', ')}.`);
  if (merged.shards.length > parts)
    throw new UsageError(`Each shard must be given once, but there are ${merged.shards.join(', ')}.`);
  // Each shard has its own machine, so the subjects can be broken on one alone.
  const broken = reports.findIndex(({ holds, programs }) => !holds && programs > 0);
  if (merged.holds && broken >= 0) {
    const { shards, notes } = reports[broken];
    const cause = `${paths[broken]}: shard ${shards.join(', ')} has no step that both subjects carried out.`;
    throw new UsageError([cause, ...notes].join('\n'));
  }
  return merged;
}
