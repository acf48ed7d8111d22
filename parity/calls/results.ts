import type { Design, Scalar } from '../../api/index.js';
import { type DtypeName, dtypeNames } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import type { TypedNumber } from '../program/types.js';

export function nameOfDtype(design: Design, id: number): DtypeName {
  const name = dtypeNames.find((candidate) => design.Type[candidate] === id);
  if (name === undefined) throw new ReferenceError(`the dtype ${id} is not in the design's Type`);
  return name;
}

export function scalarResult(design: Design, scalar: Pick<Scalar, 'dtype' | 'value'>): TypedNumber {
  return { dtype: nameOfDtype(design, scalar.dtype()), value: encode(scalar.value()) };
}
