// Each block of a result is worked out from plain tensors with zeros where symmetry forbids an element, so
// that nothing here depends on which blocks pair up.
import { blockShape, conservingSectors, requireAlike, sameBond, turned } from './bonds.js';
import { combine } from './elementwise.js';
import { reshaped } from './layout.js';
import { magnitude } from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { tensordot, trace } from './reductions.js';
import { ModelUniTensor } from './unitensor.js';
import { ModelTensor, sameList, upTo } from './variables.js';

const freeAxes = ({ bonds }: ModelUniTensor, bound: readonly number[]): number[] =>
  upTo(bonds.length).filter((axis) => !bound.includes(axis));

const at = <T>(items: readonly T[], axes: readonly number[]): T[] => axes.map((axis) => items[axis]);

const rowsAmong = ({ rowrank }: ModelUniTensor, axes: readonly number[]): number =>
  axes.filter((axis) => axis < rowrank).length;

export const hasNonFinite = ({ values }: ModelUniTensor): boolean =>
  values.some((value) => !Number.isFinite(magnitude(value)));

export function added(left: ModelUniTensor, right: ModelUniTensor): ModelUniTensor {
  const alike =
    left.bonds.length === right.bonds.length &&
    left.bonds.every((bond, axis) => sameBond(bond, right.bonds[axis]));
  refuseIf(!alike, 'the bonds differ');
  const add = (tensor: ModelTensor, qindices: readonly number[]): ModelTensor => {
    const partner = right.blockAt(right.blocks.findIndex((block) => sameList(block.qindices, qindices)));
    const { dtype, values } = combine('Add', tensor, partner);
    return ModelTensor.of(dtype, tensor.shape, values, tensor.mapper);
  };
  return left.map(add, upTo(left.bonds.length).map(String));
}

export function traced(source: ModelUniTensor, firstLabel: string, secondLabel: string): ModelUniTensor {
  const [first, second] = [source.axisOf(firstLabel), source.axisOf(secondLabel)];
  refuseIf(first === second, 'a label is named twice');
  refuseIf(!sameBond(turned(source.bonds[first]), source.bonds[second]), 'the bonds do not fit each other');
  const free = freeAxes(source, [first, second]);
  const blocks = source.blocks
    .filter(({ qindices }) => qindices[first] === qindices[second])
    .map(({ qindices }) => at(qindices, free))
    .filter((qindices, index, all) => all.findIndex((other) => sameList(other, qindices)) === index)
    .map((qindices) => ({
      qindices,
      tensor: trace(source.gather([first, second], qindices), first, second),
    }));
  return new ModelUniTensor(at(source.bonds, free), at(source.labels, free), rowsAmong(source, free), blocks);
}

/** With one more axis of length 1 to sum over, an outer product is a contraction like any other. */
function withUnitAxis(tensor: ModelTensor, axes: readonly number[]): [ModelTensor, number[]] {
  return [reshaped(tensor, [...tensor.shape, 1]), [...axes, tensor.shape.length]];
}

export function contracted(left: ModelUniTensor, right: ModelUniTensor): ModelUniTensor {
  requireAlike([...left.bonds, ...right.bonds]);
  const shared = left.labels.filter((label) => right.labels.includes(label));
  const [leftAxes, rightAxes] = [left, right].map((side) => shared.map((label) => side.axisOf(label)));
  const fits = leftAxes.every((axis, i) => sameBond(turned(left.bonds[axis]), right.bonds[rightAxes[i]]));
  refuseIf(!fits, 'the bonds do not fit each other');
  const [leftFree, rightFree] = [freeAxes(left, leftAxes), freeAxes(right, rightAxes)];
  const bonds = [...at(left.bonds, leftFree), ...at(right.bonds, rightFree)];
  const symmetric = left.symmetric || right.symmetric;
  leaveOpenIf(symmetric && [left, right].some(hasNonFinite), 'a non-finite value times a forbidden element');

  const blocks = conservingSectors(bonds).map((qindices) => {
    const [a, aAxes] = withUnitAxis(left.gather(leftAxes, qindices.slice(0, leftFree.length)), leftAxes);
    const [b, bAxes] = withUnitAxis(right.gather(rightAxes, qindices.slice(leftFree.length)), rightAxes);
    return { qindices, tensor: reshaped(tensordot(a, b, aAxes, bAxes), blockShape(bonds, qindices)) };
  });
  const labels = [...at(left.labels, leftFree), ...at(right.labels, rightFree)];
  const result = new ModelUniTensor(
    bonds,
    labels,
    rowsAmong(left, leftFree) + rowsAmong(right, rightFree),
    blocks,
  );
  if (result.symmetric && shared.length > 0) {
    left.reordered = !sameList([...leftFree, ...leftAxes], upTo(left.bonds.length));
    right.reordered = !sameList([...rightAxes, ...rightFree], upTo(right.bonds.length));
  }
  return result;
}
