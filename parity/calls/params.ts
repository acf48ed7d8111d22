import { z } from 'zod';
import type { Accessor, Design, Scalar, Storage, Tensor, Value } from '../../api/index.js';
import type { UniTensor } from '../../unitensor/index.js';
import type { DtypeName } from '../program/dtypes.js';
import { isFloating } from '../program/dtypes.js';
import { decode } from '../program/encoding.js';
import { isPattern, patternCode, valuesOf } from '../program/pattern.js';
import {
  byShape,
  dtypeSchema,
  encodedListSchema,
  patternSchema,
  typedNumberSchema,
  variableSchema,
} from '../program/schema.js';
import { type Elements, type Encoded, isRef, type Ref, type TypedNumber } from '../program/types.js';
import type { ModelKinds, ModelVariable } from '../reference/kinds.js';
import { fromComplex, fromReal } from '../reference/numbers.js';
import { ModelScalar } from '../reference/variables.js';

export interface ApiKinds {
  Storage: Storage;
  Tensor: Tensor;
  Scalar: Scalar;
  UniTensor: UniTensor<Tensor>;
}
export type VariableKind = keyof ApiKinds;

/** Where a call is made: a design, on one device, with the variables made so far. */
export interface Site {
  readonly design: Design;
  readonly device: number;
  /** Throws if there is no such variable of one of these kinds. */
  variable<K extends VariableKind>(name: string, kinds: readonly K[]): ApiKinds[K];
}

/** One argument in its four forms: in a program, for a design, for the reference, and as source code. */
export interface Param<Wire = unknown, Api = unknown, Model = unknown> {
  /** Its name in the list of calls in docs/protocol.md. */
  readonly title: string;
  readonly schema: z.ZodType<Wire>;
  api(wire: Wire, site: Site): Api;
  /** Undefined for a variable that is unset or of the wrong kind. */
  model(wire: Wire, variables: ReadonlyMap<string, ModelVariable>): Model | undefined;
  code(wire: Wire): string;
}

function literal(wire: unknown): string {
  return Array.isArray(wire) ? `[${wire.map(literal).join(', ')}]` : JSON.stringify(wire);
}

export function plain<T>(title: string, schema: z.ZodType<T>): Param<T, T, T> {
  return { title, schema, api: (wire) => wire, model: (wire) => wire, code: literal };
}

export const titled = <P extends Param>(title: string, param: P): P => ({ ...param, title });

// Any number passes, because refusing a fractional or huge one is the subject's job.
export const number = plain('n', z.number());
export const flag = plain('flag', z.boolean());
export const numbers = plain<readonly number[]>('list', z.array(z.number()));
export const accessors = plain<readonly Accessor[]>(
  'accessors',
  z.array(z.union([z.number(), z.string(), z.array(z.number())])),
);
export const elements = plain<Elements>('values', byShape(Array.isArray, encodedListSchema, patternSchema));

export const dtype: Param<DtypeName, number, DtypeName> = {
  title: 'dtype',
  schema: dtypeSchema,
  api: (name, site) => site.design.Type[name],
  model: (name) => name,
  code: (name) => `Type.${name}`,
};

/** For the calls that need the name to decode their other arguments. */
export const dtypeName = plain('dtype', dtypeSchema);

/** -1 is the device that the subject runs on. */
export const device: Param<number, number, number> = {
  ...number,
  title: 'device',
  api: (id, site) => (id === -1 ? site.device : id),
  code: (id) => (id === -1 ? 'Device.cpu' : String(id)),
};

export function valueCode(name: DtypeName, encoded: Encoded): string {
  if (typeof encoded === 'object') return `{ re: ${encoded[0]}, im: ${encoded[1]} }`;
  return name === 'Int64' || name === 'Uint64' ? `${encoded}n` : String(encoded);
}

export function elementsCode(name: DtypeName, values: Elements): string {
  const code = (value: Encoded): string => valueCode(name, value);
  return isPattern(values) ? patternCode(values, code) : `[${values.map(code).join(', ')}]`;
}

/** A file may write 0.1 for a Float, meaning the nearest one. */
export function modelValue(name: DtypeName, encoded: Encoded): Value {
  const value = decode(name, encoded);
  if (typeof value === 'object') return fromComplex(value, name);
  return isFloating(name) ? fromReal(Number(value), name) : value;
}

export function modelValues(name: DtypeName, values: Elements): Value[] {
  return isPattern(values) ? valuesOf(values) : values.map((value) => modelValue(name, value));
}

export const scalar: Param<TypedNumber, Scalar, ModelScalar> = {
  title: 'number',
  schema: typedNumberSchema,
  api: (wire, { design }) => new design.Scalar(decode(wire.dtype, wire.value), design.Type[wire.dtype]),
  model: (wire) => new ModelScalar(wire.dtype, modelValue(wire.dtype, wire.value)),
  code: (wire) => `new Scalar(${valueCode(wire.dtype, wire.value)}, Type.${wire.dtype})`,
};

const plainDtypes = new Set<DtypeName>(['Double', 'Int64', 'Bool', 'ComplexDouble']);

/** Passed as a plain value where that stands for the right dtype, as a user would write it. */
export const typedNumber: Param<TypedNumber, Scalar | Value, ModelScalar> = {
  ...scalar,
  api: (wire, site) =>
    plainDtypes.has(wire.dtype) ? decode(wire.dtype, wire.value) : scalar.api(wire, site),
  code: (wire) => (plainDtypes.has(wire.dtype) ? valueCode(wire.dtype, wire.value) : scalar.code(wire)),
};

export function ref<K extends VariableKind>(...kinds: K[]): Param<Ref, ApiKinds[K], ModelKinds[K]> {
  const fits = (variable: ModelVariable | undefined): variable is ModelKinds[K] =>
    kinds.some((kind) => kind === variable?.kind);
  return {
    title: kinds.join(' or '),
    schema: z.object({ ref: variableSchema }),
    api: (wire, site) => site.variable(wire.ref, kinds),
    model(wire, variables) {
      const variable = variables.get(wire.ref);
      return fits(variable) ? variable : undefined;
    },
    code: (wire) => wire.ref,
  };
}

/** A typed number, or a variable. */
export function operand<K extends VariableKind>(
  ...kinds: K[]
): Param<Ref | TypedNumber, ApiKinds[K] | Scalar | Value, ModelKinds[K] | ModelScalar> {
  const variable = ref(...kinds);
  return {
    title: `${variable.title} or number`,
    schema: z.union(
      [variable.schema, typedNumber.schema],
      'expected {"ref"}, or a {"dtype"} with a {"value"} of it',
    ),
    api: (wire, site) => (isRef(wire) ? variable.api(wire, site) : typedNumber.api(wire, site)),
    model: (wire, variables) =>
      isRef(wire) ? variable.model(wire, variables) : typedNumber.model(wire, variables),
    code: (wire) => (isRef(wire) ? variable.code(wire) : typedNumber.code(wire)),
  };
}
