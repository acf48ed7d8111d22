import type { DtypeName } from './dtypes.js';

/** A JSON number, or `'NaN'`, `'Infinity'`, `'-Infinity'`, `'-0'` or the digits of a 64-bit integer. */
export type EncodedReal = number | string;
export type Encoded = EncodedReal | boolean | readonly [EncodedReal, EncodedReal];

export interface TypedNumber {
  readonly dtype: DtypeName;
  readonly value: Encoded;
  /** In an argument, has Python pass it as a NumPy scalar. It means nothing to other subjects. */
  readonly numpy?: true;
}
export interface Ref {
  readonly ref: string;
}
/** Stands for `count` values, each `first + step * k` with k scattered from 0 up to `span`. */
export interface Pattern {
  readonly dtype: DtypeName;
  readonly count: number;
  readonly seed: number;
  readonly span: number;
  readonly first: EncodedReal;
  readonly step: EncodedReal;
  /** Other values at these indices, which count from the end if negative. */
  readonly except?: readonly (readonly [number, Encoded])[];
}
export type Elements = readonly Encoded[] | Pattern;

export interface Bytes {
  readonly hex: string;
}
/** An argument may go on with the bytes of a pattern's elements. */
export interface FileBytes extends Bytes {
  readonly elements?: Pattern;
}

export interface StorageSnapshot {
  readonly kind: 'Storage';
  readonly dtype: DtypeName;
  readonly capacity?: number;
  readonly values: readonly Encoded[];
}
export interface TensorSnapshot {
  readonly kind: 'Tensor';
  readonly dtype: DtypeName;
  readonly shape?: readonly number[];
  readonly contiguous?: boolean;
  readonly values?: readonly Encoded[];
  readonly broken?: boolean;
}
export interface ScalarSnapshot extends TypedNumber {
  readonly kind: 'Scalar';
}
export interface BondSnapshot {
  readonly type: string;
  readonly dim: number;
  readonly qnums?: readonly (readonly number[])[];
  readonly degs?: readonly number[];
  readonly syms?: readonly string[];
}
export interface UniTensorSnapshot {
  readonly kind: 'UniTensor';
  readonly labels: readonly string[];
  readonly rowrank: number;
  /** Each block is then a vector. Left out when false. */
  readonly diagonal?: boolean;
  readonly bonds: readonly BondSnapshot[];
  readonly blocks: readonly { readonly qindices?: readonly number[]; readonly tensor: TensorSnapshot }[];
}
export type Snapshot = StorageSnapshot | TensorSnapshot | ScalarSnapshot | UniTensorSnapshot;
export type Kind = Snapshot['kind'];

export type Result = boolean | string | TypedNumber | Bytes;

/** What one step did. See docs/protocol.md. */
export interface Observation {
  readonly changed?: Readonly<Record<string, Snapshot>>;
  readonly result?: Result;
  readonly error?: boolean;
  readonly message?: string;
  readonly undefined?: string;
  readonly unsupported?: boolean;
  /** The subject crashed, hung or answered nonsense. That is never a refusal. */
  readonly fault?: string;
}

export interface Step {
  readonly as?: string;
  /** For a call that gives a list, the names of the variables after the first. */
  readonly also?: readonly string[];
  readonly on?: string;
  readonly call: string;
  readonly args?: readonly unknown[];
}
export interface RecordedStep extends Step {
  readonly expect?: Observation;
  readonly departs?: string;
  readonly right?: Observation;
}
export interface Program {
  readonly id: string;
  /** Saved by this harness: no allowance is made for how the real library divides. */
  readonly exact?: boolean;
  /** Only the last step is judged, and any dtype, shape or format will do whose values are right. */
  readonly valuesOnly?: boolean;
  /** It shows something else, so a leak does not fail it. */
  readonly mayLeak?: boolean;
  readonly steps: readonly RecordedStep[];
}

export const isRef = (argument: unknown): argument is Ref =>
  typeof argument === 'object' && argument !== null && 'ref' in argument;

export const isTypedNumber = (argument: unknown): argument is TypedNumber =>
  typeof argument === 'object' && argument !== null && 'dtype' in argument && 'value' in argument;

/** The variables that a step reads, its target first. */
export function variablesRead(step: Step): string[] {
  const names = step.on === undefined ? [] : [step.on];
  for (const argument of step.args ?? []) if (isRef(argument)) names.push(argument.ref);
  return names;
}

export const variablesMade = ({ as, also = [] }: Step): string[] => (as === undefined ? [] : [as, ...also]);

/** Without what was recorded of it. */
export const bareStep = ({ as, also, on, call, args }: Step): Step => ({
  as,
  ...(also && { also }),
  on,
  call,
  args,
});

export const isNumpyScalar = (wire: unknown): boolean => isTypedNumber(wire) && wire.numpy === true;
