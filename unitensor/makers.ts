import type { FileSource } from '../api/index.js';
import { limited } from '../support/arguments.js';
import { checkFlag } from './arguments.js';
import type { Block, BlockDesign } from './block.js';
import { Bond } from './bond.js';
import { diagonalTable } from './diagonal.js';
import { load } from './files/load.js';
import { type Legs, newLegs } from './legs.js';
import { show } from './lists.js';
import { newParts, scoped, tensorsOf } from './parts.js';
import { BlockTable } from './table.js';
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
    is_diag?: boolean,
  ): UniTensor<B>;
  /** A dense UniTensor whose block is this very tensor. With `is_diag` the tensor is a vector: the diagonal. */
  from_tensor(tensor: B, labels?: readonly string[], rowrank?: number, is_diag?: boolean): UniTensor<B>;
  /** Reads a .cytnx file of Cytnx 1.1.1 or later, from a path or from its bytes. */
  Load(source: FileSource | ArrayBufferLike): UniTensor<B>;
}

function tableFor(call: string, legs: Legs, isDiagonal: boolean): BlockTable {
  checkFlag(call, 'is_diag', isDiagonal);
  return isDiagonal ? diagonalTable(call, legs) : BlockTable.of(call, legs.bonds);
}

/** Takes a design's module, and gives the makers of UniTensors whose blocks are its tensors. */
export function uniTensorsOver<B extends Block<B>>(design: BlockDesign<B>): UniTensorMakers<B> {
  const makers: UniTensorMakers<B> = {
    zeros(bonds, labels, rowrank, dtype, device, is_diag = false) {
      const call = 'UniTensor.zeros';
      const legs = newLegs(call, bonds, labels, rowrank);
      const table = tableFor(call, legs, is_diag);
      const make = () =>
        newParts(
          design,
          legs,
          table,
          table.shapes.map((shape) => design.zeros(shape, dtype, device)),
        );
      return new UniTensor(scoped(design, make, tensorsOf));
    },
    from_tensor(tensor, labels, rowrank, is_diag = false) {
      const call = 'UniTensor.from_tensor';
      if (!(tensor instanceof design.Tensor))
        throw new TypeError(`${call}: needs a Tensor of the same design.`);
      const shape = tensor.shape();
      if (is_diag && shape.length > 1) {
        throw new RangeError(`${call}: a diagonal is given as a vector, but the shape is ${show(shape)}.`);
      }
      const bonds = (is_diag ? [...shape, ...shape] : shape).map((dim) => new Bond(dim));
      const legs = newLegs(call, bonds, labels, rowrank);
      return new UniTensor(newParts(design, legs, tableFor(call, legs, is_diag), [tensor]));
    },
    Load: (source) => new UniTensor(load(design, source)),
  };
  return {
    zeros: limited('UniTensor.zeros', 6, makers.zeros),
    from_tensor: limited('UniTensor.from_tensor', 4, makers.from_tensor),
    Load: limited('UniTensor.Load', 1, makers.Load),
  };
}
