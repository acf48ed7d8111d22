import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { Bond, Symmetry } from '../../unitensor/index.js';

export const designs = [
  ['legacy', legacy],
  ['modern', modern],
] as const;

/** Indices 0 and 1 have charge 0, and index 2 has charge 1. */
export const charged = new Bond({ qnums: [[0], [1]], degs: [2, 1], syms: [Symmetry.U1()] }, 'IN');

/** [[1, 2, .], [3, 4, .], [., ., 5]] */
export function blockMatrix(design, makers, labels = ['a', 'b'], dtype = design.Type.Double, device = -1) {
  const matrix = makers.zeros([charged, charged.redirect()], labels, 1, dtype, device);
  matrix.put_block(design.arange(1, 5, 1, dtype, device).reshape([2, 2]), 0);
  matrix.set_at([2, 2], 5);
  return matrix;
}

export const valuesOf = (unitensor) => unitensor.to_dense().get_block_().to_vector();
