// Each block of a result is worked out from plain tensors with zeros where symmetry forbids an element, so
// that nothing here depends on which blocks pair up.
import { type DtypeName, isFloating } from '../program/dtypes.js';
import { blockShape, conservingSectors, dimOf, requireAlike, sameBond, turned } from './bonds.js';
import { combine } from './elementwise.js';
import { reshaped } from './layout.js';
import { conjugate, fromComplex, fromReal, magnitude, requireModerate } from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { norm, tensordot, trace } from './reductions.js';
import { ModelUniTensor } from './unitensor.js';
import { ModelScalar, ModelTensor, sameList, upTo } from './variables.js';

export const freeAxes = ({ bonds }: ModelUniTensor, bound: readonly number[]): number[] =>
  upTo(bonds.length).filter((axis) => !bound.includes(axis));

export const at = <T>(items: readonly T[], axes: readonly number[]): T[] => axes.map((axis) => items[axis]);

export const rowsAmong = ({ rowrank }: ModelUniTensor, axes: readonly number[]): number =>
  axes.filter((axis) => axis < rowrank).length;

export const hasNonFinite = ({ values }: ModelUniTensor): boolean =>
  values.some((value) => !Number.isFinite(magnitude(value)));

/** Pairs the bonds by position. */
export function summed(operator: 'Add' | 'Sub', left: ModelUniTensor, right: ModelUniTensor): ModelUniTensor {
  if (left.diagonal !== right.diagonal) return summed(operator, left.expanded(), right.expanded());
  const alike =
    left.bonds.length === right.bonds.length &&
    left.bonds.every((bond, axis) => sameBond(bond, right.bonds[axis]));
  refuseIf(!alike, 'the bonds differ');
  const add = (tensor: ModelTensor, qindices: readonly number[]): ModelTensor => {
    const partner = right.blockAt(right.blocks.findIndex((block) => sameList(block.qindices, qindices)));
    const { dtype, values } = combine(operator, tensor, partner);
    return ModelTensor.of(dtype, tensor.shape, values, tensor.mapper);
  };
  return left.map(add, upTo(left.bonds.length).map(String));
}

export function summedByLabel(
  operator: 'Add' | 'Sub',
  left: ModelUniTensor,
  right: ModelUniTensor,
): ModelUniTensor {
  refuseIf(!sameList(left.labels.toSorted(), right.labels.toSorted()), 'the labels differ');
  return summed(operator, left, right.permuted(left.labels, -1)).with({ labels: left.labels });
}

export const conjugated = (source: ModelUniTensor): ModelUniTensor =>
  source.map((tensor) => tensor.map(tensor.dtype, conjugate));

export function dagger(source: ModelUniTensor): ModelUniTensor {
  const { bonds, labels, rowrank } = source;
  if (bonds.some(({ type }) => type !== 'REG')) return conjugated(source).with({ bonds: bonds.map(turned) });
  return conjugated(source).permuted(
    [...labels.slice(rowrank), ...labels.slice(0, rowrank)],
    labels.length - rowrank,
  );
}

export function madeDense(source: ModelUniTensor): ModelUniTensor {
  if (source.diagonal) return source.expanded();
  if (!source.symmetric) return source.copy();
  const bonds = source.bonds.map((bond) => ({ type: bond.type, dim: dimOf(bond) }));
  const block = { qindices: bonds.map(() => 0), tensor: source.gather(upTo(bonds.length), []) };
  return new ModelUniTensor(bonds, source.labels, source.rowrank, [block]);
}

export const requireInexact = (dtype: DtypeName): void =>
  refuseIf(!isFloating(dtype), 'the dtype holds no fractions');

const inexact = (source: ModelUniTensor): ModelUniTensor =>
  isFloating(source.dtype) ? source : source.copy('Double');

export const normOf = ({ dtype, values }: ModelUniTensor): ModelTensor =>
  norm(ModelTensor.of(dtype, [values.length], values));

export function normalized(source: ModelUniTensor): ModelUniTensor {
  const { dtype, values } = normOf(source);
  const length = magnitude(values[0]);
  refuseIf(length === 0 || hasNonFinite(source), 'the norm is zero or not finite');
  leaveOpenIf(!(length > 1e-17 && length < 1e17), 'a norm near the limits of Float');
  return inexact(source).map((tensor) => combine('Div', tensor, new ModelScalar(dtype, length)));
}

export function inverted(source: ModelUniTensor, clip: number): ModelUniTensor {
  return inexact(source).map((tensor) =>
    tensor.map(tensor.dtype, (value) => {
      const size = magnitude(value);
      if (typeof value !== 'object') return size <= clip ? 0 : fromReal(1 / Number(value), tensor.dtype);
      requireModerate(value, tensor.dtype);
      // A library may compare squares, which round unless the numbers are short.
      const isRounded = ![value.re, value.im, size].every((part) => Number.isInteger(4 * part) && part < 256);
      leaveOpenIf(
        isRounded && Math.abs(size - clip) < 1e-6 * size,
        'a magnitude within rounding of the clip',
      );
      if (size <= clip) return fromReal(0, tensor.dtype);
      leaveOpenIf(size === 0, 'complex division by zero');
      return fromComplex({ re: value.re / size ** 2, im: -value.im / size ** 2 }, tensor.dtype);
    }),
  );
}

export function traced(source: ModelUniTensor, firstLabel: string, secondLabel: string): ModelUniTensor {
  if (source.diagonal) return traced(source.expanded(), firstLabel, secondLabel);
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

/** On copies, since a diagonal leaves the other operand as it lies. Two diagonals over one bond give a diagonal. */
function contractedWithDiagonal(left: ModelUniTensor, right: ModelUniTensor): ModelUniTensor {
  leaveOpenIf([left, right].some(hasNonFinite), 'a non-finite value times an element off a diagonal');
  const result = contracted(left.expanded().view(), right.expanded().view());
  if (!left.diagonal || !right.diagonal || result.bonds.length !== 2) return result;
  const blocks = result.blocks
    .filter(({ qindices: [row, column] }) => row === column)
    .map(
      ({
        qindices,
        tensor: {
          dtype,
          shape: [size],
          values,
        },
      }) => ({
        qindices,
        tensor: ModelTensor.of(
          dtype,
          [size],
          values.filter((_, place) => place % (size + 1) === 0),
        ),
      }),
    );
  return new ModelUniTensor(result.bonds, result.labels, 1, blocks, true);
}

export function contracted(left: ModelUniTensor, right: ModelUniTensor): ModelUniTensor {
  if (left.diagonal || right.diagonal) return contractedWithDiagonal(left, right);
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
