export function vec_product(dims: readonly number[]): number {
  let product = 1;
  for (const dim of dims) product *= dim;
  return product;
}

export function vec_range(count: number): number[] {
  const range: number[] = [];
  for (let i = 0; i < count; i++) range.push(i);
  return range;
}

export function vec_map<T>(items: readonly T[], mapper: readonly number[]): T[] {
  return mapper.map((place) => items[place]);
}

export function vec_inverse(mapper: readonly number[]): number[] {
  const inverse = [...mapper];
  for (let i = 0; i < mapper.length; i++) inverse[mapper[i]] = i;
  return inverse;
}

export function vec_equal(left: readonly number[], right: readonly number[]): boolean {
  return left.length === right.length && left.every((item, i) => item === right[i]);
}

/** Row-major strides. */
export function vec_strides(shape: readonly number[]): number[] {
  const strides = [...shape];
  for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) strides[axis] = stride;
  return strides;
}
