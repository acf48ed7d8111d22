/** Elements in row-major order, with complex parts interleaved. */
export type Dense = { readonly shape: readonly number[] } & (
  | { readonly dtype: 'Double' | 'ComplexDouble'; readonly lanes: Float64Array }
  | { readonly dtype: 'Float'; readonly lanes: Float32Array }
  | { readonly dtype: 'Int64'; readonly lanes: BigInt64Array }
);

export type DenseDtype = Dense['dtype'];

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** `lane` gives each number in turn, two to an element for ComplexDouble. */
export function dense(dtype: DenseDtype, shape: readonly number[], lane: (index: number) => number): Dense {
  const length = sizeOf(shape) * (dtype === 'ComplexDouble' ? 2 : 1);
  if (dtype === 'Int64') {
    const lanes = new BigInt64Array(length);
    for (let index = 0; index < length; index++) lanes[index] = BigInt(lane(index));
    return { dtype, shape, lanes };
  }
  const made =
    dtype === 'Float'
      ? { dtype, shape, lanes: new Float32Array(length) }
      : { dtype, shape, lanes: new Float64Array(length) };
  for (let index = 0; index < length; index++) made.lanes[index] = lane(index);
  return made;
}

/** Scattered whole numbers from 1 to 128, so that sums of products are exact in any order, even in Float. */
export function scattered(seed: number): (index: number) => number {
  return (index) => {
    const mixed = Math.imul(index + Math.imul(seed, 0x632be5ab), 0x9e3779b1);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 25) + 1;
  };
}
