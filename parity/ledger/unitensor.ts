import type { DtypeName } from '../program/dtypes.js';
import type { Step } from '../program/types.js';
import { lowerId, promote } from '../reference/numbers.js';
import type { ModelUniTensor } from '../reference/unitensor.js';
import { hasNonFinite } from '../reference/unitensor-maths.js';
import { floatEscapes } from './arithmetic.js';
import type { LedgerEntry, Situation } from './entry.js';
import { b, fromA, make, onA, tensor, typed } from './witness.js';

const onUniTensor = (...names: string[]): string[] => names.map((name) => `UniTensor.${name}`);

function dense(
  as: string,
  dtype: DtypeName,
  values: readonly (number | string)[],
  shape: readonly number[] = [values.length],
): Step[] {
  const labels = ['i', 'j', 'k'].slice(0, shape.length);
  return [
    tensor(`${as}0`, dtype, values, shape),
    make(as, 'UniTensor.from_tensor', { ref: `${as}0` }, labels, 0),
  ];
}

/** Whether some block does not lie in memory with its axes in the order of these labels. */
const liesOtherwise = ({ labels, blocks }: ModelUniTensor, order: readonly string[]): boolean =>
  blocks.some(({ tensor }) => order.some((label, place) => tensor.mapper[labels.indexOf(label)] !== place));

function movesBlocks(left: ModelUniTensor, right: ModelUniTensor): boolean {
  const summed = left.labels.filter((label) => right.labels.includes(label));
  const [rows, columns] = [left, right].map(({ labels }) =>
    labels.filter((label) => !summed.includes(label)),
  );
  if (left.diagonal || right.diagonal) return false;
  if (!left.symmetric || summed.length === 0 || rows.length + columns.length === 0) return false;
  return liesOtherwise(left, [...rows, ...summed]) || liesOtherwise(right, [...summed, ...columns]);
}

export const promotesOtherwise = ({ target, operand }: Situation): boolean =>
  target !== undefined &&
  operand !== undefined &&
  promote(target.dtype, operand.dtype) !== lowerId(target.dtype, operand.dtype);

const charged = (type: string): object => ({ type, qnums: [[0]], degs: [2], syms: ['U1'] });
export const blockMatrix = (as: string, labels: readonly string[]): Step =>
  make(as, 'UniTensor', [charged('IN'), charged('OUT')], labels, 1, 'Double');

/** Where a fault of legacy's tensors shows through UniTensor, and the faults of Cytnx's UniTensor itself. */
export const uniTensorEntries: readonly LedgerEntry[] = [
  {
    id: 'unitensor-promotion',
    rule: 'promotion',
    reason: 'The blocks of the result take the lower dtype id.',
    calls: onUniTensor('Add', 'Sub', 'Add_by_label', 'Sub_by_label', 'Mul', 'Div', 'contract'),
    applies: promotesOtherwise,
    witness: [...dense('a', 'Uint32', [6]), fromA('Mul', typed('Int16', -7))],
  },
  {
    id: 'unitensor-cast-out-of-range',
    rule: 'arithmetic',
    reason: 'A float outside the range of an integer block does not saturate.',
    calls: onUniTensor('astype', 'set_at'),
    anyOldAnswer: true,
    applies: ({ step, target, operand, args }) =>
      step.call === 'astype' ? floatEscapes(target, args[0]) : floatEscapes(operand, target?.dtype),
    witness: [...dense('a', 'Double', [70000]), fromA('astype', 'Uint16')],
  },
  {
    id: 'unitensor-products-of-32-bit-integers',
    rule: 'arithmetic',
    reason: 'contract, and Trace above rank 2, run the 64-bit kernel on Int32 and Uint32 blocks.',
    calls: onUniTensor('contract', 'Trace'),
    anyOldAnswer: true,
    applies: ({ target, operand }) =>
      target?.kind === 'UniTensor' &&
      (operand !== undefined || target.bonds.length > 2) &&
      ['Int32', 'Uint32'].includes(lowerId(target.dtype, operand?.dtype ?? target.dtype)),
    witness: [...dense('a', 'Int32', [1, 2]), ...dense('b', 'Int32', [3, 4]), fromA('contract', b)],
  },
  {
    id: 'unitensor-trace-reads-off-diagonal',
    rule: 'arithmetic',
    reason: 'Above rank 2, an infinity or NaN off the diagonal of a block spoils its trace.',
    calls: onUniTensor('Trace'),
    applies: ({ target }) => target?.kind === 'UniTensor' && target.bonds.length > 2 && hasNonFinite(target),
    witness: [...dense('a', 'Double', [1, 'NaN', 0, 1], [2, 2, 1]), fromA('Trace', 'i', 'j')],
  },
  {
    id: 'unitensor-permutes-then-refuses',
    rule: 'refusal',
    reason: 'permute_ has already permuted when it refuses the rowrank.',
    calls: onUniTensor('permute_'),
    refused: true,
    applies: ({ refusal }) => refusal === 'the rowrank is out of range',
    witness: [...dense('a', 'Double', [1, 2], [1, 2]), onA('permute_', ['j', 'i'], 3)],
  },
  {
    id: 'unitensor-contract-moves-operands',
    rule: 'views',
    reason:
      'A block contraction moves the blocks of its operands to new memory, so their views miss later changes.',
    calls: onUniTensor('contract'),
    lingers: true,
    applies: ({ target, operand }) =>
      target?.kind === 'UniTensor' && operand?.kind === 'UniTensor' && movesBlocks(target, operand),
    witness: [blockMatrix('a', ['i', 'j']), blockMatrix('b', ['k', 'i']), fromA('contract', b)],
  },
];
