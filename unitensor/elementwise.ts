import type { Block, BlockDesign } from './block.js';
import { Bond } from './bond.js';
import { expanded } from './diagonal.js';
import { fromLanes, lanesFormat, readLanes } from './lanes.js';
import { isSymmetric, numberedLabels, sameBonds } from './legs.js';
import { range, sameItems, show } from './lists.js';
import { mapBlocks, newParts, type Parts } from './parts.js';
import { commonDtype, homeDevice, inexact, promote } from './promotion.js';
import { permuted } from './rearrange.js';
import { norm } from './reductions.js';
import { blockSlices } from './sectors.js';
import { BlockTable } from './table.js';

/** The blocks of `right` that go with those of `left`, once their bonds are paired by label or by position. */
export function aligned<B extends Block<B>>(
  call: string,
  left: Parts<B>,
  right: Parts<B>,
  byLabel: boolean,
): B[] {
  if (byLabel && !sameItems(left.labels, right.labels)) {
    const axes = left.labels.map((label) => right.labels.indexOf(label));
    if (axes.length !== right.labels.length || axes.includes(-1)) {
      throw new RangeError(
        `${call}: needs the same labels, but got ${show(left.labels)} and ${show(right.labels)}.`,
      );
    }
    return aligned(call, left, permuted(right, axes, 'permute'), false);
  }
  if (left.table === right.table) return right.tensors;
  if (!sameBonds(left, right)) {
    throw new RangeError(
      `${call}: needs the same bonds in the same order, but got ${show(left.bonds)} and ${show(right.bonds)}.`,
    );
  }
  if (left.table.diagonal && !right.table.diagonal)
    throw new RangeError(`${call}: needs a diagonal UniTensor.`);
  const { table, tensors } = left.table.diagonal ? right : expanded(call, right);
  return left.table.qindices.map((qindices) => tensors[table.find(qindices)]);
}

/** By position, neither operand's labels has the better claim, so the result is numbered. */
export function combine<B extends Block<B>>(
  operation: 'Add' | 'Sub',
  first: Parts<B>,
  right: Parts<B>,
  byLabel: boolean,
): Parts<B> {
  const call = `UniTensor.${operation}`;
  const left = right.table.diagonal ? first : expanded(call, first);
  const { design, rowrank, table } = left;
  const partners = aligned(call, left, right, byLabel);
  const tensors = left.tensors.map((tensor, index) => {
    const partner = partners[index].to(tensor.device());
    const dtype = promote(design, [tensor.dtype(), partner.dtype()]);
    const result = tensor.dtype() === dtype ? tensor.clone() : tensor.astype(dtype);
    // In place, which keeps the left layout as Cytnx does; and in one dtype, clear of legacy's slips in pairs.
    return result[`${operation}_`](partner.astype(dtype));
  });
  const labels = byLabel ? left.labels : numberedLabels(left.labels.length);
  return newParts(design, { labels, rowrank }, table, tensors);
}

/** Conjugates, and turns directed bonds round or else swaps rows and columns. */
export function dagger<B extends Block<B>>(parts: Parts<B>): Parts<B> {
  const { bonds, rowrank, design, name } = parts;
  const conjugate = mapBlocks(parts, (tensor) => tensor.Conj());
  if (bonds[0]?.type !== 'REG')
    return newParts(design, parts, parts.table.redirected(), conjugate.tensors, name);
  const axes = range(bonds.length).map((axis) => (axis + rowrank) % bonds.length);
  return { ...permuted(conjugate, axes, 'permute'), rowrank: bonds.length - rowrank };
}

/**
 * One block with zeros where symmetry forbids an element, on bonds that keep their directions. As in Cytnx, a
 * diagonal UniTensor only becomes an ordinary one, and keeps its symmetry.
 */
export function toDense<B extends Block<B>>(parts: Parts<B>, call: string): Parts<B> {
  if (parts.table.diagonal) return expanded(call, parts);
  if (!isSymmetric(parts)) return mapBlocks(parts, (tensor) => tensor.clone());
  const table = BlockTable.of(
    call,
    parts.bonds.map(({ dim, type }) => new Bond(dim, type)),
  );
  const whole = parts.design.zeros(table.shapes[0], commonDtype(parts), homeDevice(parts));
  for (const [index, tensor] of parts.tensors.entries()) {
    whole.set(
      blockSlices(parts.bonds, parts.table.qindices[index]),
      tensor.astype(whole.dtype()).to(whole.device()).contiguous(),
    );
  }
  return newParts(parts.design, parts, table, [whole], parts.name);
}

export function normalized<B extends Block<B>>(parts: Parts<B>, call: string): Parts<B> {
  const { design } = parts;
  const source = mapBlocks(parts, (tensor) => inexact(design, tensor));
  const length = norm(source).at([0]);
  if (length.value() === 0 || !Number.isFinite(length.value())) {
    throw new RangeError(`${call}: cannot divide by a norm of ${length.value()}.`);
  }
  return mapBlocks(source, (tensor) => tensor.Div(length));
}

/** 1 / x, or 0 where the magnitude of x is at most `clip`. */
export function inverted<B extends Block<B>>(design: BlockDesign<B>, tensor: B, clip: number): B {
  const source = inexact(design, tensor);
  const lanes = readLanes(design, source);
  const { isComplex } = lanesFormat(design, source.dtype());
  for (let at = 0; at < lanes.length; at += isComplex ? 2 : 1) {
    const magnitude = isComplex ? Math.hypot(lanes[at], lanes[at + 1]) : Math.abs(lanes[at]);
    if (magnitude <= clip) lanes.fill(0, at, at + (isComplex ? 2 : 1));
    else if (isComplex) [lanes[at], lanes[at + 1]] = reciprocal(lanes[at], lanes[at + 1]);
    else lanes[at] = 1 / lanes[at];
  }
  const result = fromLanes(design, lanes, source);
  if (source.is_contiguous()) return result;
  // Like every other elementwise call, it keeps the layout.
  const alike = source.clone();
  alike.set([':'], result);
  return alike;
}

/** Scaled by the larger part, so that no square overflows or vanishes. */
function reciprocal(re: number, im: number): [number, number] {
  const scale = Math.max(Math.abs(re), Math.abs(im));
  if (scale === 0) return [1 / re, Number.NaN];
  if (scale === Number.POSITIVE_INFINITY) return [0, 0];
  const [x, y] = [re / scale, im / scale];
  const square = x * x + y * y;
  return [x / square / scale, -y / square / scale];
}
