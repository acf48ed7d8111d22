import { z } from 'zod';
import { messageOf } from '../../support/message-of.js';
import { nearestName } from '../../support/names.js';
import { type DtypeName, dtypeNames } from './dtypes.js';
import { isValueOf } from './encoding.js';
import { Packed, withValues } from './packed.js';
import { flawIn, longestPattern } from './pattern.js';
import type { Encoded, Observation, Pattern, RecordedStep, Step } from './types.js';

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

/** Like a union, but the complaint is that of the one schema that was meant. */
export function byShape<A, B>(
  isFirst: (input: unknown) => boolean,
  first: z.ZodType<A>,
  second: z.ZodType<B>,
): z.ZodType<A | B> {
  return z.unknown().transform((input, context) => {
    const parsed = (isFirst(input) ? first : second).safeParse(input);
    if (parsed.success) return parsed.data;
    for (const { message, path } of parsed.error.issues) context.addIssue({ code: 'custom', message, path });
    return z.NEVER;
  });
}

const isPlainReal = (input: unknown): boolean =>
  typeof input === 'number'
    ? !Object.is(input, -0) && Number.isFinite(input)
    : typeof input === 'string' && (input === 'NaN' || !Number.isNaN(Number(input)));
const isPlain = (input: unknown): boolean =>
  Array.isArray(input)
    ? input.length === 2 && input.every(isPlainReal)
    : typeof input === 'boolean' || isPlainReal(input);

// A union for each element of a long list would take longer than the call that made it.
export const encodedListSchema: z.ZodType<readonly Encoded[]> = byShape(
  (input) => Array.isArray(input) && input.every(isPlain),
  z.custom<Encoded[]>(),
  z.array(encodedSchema),
);

export const notAValueOf = (dtype: DtypeName, value: Encoded): string =>
  `${JSON.stringify(value)} is not a value of dtype ${dtype}`;

const typedNumberShape = { dtype: dtypeSchema, value: encodedSchema };
export const typedNumberSchema = z
  .object({ ...typedNumberShape, numpy: z.literal(true).optional() })
  .superRefine(({ dtype, value }, context) => {
    if (!isValueOf(dtype, value)) context.addIssue(notAValueOf(dtype, value));
  });

export const bytesSchema = z.object({
  hex: z
    .string()
    .refine((hex) => hex.length % 2 === 0 && !/[^\da-f]/i.test(hex), 'expected pairs of hex digits'),
});

export const patternSchema: z.ZodType<Pattern> = z
  .strictObject({
    dtype: dtypeSchema,
    count: z.int().min(0).max(longestPattern),
    seed: z.int().min(0).max(65_535),
    span: z.int().min(1).max(65_536),
    first: realSchema,
    step: realSchema,
    except: z.array(z.tuple([z.int(), encodedSchema])).optional(),
  })
  .superRefine((pattern, context) => {
    const flaw = flawIn(pattern);
    if (flaw !== undefined) context.addIssue(flaw);
  });

export const variableSchema = z
  .string()
  .regex(/^(?!__proto__$)[A-Za-z_]\w*$/, 'a variable is named with letters, digits and underscores');

const valuesSchema = byShape(
  (input) => typeof input === 'object' && input !== null && 'base64' in input,
  z.strictObject({ base64: z.string() }),
  encodedListSchema,
);

function unpacked<T extends { dtype: DtypeName; values?: z.infer<typeof valuesSchema> }>(
  { values = [], ...head }: T,
  context: z.RefinementCtx,
): Omit<T, 'values'> & { readonly values: readonly Encoded[] } {
  if (!('base64' in values)) return { ...head, values };
  const packed = Packed.fromBytes(head.dtype, Buffer.from(values.base64, 'base64'));
  if (packed !== undefined) return withValues(head, packed);
  context.addIssue(`the packed values end inside an element of dtype ${head.dtype}`);
  return z.NEVER;
}

const tensorSchema = z
  .object({
    kind: z.literal('Tensor'),
    dtype: dtypeSchema,
    shape: z.array(z.number()).optional(),
    contiguous: z.boolean().optional(),
    values: valuesSchema.optional(),
    broken: z.boolean().optional(),
  })
  .refine((tensor) => tensor.broken || (tensor.shape && tensor.values), 'a Tensor needs its shape and values')
  .transform(({ values, ...head }, context) =>
    values === undefined ? head : unpacked({ ...head, values }, context),
  );

const snapshotSchema = z.discriminatedUnion('kind', [
  tensorSchema,
  z
    .object({
      kind: z.literal('Storage'),
      dtype: dtypeSchema,
      capacity: z.number().optional(),
      values: valuesSchema,
    })
    .transform(unpacked),
  z.object({ kind: z.literal('Scalar'), ...typedNumberShape }),
  z.object({
    kind: z.literal('UniTensor'),
    labels: z.array(z.string()),
    rowrank: z.number(),
    diagonal: z.boolean().optional(),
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
  also: z.array(variableSchema).optional(),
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
