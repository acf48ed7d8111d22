import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { messageOf } from '../../support/message-of.js';
import { nearestName } from '../../support/names.js';
import { UsageError } from '../../support/usage-error.js';
import { callsInPython } from '../calls/index.js';
import { parseSteps } from '../calls/read-programs.js';
import { type DtypeName, isDtypeName } from '../program/dtypes.js';
import { at, readText } from '../program/files.js';
import { dtypeSchema, observationSchema, parseAs, parseJson } from '../program/schema.js';
import type { Observation, Snapshot, Step } from '../program/types.js';
import { acceptedSchema, idSchema } from './accepted.js';
import { Ledger, type LedgerEntry, type Situation } from './entry.js';

/** A step about to run. */
export interface StepView {
  readonly step: Step;
  /** The variable that it is called on. */
  readonly target?: Snapshot;
  /** Its first argument that is a variable or a number. */
  readonly operand?: Snapshot;
}

/** A difference that the user means to have. Every condition that is given must hold. */
export interface UserEntry {
  readonly id: string;
  readonly reason: string;
  /** As in `Tensor.Add`. */
  readonly calls: readonly string[];
  /** Each item is the target's dtype, or that and the operand's. */
  readonly dtypes?: readonly (readonly DtypeName[])[];
  /** Whether the target or the operand is permuted. */
  readonly permuted?: boolean;
  applies?(view: StepView): boolean;
  /** What the second subject must do, where that is not what the modern design does. */
  right?(view: StepView): Observation;
  /** A program on whose last step the two subjects differ. */
  readonly witness: readonly Step[];
}

const callIds = callsInPython.map(({ id }) => id);
const callSchema = z.string().transform((typed, context) => {
  const { match, hint } = nearestName(typed, callIds);
  if (match === undefined) context.addIssue(`unknown call ${JSON.stringify(typed)}. ${hint}`);
  return match ?? z.NEVER;
});
const viewFunction = z.custom<(view: StepView) => unknown>(
  (value) => typeof value === 'function',
  'expected a function',
);

const entrySchema = z.strictObject({
  id: idSchema,
  reason: z.string().min(1),
  calls: z.array(callSchema).min(1),
  dtypes: z.array(z.array(dtypeSchema).min(1).max(2)).optional(),
  permuted: z.boolean().optional(),
  applies: viewFunction.optional(),
  right: viewFunction.optional(),
  witness: z.array(z.unknown()).min(1),
});

/** An entry that has a `class` was written by `--accept`. @internal */
export const ledgerSchema = z.strictObject({
  version: z.literal(1).optional(),
  entries: z.array(
    z.looseObject({}).transform((given, context) => {
      const parsed = ('class' in given ? acceptedSchema : entrySchema).safeParse(given);
      for (const { path, message } of parsed.error?.issues ?? [])
        context.addIssue({ code: 'custom', path, message });
      return parsed.data ?? z.NEVER;
    }),
  ),
});

function toEntries(given: z.infer<typeof entrySchema>, source: string): LedgerEntry[] {
  const { id, reason, dtypes, permuted, applies, right } = given;
  const place = `${source}: entry ${id}`;
  const ask = (question: (view: StepView) => unknown, { step, target, operand }: Situation): unknown => {
    try {
      return question({ step, target: target?.snapshot(), operand: operand?.snapshot() });
    } catch (error) {
      throw new UsageError(`${place} threw on ${step.call}: ${messageOf(error)}`);
    }
  };
  const entry: LedgerEntry = {
    id,
    rule: 'user',
    reason,
    calls: given.calls,
    anyOldAnswer: true,
    witness: parseSteps(given.witness, `${place}: witness`),
    applies(situation) {
      const { target, operand, args } = situation;
      const found = [target?.dtype, operand?.dtype ?? args.find(isDtypeName)].filter(isDtypeName);
      const isPermuted = [target, operand].some(
        (variable) => variable?.kind === 'Tensor' && !variable.contiguous,
      );
      if (dtypes?.every((wanted) => wanted.some((dtype, i) => dtype !== found[i]))) return false;
      return (
        (permuted ?? isPermuted) === isPermuted && (applies === undefined || Boolean(ask(applies, situation)))
      );
    },
    right:
      right &&
      ((situation) => at(`${place}: right`, () => parseAs(observationSchema, ask(right, situation)))),
  };
  // A user's entry holds whether or not the right answer is a refusal.
  return [entry, { ...entry, refused: true }];
}

async function contentOf(path: string): Promise<unknown> {
  if (!/\.[cm]?js$/.test(path)) return at(path, () => parseJson(readText(path)));
  const module: { default?: unknown } = await import(pathToFileURL(resolve(path)).href).catch(
    (error: unknown) => {
      throw new UsageError(`${path} cannot be loaded: ${messageOf(error)}`);
    },
  );
  return module.default ?? { ...module };
}

/** From a JSON file, a JavaScript module, or the entries themselves. */
export async function userLedger(from: string | readonly UserEntry[]): Promise<Ledger> {
  const [source, content] =
    typeof from === 'string' ? [from, await contentOf(from)] : ['the ledger', { entries: from }];
  const { entries } = at(source, () => parseAs(ledgerSchema, content));
  return new Ledger(
    entries.flatMap((given) => ('class' in given ? [] : toEntries(given, source))),
    entries.flatMap((given) =>
      'class' in given
        ? { ...given, witness: parseSteps(given.witness, `${source}: entry ${given.id}: witness`) }
        : [],
    ),
  );
}
