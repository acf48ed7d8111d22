// Cytnx's integer ids, which exist only at the public edge and in files.
import type { DtypeName, TypeTable } from '../../api/index.js';
import { call, refusal } from '../core/call.js';
import { show } from '../core/show.js';
import { builtinDtypes } from './builtin.js';
import type { Dtype } from './dtype.js';
import { checkDtype } from './registry.js';

const cytnxIds = {
  Void: 0,
  ComplexDouble: 1,
  ComplexFloat: 2,
  Double: 3,
  Float: 4,
  Int64: 5,
  Uint64: 6,
  Int32: 7,
  Uint32: 8,
  Int16: 9,
  Uint16: 10,
  Bool: 11,
} as const satisfies Record<DtypeName | 'Void', number>;

/** An outside dtype gets the next id from here when it first needs one. It holds for this process alone. */
const FIRST_OUTSIDE_ID = 1000;

const ids = new Map<Dtype, number>(builtinDtypes.map((dtype) => [dtype, cytnxIds[dtype.name]]));
const dtypes = new Map<number, Dtype>([...ids].map(([dtype, id]) => [id, dtype]));

/** Where the untyped API takes a dtype, it takes an id or a record. */
export type DtypeLike = number | Dtype;

export function idOf(dtype: Dtype): number {
  let id = ids.get(dtype);
  if (id === undefined) {
    id = FIRST_OUTSIDE_ID + ids.size - builtinDtypes.length;
    ids.set(dtype, id);
    dtypes.set(id, dtype);
  }
  return id;
}

export function builtinWithId(id: number): Dtype | undefined {
  return id < FIRST_OUTSIDE_ID ? dtypes.get(id) : undefined;
}

export function toDtype(dtype: DtypeLike): Dtype {
  if (typeof dtype === 'object') return checkDtype(dtype);
  const found = dtypes.get(dtype);
  if (!found)
    throw refusal(`${show(dtype)} is not the id of a dtype with elements. Use one such as Type.Double.`);
  return found;
}

export const Type = Object.freeze({
  ...cytnxIds,
  getname: (id: number): string =>
    id === cytnxIds.Void ? 'Void' : call('Type.getname', () => toDtype(id).name),
  /** The id of a record, outside ones included. */
  of: (dtype: Dtype): number => call('Type.of', () => idOf(checkDtype(dtype))),
}) satisfies TypeTable;
