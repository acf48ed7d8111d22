import type { Block, BlockDesign } from './block.js';
import { Bond } from './bond.js';
import { newLegs } from './legs.js';
import { allowedQindices, blockShape } from './sectors.js';
import { UniTensor } from './unitensor.js';

/** Labels default to `'0'`, `'1'` and so on. */
export interface UniTensorMakers<B extends Block<B>> {
  /** Dense or in blocks, as the bonds have symmetries or not. */
  zeros(
    bonds: readonly Bond[],
    labels?: readonly string[],
    rowrank?: number,
    dtype?: number,
    device?: number,
  ): UniTensor<B>;
  /** A dense UniTensor whose block is this very tensor. */
  from_tensor(tensor: B, labels?: readonly string[], rowrank?: number): UniTensor<B>;
}

/** Takes a design's module, and gives the makers of UniTensors whose blocks are its tensors. */
export function uniTensorsOver<B extends Block<B>>(design: BlockDesign<B>): UniTensorMakers<B> {
  return {
    zeros(bonds, labels, rowrank, dtype, device) {
      const call = 'UniTensor.zeros';
      const legs = newLegs(call, bonds, labels, rowrank);
      const blocks = allowedQindices(call, legs.bonds).map((qindices) => ({
        qindices,
        tensor: design.zeros(blockShape(legs.bonds, qindices), dtype, device),
      }));
      return new UniTensor({ ...legs, design, blocks });
    },
    from_tensor(tensor, labels, rowrank) {
      const call = 'UniTensor.from_tensor';
      if (!(tensor instanceof design.Tensor))
        throw new TypeError(`${call}: needs a Tensor of the same design.`);
      const bonds = tensor.shape().map((dim) => new Bond(dim));
      const blocks = [{ qindices: bonds.map(() => 0), tensor }];
      return new UniTensor({ ...newLegs(call, bonds, labels, rowrank), design, blocks });
    },
  };
}
