import { vec_map, vec_product, vec_strides } from './vec.js';

/** The rows of a permuted tensor in logical order: where each starts in memory, and how its elements lie. */
export interface Rows {
  readonly starts: Int32Array;
  readonly length: number;
  readonly stride: number;
}

/** `old_shape` is the shape in memory, and `mapper[i]` is the place there of logical axis i. */
export function permuted_rows(old_shape: readonly number[], mapper: readonly number[]): Rows {
  const shape = vec_map(old_shape, mapper);
  const strides = vec_map(vec_strides(old_shape), mapper);
  const last = shape.length - 1;
  const starts = new Int32Array(vec_product(shape) / shape[last]);
  let filled = 1;
  for (let axis = last - 1; axis >= 0; axis--) {
    for (let n = filled; n < filled * shape[axis]; n++) starts[n] = starts[n - filled] + strides[axis];
    filled *= shape[axis];
  }
  return { starts, length: shape[last], stride: strides[last] };
}
