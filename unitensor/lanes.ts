// For the few jobs that the public Tensor API has no call for: a block's numbers as a typed array, and back.
import { type FloatLanes, hostAccess } from '../support/host-access.js';
import type { Block, BlockDesign } from './block.js';
import { product } from './lists.js';

/** A complex element takes two places, the real part first. */
export type Lanes = FloatLanes;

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
  const source = tensor.contiguous();
  const copied = design.Tensor[hostAccess]?.run(
    'UniTensor',
    [source],
    ({ width, blocks: [{ lanes, offset, shape }] }) =>
      lanes.slice(offset * width, (offset + product(shape)) * width),
  );
  return copied ?? new (lanesFormat(design, tensor.dtype()).Lanes)(new Uint8Array(source.Tofile()).buffer);
}

/** A new vector on the CPU. The lanes are those of the dtype. */
export function vectorFrom<B extends Block<B>>(design: BlockDesign<B>, lanes: Lanes, dtype: number): B {
  const access = design.Tensor[hostAccess];
  const vector =
    access && design.zeros([lanes.length / (lanesFormat(design, dtype).isComplex ? 2 : 1)], dtype);
  const filled =
    vector &&
    access.run('UniTensor', [vector], ({ width, blocks: [block] }) => {
      block.lanes.set(lanes, block.offset * width);
      return vector;
    });
  return (
    filled ?? design.Tensor.Fromfile(new Uint8Array(lanes.buffer, lanes.byteOffset, lanes.byteLength), dtype)
  );
}

/** A tensor with the dtype, shape and device of `like`. */
export function fromLanes<B extends Block<B>>(design: BlockDesign<B>, lanes: Lanes, like: B): B {
  return vectorFrom(design, lanes, like.dtype()).reshape(like.shape()).to(like.device());
}
