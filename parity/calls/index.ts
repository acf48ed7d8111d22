import type { Kind } from '../program/types.js';
import { accessCalls } from './access.js';
import { arithmeticCalls } from './arithmetic.js';
import { fileCalls } from './files.js';
import { layoutCalls } from './layout.js';
import { decompositionCalls } from './linalg/decompositions.js';
import { networkCalls } from './linalg/networks.js';
import { productCalls } from './linalg/products.js';
import { makerCalls } from './makers.js';
import { mathsCalls } from './maths.js';
import { pythonCalls } from './python.js';
import type { CallRecord } from './record.js';
import { scalarCalls } from './scalar.js';
import { storageCalls } from './storage.js';
import { uniTensorCalls } from './unitensor.js';
import { uniTensorBondCalls } from './unitensor-bonds.js';
import { uniTensorFileCalls } from './unitensor-files.js';
import { uniTensorMakerCalls } from './unitensor-makers.js';
import { uniTensorMathsCalls } from './unitensor-maths.js';

export const calls: readonly CallRecord[] = [
  ...makerCalls,
  ...storageCalls,
  ...layoutCalls,
  ...accessCalls,
  ...arithmeticCalls,
  ...mathsCalls,
  ...scalarCalls,
  ...fileCalls,
  ...uniTensorMakerCalls,
  ...uniTensorCalls,
  ...uniTensorBondCalls,
  ...uniTensorMathsCalls,
  ...uniTensorFileCalls,
  ...decompositionCalls,
  ...networkCalls,
  ...productCalls,
];

/** Those that a run against Cytnx's Python package makes. */
export const callsInPython: readonly CallRecord[] = [...calls, ...pythonCalls];

/** One record for each id, for lists and counts. */
export const distinct = (records: readonly CallRecord[]): CallRecord[] => [
  ...new Map(records.map((call) => [call.id, call])).values(),
];

const byKind = new Map<Kind | undefined, Map<string, CallRecord>>();
for (const call of callsInPython)
  byKind.set(call.on, (byKind.get(call.on) ?? new Map()).set(call.name, call));

/** A kind of undefined finds the constructors. */
export const findCall = (kind: Kind | undefined, name: string): CallRecord | undefined =>
  byKind.get(kind)?.get(name);

export const callNames = (kind: Kind | undefined): string[] => [...(byKind.get(kind)?.keys() ?? [])];
