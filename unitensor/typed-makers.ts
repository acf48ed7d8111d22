import type { Dtype, Tensor, TypedTensor } from '../modern/index.js';
import type { Bond } from './bond.js';
import { range } from './lists.js';
import { uniTensorsOver } from './makers.js';
import { type TypedDesign, TypedUniTensor, viewOf } from './typed.js';
import type { UniTensor } from './unitensor.js';

export interface TypedUniTensorMakers {
  zeros<D extends Dtype>(
    dtype: D,
    bonds: readonly Bond[],
    options?: { readonly labels?: readonly string[]; readonly rowrank?: number; readonly device?: number },
  ): TypedUniTensor<D>;
  /** Dense, on the tensor's memory. */
  from<D extends Dtype>(
    tensor: TypedTensor<D>,
    labels?: readonly string[],
    rowrank?: number,
  ): TypedUniTensor<D>;
  /** The same memory. Refused unless every block has this dtype. */
  narrow<D extends Dtype>(source: UniTensor<Tensor>, dtype: D): TypedUniTensor<D>;
}

export function typedUniTensorsOver(design: TypedDesign): TypedUniTensorMakers {
  const untyped = uniTensorsOver<Tensor>(design);
  return {
    zeros: (dtype, bonds, { labels, rowrank, device } = {}) =>
      new TypedUniTensor(design, untyped.zeros(bonds, labels, rowrank, design.Type.of(dtype), device), dtype),
    from: (tensor, labels, rowrank) =>
      new TypedUniTensor(design, untyped.from_tensor(tensor.untyped(), labels, rowrank), tensor.dtype),
    narrow(source, dtype) {
      for (const index of range(source.Nblocks())) design.narrow(source.get_block_(index), dtype);
      return new TypedUniTensor(design, viewOf(source), dtype);
    },
  };
}
