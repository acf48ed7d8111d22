import { sameList } from '../program/lists.js';
import { type TensorSnapshot, variablesRead } from '../program/types.js';
import { refusals } from '../reference/outcomes.js';
import { countOf, outerSums, upTo } from '../reference/variables.js';
import { type Move, outputOf, valuesIn } from './move.js';

/** The reference refuses these by convention. Another library could give them a meaning. */
const conventions = [
  refusals.complexToReal,
  refusals.tooLong,
  'there are no empty or rank-0 tensors',
  'only a complex dtype has',
  'complex numbers have no',
  'Bool has no such reduction',
  'both operands must be matrices',
  'the locator does not match the rank',
  'the labels do not match the bonds',
  'the rowrank is out of range',
  'the tensor does not fit the block',
  'the dtypes differ',
  'symmetry forbids every element',
  'an unknown version',
  'row_v is for dense input',
  'the norm is zero or not finite',
  'the dtype holds no fractions',
];

function spread(tensor: TensorSnapshot, shape: readonly number[]): TensorSnapshot {
  const { shape: own = [], values = [] } = tensor;
  const offsets = shape.map((extent, axis) => {
    const ownAxis = axis - shape.length + own.length;
    return upTo(extent).map((index) =>
      own[ownAxis] === extent ? index * countOf(own.slice(ownAxis + 1)) : 0,
    );
  });
  return { ...tensor, shape, values: outerSums(offsets).map((offset) => values[offset]) };
}

/** The step on its two tensors spread to one shape as NumPy does it, if they can be. */
export function broadcast(move: Move): Move | undefined {
  const names = variablesRead(move.step);
  const [left, right] = names.map((name) => move.before.get(name));
  if (left?.kind !== 'Tensor' || right?.kind !== 'Tensor' || !left.shape || !right.shape) return undefined;
  // One element of any rank can stand for a number, also where only a slice of the target takes it.
  if (right.shape.length !== 1 && countOf(right.shape) === 1 && /^(set$|slice_)/.test(move.step.call))
    return { ...move, before: new Map(move.before).set(names[1], { ...right, shape: [1] }) };
  if (sameList(left.shape, right.shape)) return undefined;
  const shapes = [left.shape, right.shape];
  const extents = upTo(Math.max(left.shape.length, right.shape.length))
    .map((back) => shapes.map((shape) => shape.at(-1 - back) ?? 1))
    .reverse();
  if (extents.some(([a, b]) => a !== b && a !== 1 && b !== 1)) return undefined;
  const shape = extents.map((pair) => Math.max(...pair));
  return {
    ...move,
    before: new Map(move.before).set(names[0], spread(left, shape)).set(names[1], spread(right, shape)),
  };
}

/** Whether a subject may mean to accept a step that the reference refuses for this reason. */
export function couldBeAllowed(move: Move, refusal: string): boolean {
  const output = outputOf(move);
  if (conventions.some((convention) => refusal.startsWith(convention))) return true;
  if (refusal === 'a selection of nothing')
    return move.seen.changed === undefined || (output !== undefined && valuesIn(output).length === 0);
  const countsFromTheEnd = move.step.args?.flat().some((given) => typeof given === 'number' && given < 0);
  return refusal === 'an axis is out of range' && countsFromTheEnd === true;
}
