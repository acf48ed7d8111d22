// For the few jobs that the public Tensor API has no call for: a block's numbers as a typed array, and back.
import type { Block, BlockDesign } from './block.js';

/** A complex element takes two places, the real part first. */
export type Lanes = Float32Array | Float64Array;

export function lanesFormat(
  { Type }: BlockDesign<unknown>,
  dtype: number,
): { Lanes: Float32ArrayConstructor | Float64ArrayConstructor; isComplex: boolean } {
  return {
    Lanes: dtype === Type.Float || dtype === Type.ComplexFloat ? Float32Array : Float64Array,
    isComplex: dtype === Type.ComplexDouble || dtype === Type.ComplexFloat,
  };
}

/** A copy of a float or complex tensor, in logical order. */
export function readLanes<B extends Block<B>>(design: BlockDesign<B>, tensor: B): Lanes {
  const { buffer } = new Uint8Array(tensor.contiguous().Tofile());
  return new (lanesFormat(design, tensor.dtype()).Lanes)(buffer);
}

/** A tensor with the dtype, shape and device of `like`. */
export function fromLanes<B extends Block<B>>(design: BlockDesign<B>, lanes: Lanes, like: B): B {
  const flat = design.Tensor.Fromfile(new Uint8Array(lanes.buffer), like.dtype());
  return flat.reshape(like.shape()).to(like.device());
}
