import { z } from 'zod';
import type { Step } from '../program/types.js';

/** The classes of a difference between two builds, in the order of a report. */
export const classes = ['regression', 'change', 'fix', 'wrong in both'] as const;
export type Class = (typeof classes)[number];

/** What a difference is, in words that do not depend on the program that showed it. */
export interface Identity {
  readonly class: Class;
  readonly title: string;
  /** A wider title, which it shares with others. */
  readonly topic?: string;
  /** Any one of these may be the cause, where the title leaves that open. */
  readonly details?: readonly string[];
  /** The newer build shares memory as the reference does, which is safe whichever call is the cause. */
  readonly isAsReference?: boolean;
}

/** A change or a fix that `--accept` wrote. The newer build must still give right values under it. */
export interface AcceptedEntry {
  readonly id: string;
  readonly class: 'change' | 'fix';
  /** The title of the differences that it covers. */
  readonly difference: string;
  /** The details that it is limited to. */
  readonly only?: readonly string[];
  /** The faults of the older build that a change did away with. */
  readonly mends?: readonly string[];
  /** The calls in which the newer build was still wrong at times when this was accepted. */
  readonly stillWrongIn?: readonly string[];
  readonly reason: string;
  /** The calls and the dtypes in which it was met. It covers others too. */
  readonly seenIn?: readonly string[];
  readonly seenWith?: readonly string[];
  readonly example?: readonly string[];
  readonly witness: readonly Step[];
}

/** @internal */
export const idSchema = z
  .string()
  .regex(/^[A-Za-z\d][\w.-]*$/, 'an id is made of letters, digits, dots and dashes');
const texts = z.array(z.string()).optional();

/** @internal */
export const acceptedSchema = z.strictObject({
  id: idSchema,
  class: z.enum(['change', 'fix'], 'only a "change" or a "fix" can be accepted'),
  difference: z.string().min(1),
  only: texts,
  mends: texts,
  stillWrongIn: texts,
  reason: z.string().min(1),
  seenIn: texts,
  seenWith: texts,
  example: texts,
  witness: z.array(z.unknown()).min(1),
});

export function covers({ class: sorted, difference, only }: AcceptedEntry, found: Identity): boolean {
  const isWithin =
    only === undefined ||
    found.isAsReference === true ||
    (found.details ?? []).some((detail) => only.includes(detail));
  return sorted === found.class && difference === found.title && isWithin;
}

/** A fix leaves a right answer, and each seed meets other rare ones, so any accepted fix stands for those. */
export const entryFor = (entries: readonly AcceptedEntry[], found: Identity): AcceptedEntry | undefined =>
  entries.find((entry) => covers(entry, found)) ??
  entries.find((entry) => entry.class === 'fix' && found.class === 'fix');

/** A call together with its forms in place, on a slice and with the operands swapped. */
export const familyOf = (call: string): string =>
  call
    .replace(/_$/, '')
    .replace(/\.(slice_|r(?=[A-Z]))/, '.')
    .replace(/\.(set_)?index$/, '.$1at');
