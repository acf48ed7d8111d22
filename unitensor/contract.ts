import type { Block } from './block.js';
import { expanded, scaledAlong } from './diagonal.js';
import { type Grid, type Tiling, tilesOf } from './grids.js';
import { multiplyOnHost, scaleOnHost } from './host.js';
import { isSymmetric, type Legs, legsAt } from './legs.js';
import { inverse, otherAxes, range } from './lists.js';
import { asMatrix } from './matrices.js';
import { checkIntact, mapBlocks, newParts, type Parts, scoped, tensorsOf } from './parts.js';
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

/** From blocks of one dtype, the result's blocks through the public Tensor API, which every design, dtype and device has. */
function multiplyBlocks<B extends Block<B>>(plan: Plan, left: Parts<B>, right: Parts<B>): B[] {
  const { design } = left;
  const { shapes } = plan.table;
  const dtype = left.tensors[0].dtype();
  const matricesOf = ({ tensors }: Parts<B>, { axes }: Tiling, grid: Grid): B[] =>
    tilesOf(grid).map((tile) => asMatrix(tensors[tile.block], axes, tile));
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
  const dtype = promote(design, [commonDtype(left), commonDtype(right)]);
  const [first, second] = [left, right].map((parts) => mapBlocks(parts, (tensor) => tensor.astype(dtype)));
  const blocks = multiplyOnHost(call, plan, first, second) ?? multiplyBlocks(plan, first, second);
  return newParts(design, resultLegs(left, right, pairing), plan.table, blocks);
}

/** As every contraction leaves its result: with the blocks listed by their sectors, and contiguous. */
function inOrder<B extends Block<B>>(
  { design, table, tensors }: Parts<B>,
  legs: Omit<Legs, 'bonds'>,
): Parts<B> {
  const sorted = table.diagonal ? BlockTable.ofDiagonal(table.bonds) : BlockTable.of(call, table.bonds);
  return newParts(
    design,
    legs,
    sorted,
    sorted.qindices.map((each) => tensors[table.find(each)].contiguous()),
  );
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
  const source = mapBlocks(other, (tensor) => tensor.astype(dtype));
  const vectors = diagonal.tensors.map((vector) => vector.astype(dtype));
  const factors = other.table.qindices.map((each) => vectors[diagonal.table.find([each[axis], each[axis]])]);
  const along = other.table.diagonal ? 0 : axis;
  const blocks =
    scaleOnHost(call, source, along, factors) ??
    source.tensors.map((tensor, index) =>
      scaledAlong(design, tensor, along, factors[index].to(tensor.device())),
    );
  const scaled = newParts(design, other, other.table, blocks);
  if (secondAxis !== undefined) {
    // A Tensor has no trace for Bool, though it has products.
    const summable = dtype === design.Type.Bool ? design.Type.Int64 : dtype;
    const traced = traceAxes(
      call,
      mapBlocks(scaled, (tensor) => tensor.astype(summable)),
      axis,
      secondAxis,
    );
    return inOrder(
      mapBlocks(traced, (tensor) => tensor.astype(dtype)),
      legs,
    );
  }
  const free = otherAxes(other.bonds.length, [axis]);
  const result = permuted(scaled, other === left ? [...free, axis] : [axis, ...free], 'permute');
  return inOrder(result, other.table.diagonal ? { ...legs, rowrank: 1 } : legs);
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

function contractAny<B extends Block<B>>(left: Parts<B>, right: Parts<B>, pairing: Pairing): Parts<B> {
  const scales = pairing.leftAxes.length > 0 && (left.table.diagonal || right.table.diagonal);
  if (scales) return contractDiagonal(left, right, pairing);
  return contractOrdinary(expanded(call, left), expanded(call, right), pairing);
}

/** Sums over the labels that both have. The bonds left of `left` come first, then those of `right`. */
export function contract<B extends Block<B>>(left: Parts<B>, right: Parts<B>): Parts<B> {
  const { design } = left;
  const pairing = pairingOf(left, right);
  // The usual case makes no temporaries, and so needs no Scope.
  if (!left.table.diagonal && !right.table.diagonal && !design.refusals_may_mutate) {
    const plan = planOf(call, left, right, pairing);
    const blocks = multiplyOnHost(call, plan, left, right);
    if (blocks) return newParts(design, resultLegs(left, right, pairing), plan.table, blocks);
  }
  checkIntact(call, left);
  checkIntact(call, right);
  return scoped(design, () => contractAny(left, right, pairing), tensorsOf);
}
