import type { Block } from './block.js';
import { checkAlike, checkJoinable, isSymmetric, type Legs, legsAt } from './legs.js';
import { otherAxes, pick, range, show } from './lists.js';
import { groupBlocks, type Parts, type Placed } from './parts.js';
import { accumulate, commonDtype, homeDevice, promote } from './promotion.js';
import { allowedQindices, blockShape } from './sectors.js';

const call = 'UniTensor.contract';

/**
 * Moves each block to memory in this order of axes, with its values unchanged, so that the next contraction
 * over the same bonds has nothing to reorder. Cytnx does so too, and `contiguous` shows it.
 */
function storeInOrder<B extends Block<B>>({ blocks }: Parts<B>, order: readonly number[]): void {
  const inverse = range(order.length).map((axis) => order.indexOf(axis));
  for (const { tensor } of blocks) {
    tensor.permute_(order);
    try {
      tensor.contiguous_();
    } finally {
      tensor.permute_(inverse);
    }
  }
}

function product<B extends Block<B>>(left: B, right: B, leftAxes: number[], rightAxes: number[]): B {
  if (leftAxes.length > 0) return left.Tensordot(right, leftAxes, rightAxes);
  return left.reshape([-1, 1]).Tensordot(right.reshape([1, -1]), [1], [0]);
}

function joinLegs(first: Legs, second: Legs): Legs {
  return {
    bonds: [...first.bonds, ...second.bonds],
    labels: [...first.labels, ...second.labels],
    rowrank: first.rowrank + second.rowrank,
  };
}

/** Sums over the labels that both have. The bonds left of `left` come first, then those of `right`. */
export function contract<B extends Block<B>>(left: Parts<B>, right: Parts<B>): Parts<B> {
  checkAlike(call, [...left.bonds, ...right.bonds]);
  const shared = left.labels.filter((label) => right.labels.includes(label));
  const leftAxes = shared.map((label) => left.labels.indexOf(label));
  const rightAxes = shared.map((label) => right.labels.indexOf(label));
  for (const [at, label] of shared.entries()) {
    checkJoinable(call, show(label), left.bonds[leftAxes[at]], right.bonds[rightAxes[at]]);
  }
  const leftFree = otherAxes(left.bonds.length, leftAxes);
  const rightFree = otherAxes(right.bonds.length, rightAxes);
  const legs = joinLegs(legsAt(left, leftFree), legsAt(right, rightFree));
  const allowed = allowedQindices(call, legs.bonds);
  const { design } = left;
  const dtype = promote(design, [commonDtype(left), commonDtype(right)]);

  if (isSymmetric(legs) && shared.length > 0) {
    storeInOrder(left, [...leftFree, ...leftAxes]);
    storeInOrder(right, [...rightAxes, ...rightFree]);
  }
  const promoted = ({ blocks }: Parts<B>): Placed<B>[] =>
    blocks.map(({ qindices, tensor }) => ({ qindices, tensor: tensor.astype(dtype) }));
  const partnersOf = groupBlocks(promoted(right), (qindices) => pick(qindices, rightAxes));
  const terms = promoted(left).flatMap(({ qindices, tensor }) =>
    partnersOf(pick(qindices, leftAxes)).map((partner) => ({
      qindices: [...pick(qindices, leftFree), ...pick(partner.qindices, rightFree)],
      tensor: product(tensor, partner.tensor.to(tensor.device()), leftAxes, rightAxes),
    })),
  );

  const termsOf = groupBlocks(terms, (qindices) => qindices);
  const blocks = allowed.map((qindices) => {
    const shape = blockShape(legs.bonds, qindices);
    const own = termsOf(qindices).map(({ tensor }) => tensor);
    const tensor =
      own.length > 0 ? accumulate(own).reshape(shape) : design.zeros(shape, dtype, homeDevice(left));
    return { qindices, tensor };
  });
  return { ...legs, design, blocks };
}
