// Between a design's tensors and plain arrays.
import type { Matrix } from '../lapack/index.js';
import type { Block } from '../unitensor/block.js';
import { type Lanes, lanesFormat, readLanes, vectorFrom } from '../unitensor/lanes.js';
import { type Call, refusal } from './checks.js';

/** The dtype and device of a result. The work itself is in double precision, on the CPU. */
export interface Kind {
  readonly complex: boolean;
  readonly single: boolean;
  readonly device: number;
}

/** Integers count as Double. */
export function kindOf<T extends Block<T>>({ design }: Call<T>, tensor: T): Kind {
  const { Lanes, isComplex } = lanesFormat(design, tensor.dtype());
  return { complex: isComplex, single: Lanes === Float32Array, device: tensor.device() };
}

export const realKind = (kind: Kind): Kind => ({ ...kind, complex: false });

function dtypeOf<T>({ design: { Type } }: Call<T>, { complex, single }: Kind): number {
  if (complex) return single ? Type.ComplexFloat : Type.ComplexDouble;
  return single ? Type.Float : Type.Double;
}

function firstNonFinite(values: Lanes): number | undefined {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return values[at];
  return undefined;
}

/** A copy of the elements in logical order, which must be finite. */
export function elementsOf<T extends Block<T>>(call: Call<T>, tensor: T, what = 'the input'): Float64Array {
  const lanes = readLanes(call.design, tensor.astype(dtypeOf(call, kindOf(call, tensor))));
  const values = lanes instanceof Float64Array ? lanes : new Float64Array(lanes);
  const bad = firstNonFinite(values);
  if (bad !== undefined) throw refusal(call, `${what} holds ${bad}, and every element must be finite.`);
  return values;
}

export function matrixOf<T extends Block<T>>(call: Call<T>, tensor: T): Matrix {
  const [rows, columns] = tensor.shape();
  return { rows, columns, complex: kindOf(call, tensor).complex, data: elementsOf(call, tensor) };
}

export function vectorOf<T extends Block<T>>(
  call: Call<T>,
  kind: Kind,
  values: Float64Array,
  overflow: 'refuse' | 'allow' = 'refuse',
): T {
  const lanes = kind.single ? new Float32Array(values) : values;
  const dtype = dtypeOf(call, kind);
  if (overflow === 'refuse' && firstNonFinite(lanes) !== undefined)
    throw refusal(call, `the result is too large for ${call.design.Type.getname(dtype)}.`);
  return vectorFrom(call.design, lanes, dtype).to(kind.device);
}

export function tensorOf<T extends Block<T>>(call: Call<T>, kind: Kind, matrix: Matrix): T {
  return vectorOf(call, kind, matrix.data).reshape([matrix.rows, matrix.columns]);
}
