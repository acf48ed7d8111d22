import type { Block } from './block.js';
import { Bond } from './bond.js';
import { isSymmetric, legsAt, numberedLabels } from './legs.js';
import { range, show } from './lists.js';
import { groupBlocks, mapBlocks, type Parts } from './parts.js';
import { commonDtype, homeDevice, promote } from './promotion.js';
import { blockSlices } from './sectors.js';

/** Pairs the bonds by position. Neither operand's labels has the better claim, so the result is numbered. */
export function combine<B extends Block<B>>(
  operation: 'Add' | 'Sub',
  left: Parts<B>,
  right: Parts<B>,
): Parts<B> {
  const { bonds, design } = left;
  if (bonds.length !== right.bonds.length || !bonds.every((bond, axis) => bond.equals(right.bonds[axis]))) {
    throw new RangeError(
      `UniTensor.${operation}: needs the same bonds in the same order, but got ${show(bonds)} and ${show(right.bonds)}.`,
    );
  }
  const partnersOf = groupBlocks(right.blocks, (qindices) => qindices);
  const combined = mapBlocks(left, (tensor, qindices) => {
    const partner = partnersOf(qindices)[0].tensor.to(tensor.device());
    const dtype = promote(design, [tensor.dtype(), partner.dtype()]);
    const result = tensor.dtype() === dtype ? tensor.clone() : tensor.astype(dtype);
    // In place, which keeps the left layout as Cytnx does; and in one dtype, clear of legacy's slips in pairs.
    return result[`${operation}_`](partner.astype(dtype));
  });
  return { ...combined, labels: numberedLabels(bonds.length) };
}

/** Conjugates, and turns directed bonds round or else swaps rows and columns. */
export function dagger<B extends Block<B>>(parts: Parts<B>): Parts<B> {
  const { bonds, rowrank } = parts;
  const conjugate = mapBlocks(parts, (tensor) => tensor.Conj());
  if (bonds[0]?.type !== 'REG') return { ...conjugate, bonds: bonds.map((bond) => bond.redirect()) };
  const axes = range(bonds.length).map((axis) => (axis + rowrank) % bonds.length);
  const swapped = mapBlocks(conjugate, (tensor) => tensor.permute(axes));
  return { ...swapped, ...legsAt(parts, axes), rowrank: bonds.length - rowrank };
}

/** One block with zeros where symmetry forbids an element. The bonds keep their directions. */
export function toDense<B extends Block<B>>(parts: Parts<B>): Parts<B> {
  if (!isSymmetric(parts)) return mapBlocks(parts, (tensor) => tensor.clone());
  const bonds = parts.bonds.map(({ dim, type }) => new Bond(dim, type));
  const shape = bonds.map(({ dim }) => dim);
  const whole = parts.design.zeros(shape, commonDtype(parts), homeDevice(parts));
  for (const { qindices, tensor } of parts.blocks) {
    whole.set(
      blockSlices(parts.bonds, qindices),
      tensor.astype(whole.dtype()).to(whole.device()).contiguous(),
    );
  }
  return { ...parts, bonds, blocks: [{ qindices: bonds.map(() => 0), tensor: whole }] };
}
