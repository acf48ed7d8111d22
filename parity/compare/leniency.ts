import { refusals } from '../reference/outcomes.js';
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
];

function broadcasts({ step, before }: Move): boolean {
  const [left, right] = [step.on, ...(step.args ?? []).flatMap((given) => Object(given).ref ?? [])].map(
    (name) => {
      const snapshot = before.get(name ?? '');
      return (snapshot?.kind === 'Tensor' && snapshot.shape?.toReversed()) || [];
    },
  );
  return left.every((extent, axis) => extent === 1 || [extent, 1].includes(right?.[axis] ?? 1));
}

/** Whether a subject may mean to accept a step that the reference refuses for this reason. */
export function couldBeAllowed(move: Move, refusal: string): boolean {
  const output = outputOf(move);
  if (conventions.some((convention) => refusal.startsWith(convention))) return true;
  if (refusal === 'a selection of nothing')
    return move.seen.changed === undefined || (output !== undefined && valuesIn(output).length === 0);
  if (refusal === 'the shapes differ') return broadcasts(move);
  const countsFromTheEnd = move.step.args?.flat().some((given) => typeof given === 'number' && given < 0);
  return refusal === 'an axis is out of range' && countsFromTheEnd === true;
}
