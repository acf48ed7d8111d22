import fc from 'fast-check';
import { builtinDtypes, type Dtype, Tensor, type Value } from '../../modern/node.js';

export const seeded = { seed: 20241108, numRuns: 300 };

export const dtypes = fc.constantFrom<Dtype>(...builtinDtypes);
export const shapes = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 4 });

export function valuesOf(dtype: Dtype): fc.Arbitrary<Value> {
  const real = fc.oneof(fc.integer({ min: -9, max: 9 }), dtype.bits === 64 ? fc.double() : fc.float());
  if (dtype.kind === 'bool') return fc.boolean();
  if (dtype.kind === 'float') return real;
  if (dtype.kind === 'complex') return fc.tuple(real, real).map(([re, im]) => ({ re, im }));
  const span = 2n ** BigInt(dtype.bits);
  const min = dtype.kind === 'signed' ? -span / 2n : 0n;
  const integers = fc.oneof(fc.bigInt(0n, 5n), fc.bigInt(min, min + span - 1n));
  return dtype.bits > 32 ? integers : integers.map(Number);
}

export function permutations(rank: number): fc.Arbitrary<number[]> {
  return fc.shuffledSubarray([...Array(rank).keys()], { minLength: rank });
}

export const inverseOf = (axes: readonly number[]) => axes.map((_, place) => axes.indexOf(place));

/** Tensors of one dtype and shape that lie in memory in any order. */
export function tensorsOf(dtype: Dtype, shape: readonly number[]): fc.Arbitrary<Tensor> {
  const size = shape.reduce((product, length) => product * length);
  return fc
    .tuple(fc.array(valuesOf(dtype), { minLength: size, maxLength: size }), permutations(shape.length))
    .map(([values, axes]) =>
      Tensor.from_values(
        dtype,
        inverseOf(axes).map((axis) => shape[axis]),
        values,
      ).permute(axes),
    );
}

export const tensors = fc.tuple(dtypes, shapes).chain(([dtype, shape]) => tensorsOf(dtype, shape));

export const tensorPairs = fc
  .tuple(dtypes, dtypes, shapes)
  .chain(([first, second, shape]) => fc.tuple(tensorsOf(first, shape), tensorsOf(second, shape)));

export const contents = (tensor: Tensor) => ({
  dtype: tensor.dtype(),
  shape: tensor.shape(),
  values: tensor.to_vector(),
});
export const snapshot = (tensor: Tensor) => ({ ...contents(tensor), contiguous: tensor.is_contiguous() });

/** The contents of a call's result, or its refusal. */
export function outcome(run: () => Tensor) {
  try {
    return contents(run());
  } catch (error) {
    if (!/^Tensor\.\w+: /.test((error as Error).message)) throw error;
    return 'refused';
  }
}
