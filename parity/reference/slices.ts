import type { Accessor } from '../../api/index.js';
import { castAll } from './numbers.js';
import { Refusal, refuseIf } from './outcomes.js';
import { type ModelScalar, ModelTensor, sameList } from './variables.js';

export interface Slice {
  readonly start?: number;
  readonly stop?: number;
  readonly step?: number;
}

export const isSlice = (text: string): boolean => /^(-?\d+)?:(-?\d+)?(:(-?\d+)?)?$/.test(text);

export function parseSlice(text: string): Slice {
  refuseIf(!isSlice(text), 'not a slice');
  const [start, stop, step] = text.split(':').map((part) => (part === '' ? undefined : Number(part)));
  return { start, stop, step };
}

export function sliceIndices({ start, stop, step = 1 }: Slice, extent: number): number[] {
  refuseIf(step === 0, 'a step of zero');
  const [least, most] = step > 0 ? [0, extent] : [-1, extent - 1];
  const clamp = (bound: number): number =>
    Math.max(least, Math.min(most, bound < 0 ? bound + extent : bound));
  const first = start === undefined ? (step > 0 ? least : most) : clamp(start);
  const end = stop === undefined ? (step > 0 ? most : least) : clamp(stop);
  const indices: number[] = [];
  for (let index = first; step > 0 ? index < end : index > end; index += step) indices.push(index);
  return indices;
}

function indicesOf(accessor: Accessor, extent: number): number[] {
  if (typeof accessor === 'string') return sliceIndices(parseSlice(accessor), extent);
  return (typeof accessor === 'number' ? [accessor] : accessor).map((index) => {
    refuseIf(index < -extent || index >= extent, 'an index is out of range');
    return index < 0 ? index + extent : index;
  });
}

export interface Selected {
  /** For each axis. */
  readonly indices: readonly (readonly number[])[];
  readonly shape: readonly number[];
  readonly mapper: readonly number[];
}

export function select(tensor: ModelTensor, accessors: readonly Accessor[]): Selected {
  refuseIf(accessors.length > tensor.shape.length, 'more accessors than axes');
  const indices = tensor.shape.map((extent, axis) => indicesOf(accessors[axis] ?? ':', extent));
  refuseIf(
    indices.some((list) => list.length === 0),
    'a selection of nothing',
  );
  const isKept = (_: unknown, axis: number): boolean => typeof accessors[axis] !== 'number';
  const places = tensor.mapper.filter(isKept);
  if (places.length === 0) return { indices, shape: [1], mapper: [0] };
  const mapper = places.map((place) => places.filter((other) => other < place).length);
  return { indices, shape: indices.filter(isKept).map((list) => list.length), mapper };
}

/** Undefined where the accessors are refused. */
export function selectedShape(
  tensor: ModelTensor,
  accessors: readonly Accessor[],
): readonly number[] | undefined {
  try {
    return select(tensor, accessors).shape;
  } catch (thrown) {
    if (thrown instanceof Refusal) return undefined;
    throw thrown;
  }
}

export function getSlice(tensor: ModelTensor, accessors: readonly Accessor[]): ModelTensor {
  const { indices, shape, mapper } = select(tensor, accessors);
  return ModelTensor.of(
    tensor.dtype,
    shape,
    tensor.offsets(indices).map((offset) => tensor.storage.values[offset]),
    mapper,
  );
}

export function setSlice(
  tensor: ModelTensor,
  accessors: readonly Accessor[],
  source: ModelTensor | ModelScalar,
): void {
  const { indices, shape } = select(tensor, accessors);
  const spreads = source.kind === 'Scalar' || sameList(source.shape, [1]);
  refuseIf(!spreads && !sameList(source.shape, shape), 'the source does not have the shape of the selection');
  const values = castAll(source.values, source.dtype, tensor.dtype);
  const offsets = tensor.offsets(indices);
  tensor.write(spreads ? offsets.map(() => values[0]) : values, offsets);
}
