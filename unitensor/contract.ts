import type { Block } from './block.js';
import { expanded, scaledAlong, timesElementwise } from './diagonal.js';
import { type Grid, type Tiling, tilesOf } from './grids.js';
import { isSymmetric, type Legs, legsAt } from './legs.js';
import { inverse, otherAxes, range } from './lists.js';
import { asMatrix } from './matrices.js';
import { mapBlocks, newParts, type Parts } from './parts.js';
import { checkPairing, type Pairing, type Plan, pairingOf, planOf } from './plan.js';
import { accumulate, commonDtype, homeDevice, promote } from './promotion.js';
import { permuted } from './rearrange.js';
import { traceAxes } from './reductions.js';
import { BlockTable } from './table.js';

const call = 'UniTensor.contract';

/** As Cytnx does, moves each block to new memory in this order of axes, which leaves its views behind. */
function storeInOrder<B extends Block<B>>({ tensors }: Parts<B>, { axes }: Tiling): void {
  const back = inverse(axes);
  for (const tensor of tensors) {
    tensor.permute_(axes);
    try {
      tensor.contiguous_();
    } finally {
      tensor.permute_(back);
    }
  }
}

function resultLegs(left: Legs, right: Legs, { leftAxes, rightAxes }: Pairing): Omit<Legs, 'bonds'> {
  const first = legsAt(left, otherAxes(left.bonds.length, leftAxes));
  const second = legsAt(right, otherAxes(right.bonds.length, rightAxes));
  return { labels: [...first.labels, ...second.labels], rowrank: first.rowrank + second.rowrank };
}

/** The result's blocks through the public Tensor API, which every design, dtype and device has. */
function multiplyBlocks<B extends Block<B>>(plan: Plan, left: Parts<B>, right: Parts<B>): B[] {
  const { design } = left;
  const { shapes } = plan.table;
  const dtype = promote(design, [commonDtype(left), commonDtype(right)]);
  const matricesOf = ({ tensors }: Parts<B>, { axes }: Tiling, grid: Grid): B[] =>
    tilesOf(grid).map((tile) => asMatrix(tensors[tile.block].astype(dtype), axes, tile));
  const blocks = new Array<B>(shapes.length);
  for (const { out, factors } of plan.products) {
    if (!factors) {
      for (const block of out.blocks) blocks[block] = design.zeros(shapes[block], dtype, homeDevice(left));
      continue;
    }
    const [lefts, rights] = [
      matricesOf(left, plan.left, factors[0]),
      matricesOf(right, plan.right, factors[1]),
    ];
    const across = out.columnStarts.length - 1;
    const terms = range(rights.length / across);
    for (const [at, block] of out.blocks.entries()) {
      blocks[block] = accumulate(design, terms, (term) => {
        const factor = lefts[Math.floor(at / across) * terms.length + term];
        return factor.Matmul(rights[term * across + (at % across)].to(factor.device()));
      }).reshape(shapes[block]);
    }
  }
  return blocks;
}

function contractOrdinary<B extends Block<B>>(left: Parts<B>, right: Parts<B>, pairing: Pairing): Parts<B> {
  const { design } = left;
  const plan = planOf(call, left, right, pairing);
  if (design.refusals_may_mutate && isSymmetric(plan.table) && pairing.leftAxes.length > 0) {
    storeInOrder(left, plan.left);
    storeInOrder(right, plan.right);
  }
  return newParts(design, resultLegs(left, right, pairing), plan.table, multiplyBlocks(plan, left, right));
}

/** A diagonal only scales the other operand along a bond, so it is never written out as a matrix. */
function contractDiagonal<B extends Block<B>>(left: Parts<B>, right: Parts<B>, pairing: Pairing): Parts<B> {
  checkPairing(call, left, right, pairing);
  const { design } = left;
  const legs = resultLegs(left, right, pairing);
  const dtype = promote(design, [commonDtype(left), commonDtype(right)]);
  const [diagonal, other, [axis, secondAxis]] = right.table.diagonal
    ? [right, left, pairing.leftAxes]
    : [left, right, pairing.rightAxes];
  const scaled = mapBlocks(other, (tensor, index) => {
    const sector = other.table.qindices[index][axis];
    const factors = diagonal.tensors[diagonal.table.find([sector, sector])].astype(dtype).to(tensor.device());
    return other.table.diagonal
      ? timesElementwise(design, tensor.astype(dtype), factors)
      : scaledAlong(design, tensor.astype(dtype), axis, factors);
  });
  if (secondAxis !== undefined) return { ...traceAxes(call, scaled, axis, secondAxis), name: '' };
  const free = otherAxes(other.bonds.length, [axis]);
  const { table, tensors } = permuted(scaled, other === left ? [...free, axis] : [axis, ...free], 'permute');
  if (table.diagonal) return newParts(design, { ...legs, rowrank: 1 }, table, tensors);
  const sorted = BlockTable.of(call, table.bonds);
  return newParts(
    design,
    legs,
    sorted,
    sorted.qindices.map((each) => tensors[table.find(each)].contiguous()),
  );
}

/**
 * Whether Cytnx would leave each operand out of order in memory, after the contraction that gave `result`.
 * Undefined where it would move neither, and where the design has really moved them.
 */
export function leftOutOfOrder<B>(
  left: Parts<B>,
  right: Parts<B>,
  result: Legs,
): [boolean, boolean] | undefined {
  const summed = left.labels.length + right.labels.length - result.labels.length;
  if (left.design.refusals_may_mutate || !isSymmetric(result) || summed === 0) return undefined;
  if (left.table.diagonal || right.table.diagonal) return undefined;
  const { leftAxes, rightAxes } = pairingOf(left, right);
  const firstSummed = left.labels.length - leftAxes.length;
  return [leftAxes.some((axis, at) => axis !== firstSummed + at), rightAxes.some((axis, at) => axis !== at)];
}

/** Sums over the labels that both have. The bonds left of `left` come first, then those of `right`. */
export function contract<B extends Block<B>>(left: Parts<B>, right: Parts<B>): Parts<B> {
  const pairing = pairingOf(left, right);
  if (pairing.leftAxes.length === 0)
    return contractOrdinary(expanded(call, left), expanded(call, right), pairing);
  return (left.table.diagonal || right.table.diagonal ? contractDiagonal : contractOrdinary)(
    left,
    right,
    pairing,
  );
}
