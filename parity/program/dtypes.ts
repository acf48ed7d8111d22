import type { DtypeName } from '../../api/index.js';

export type { DtypeName };

export interface DtypeFacts {
  readonly kind: 'complex' | 'float' | 'signed' | 'unsigned' | 'bool';
  /** Of one element, or of one part of a complex element. */
  readonly bits: 8 | 16 | 32 | 64;
}

/** The harness states these facts itself, so that it takes nothing on trust from a subject. */
export const facts: Readonly<Record<DtypeName, DtypeFacts>> = {
  ComplexDouble: { kind: 'complex', bits: 64 },
  ComplexFloat: { kind: 'complex', bits: 32 },
  Double: { kind: 'float', bits: 64 },
  Float: { kind: 'float', bits: 32 },
  Int64: { kind: 'signed', bits: 64 },
  Uint64: { kind: 'unsigned', bits: 64 },
  Int32: { kind: 'signed', bits: 32 },
  Uint32: { kind: 'unsigned', bits: 32 },
  Int16: { kind: 'signed', bits: 16 },
  Uint16: { kind: 'unsigned', bits: 16 },
  Bool: { kind: 'bool', bits: 8 },
};

export const isDtypeName = (name: unknown): name is DtypeName =>
  typeof name === 'string' && Object.hasOwn(facts, name);

/** In the order of Cytnx's ids, which count from 1. */
export const dtypeNames: readonly DtypeName[] = Object.keys(facts).filter(isDtypeName);

export const isComplex = (dtype: DtypeName): boolean => facts[dtype].kind === 'complex';
export const isFloating = (dtype: DtypeName): boolean => isComplex(dtype) || facts[dtype].kind === 'float';
export const isSingle = (dtype: DtypeName): boolean => isFloating(dtype) && facts[dtype].bits === 32;
export const isInteger = (dtype: DtypeName): boolean => !isFloating(dtype) && dtype !== 'Bool';

export function integerRange(dtype: DtypeName): readonly [bigint, bigint] {
  const { kind, bits } = facts[dtype];
  const span = 1n << BigInt(bits);
  return kind === 'signed' ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n];
}
