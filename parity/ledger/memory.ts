import { sharesMemory } from '../reference/kinds.js';
import { promote } from '../reference/numbers.js';
import type { LedgerEntry } from './entry.js';
import { inPlaceCalls, onTensor } from './operation.js';
import { b, fromA, make, onA, tensor, transposed, typed } from './witness.js';

/** Where the order of memory, its sharing or its past shows in a value. */
export const memoryEntries: readonly LedgerEntry[] = [
  {
    id: 'append-permuted',
    rule: 'order',
    reason: 'Appending a permuted tensor appends its elements in memory order.',
    calls: onTensor('append'),
    applies: ({ operand }) => operand?.kind === 'Tensor' && !operand.contiguous,
    witness: [tensor('a', 'Double', [9, 9, 9, 9], [1, 2, 2]), ...transposed('b'), onA('append', b)],
  },
  {
    id: 'compare-permuted-with-number',
    rule: 'order',
    reason: 'Comparing a permuted tensor with a number gives the answers in memory order.',
    calls: onTensor('Cpr'),
    applies: ({ target, operand }) =>
      target?.kind === 'Tensor' && !target.contiguous && operand?.kind === 'Scalar',
    witness: [...transposed('a'), fromA('Cpr', typed('Double', 1))],
  },
  {
    id: 'in-place-leaves-views',
    rule: 'views',
    reason: '`x op= number` moves x to new memory even when its dtype stays, so its views miss the change.',
    calls: inPlaceCalls,
    lingers: true,
    applies: ({ target, operand, variables }) =>
      target !== undefined &&
      operand?.kind === 'Scalar' &&
      promote(target.dtype, operand.dtype) === target.dtype &&
      sharesMemory(target, variables),
    witness: [tensor('a', 'Double', [1, 2]), fromA('reshape', [2, 1]), onA('Add_', typed('Double', 1))],
  },
  {
    id: 'regrown-storage',
    rule: 'storage',
    reason: 'A storage that grows within its capacity shows the elements that it held before.',
    calls: ['Storage.resize'],
    applies: ({ target, args }) =>
      target?.kind === 'Storage' && target.wasShrunk && Number(args[0]) > target.values.length,
    witness: [make('a', 'Storage.from_vector', 'Double', [1, 2, 3, 4]), onA('resize', 2), onA('resize', 4)],
  },
];
