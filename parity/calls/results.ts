import type { Design, Scalar } from '../../api/index.js';
import { type DtypeName, dtypeNames } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import type { TypedNumber } from '../program/types.js';

const namesById = new WeakMap<Design, Map<number, DtypeName>>();

export function nameOfDtype(design: Design, id: number): DtypeName {
  if (!namesById.has(design))
    namesById.set(design, new Map(dtypeNames.toReversed().map((name) => [design.Type[name], name])));
  const name = namesById.get(design)?.get(id);
  if (name === undefined) throw new ReferenceError(`the dtype ${id} is not in the design's Type`);
  return name;
}

export function scalarResult(design: Design, scalar: Pick<Scalar, 'dtype' | 'value'>): TypedNumber {
  return { dtype: nameOfDtype(design, scalar.dtype()), value: encode(scalar.value()) };
}
