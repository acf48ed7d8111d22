import { z } from 'zod';
import { messageOf } from '../../support/message-of.js';
import { nearestName } from '../../support/names.js';
import { type DtypeName, dtypeNames } from './dtypes.js';
import { isValueOf } from './encoding.js';
import type { Encoded, Observation, RecordedStep, Step } from './types.js';

export const dtypeSchema: z.ZodType<DtypeName> = z.string().transform((typed, context) => {
  const { match, hint } = nearestName(typed, dtypeNames);
  if (match === undefined) context.addIssue(`unknown dtype ${JSON.stringify(typed)}. ${hint}`);
  return match ?? z.NEVER;
});

const spelledSchema = z.string().refine((text) => text === 'NaN' || !Number.isNaN(Number(text)));
// JSON can spell a negative zero as a number too.
const realSchema = z
  .union([z.number(), spelledSchema])
  .transform((real) => (Object.is(real, -0) ? '-0' : real));
export const encodedSchema: z.ZodType<Encoded> = z.union(
  [realSchema, z.boolean(), z.tuple([realSchema, realSchema])],
  'expected a number, a string of digits, true, false or [re, im]',
);

export const notAValueOf = (dtype: DtypeName, value: Encoded): string =>
  `${JSON.stringify(value)} is not a value of dtype ${dtype}`;

const typedNumberShape = { dtype: dtypeSchema, value: encodedSchema };
export const typedNumberSchema = z.object(typedNumberShape).superRefine(({ dtype, value }, context) => {
  if (!isValueOf(dtype, value)) context.addIssue(notAValueOf(dtype, value));
});

export const bytesSchema = z.object({
  hex: z
    .string()
    .refine((hex) => hex.length % 2 === 0 && !/[^\da-f]/i.test(hex), 'expected pairs of hex digits'),
});

export const variableSchema = z
  .string()
  .regex(/^(?!__proto__$)[A-Za-z_]\w*$/, 'a variable is named with letters, digits and underscores');

const valuesSchema = z.array(encodedSchema);
const tensorSchema = z
  .object({
    kind: z.literal('Tensor'),
    dtype: dtypeSchema,
    shape: z.array(z.number()).optional(),
    contiguous: z.boolean().optional(),
    values: valuesSchema.optional(),
    broken: z.boolean().optional(),
  })
  .refine(
    (tensor) => tensor.broken || (tensor.shape && tensor.values),
    'a Tensor needs its shape and values',
  );

const snapshotSchema = z.discriminatedUnion('kind', [
  tensorSchema,
  z.object({
    kind: z.literal('Storage'),
    dtype: dtypeSchema,
    capacity: z.number().optional(),
    values: valuesSchema,
  }),
  z.object({ kind: z.literal('Scalar'), ...typedNumberShape }),
  z.object({
    kind: z.literal('UniTensor'),
    labels: z.array(z.string()),
    rowrank: z.number(),
    bonds: z.array(
      z.object({
        type: z.string(),
        dim: z.number(),
        qnums: z.array(z.array(z.number())).optional(),
        degs: z.array(z.number()).optional(),
        syms: z.array(z.string()).optional(),
      }),
    ),
    blocks: z.array(z.object({ qindices: z.array(z.number()).optional(), tensor: tensorSchema })),
  }),
]);

export const observationSchema: z.ZodType<Observation> = z.strictObject({
  changed: z.record(variableSchema, snapshotSchema).optional(),
  result: z.union([z.boolean(), z.string(), z.object(typedNumberShape), bytesSchema]).optional(),
  error: z.boolean().optional(),
  message: z.string().optional(),
  undefined: z.string().optional(),
  unsupported: z.union([z.boolean(), z.string()]).transform(Boolean).optional(),
  fault: z.string().optional(),
});

const stepShape = {
  as: variableSchema.optional(),
  on: variableSchema.optional(),
  call: z.string(),
  args: z.array(z.unknown()).optional(),
};
export const stepSchema: z.ZodType<Step> = z.object(stepShape);

// Strict, because a misspelt `expect` would otherwise leave a step unchecked.
export const recordedStepSchema: z.ZodType<RecordedStep> = z.strictObject({
  ...stepShape,
  expect: observationSchema.optional(),
  departs: z.string().optional(),
  right: observationSchema.optional(),
});

export class Malformed extends Error {}

/** Parses, or throws the first complaint with the place that it is about. */
export function parseAs<T>(schema: z.ZodType<T>, input: unknown, place = ''): T {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const where = [place, z.core.toDotPath(path)].filter(Boolean).join(', ');
  throw new Malformed(where ? `${where}: ${message}` : message);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Malformed(`not JSON (${messageOf(error)})`);
  }
}
