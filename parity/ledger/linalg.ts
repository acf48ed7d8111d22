import { lowerId } from '../reference/numbers.js';
import type { LedgerEntry } from './entry.js';
import { blockMatrix, promotesOtherwise } from './unitensor.js';
import { b, fromA, tensor } from './witness.js';

const products = ['Kron', 'Outer', 'Dot', 'Vectordot'].map((name) => `linalg.${name}`);

/** The products are the design's own Matmul and contract, so the faults of those show through them. */
export const linalgEntries: readonly LedgerEntry[] = [
  {
    id: 'linalg-promotion',
    rule: 'promotion',
    reason: 'A product takes the lower dtype id.',
    calls: products,
    applies: promotesOtherwise,
    witness: [tensor('a', 'Uint64', ['6']), tensor('b', 'Int16', [-7]), fromA('linalg.Outer', b)],
  },
  {
    id: 'linalg-products-of-32-bit-integers',
    rule: 'arithmetic',
    reason: 'A product runs the 64-bit kernel on Int32 and Uint32 elements.',
    calls: [...products, 'linalg.Contract'],
    anyOldAnswer: true,
    applies: ({ target, operand }) =>
      target !== undefined &&
      operand !== undefined &&
      ['Int32', 'Uint32'].includes(lowerId(target.dtype, operand.dtype)),
    witness: [tensor('a', 'Int32', [1, 2], [1, 2]), tensor('b', 'Int32', [3, 4]), fromA('linalg.Dot', b)],
  },
  {
    id: 'linalg-contract-moves-operands',
    rule: 'views',
    reason:
      'The block contractions inside Contract and Lanczos move the blocks of their operands to new memory.',
    calls: ['linalg.Contract', 'linalg.Lanczos'],
    lingers: true,
    applies: ({ target }) => target?.kind === 'UniTensor' && target.symmetric,
    witness: [
      blockMatrix('a', ['i', 'j']),
      blockMatrix('b', ['k', 'i']),
      blockMatrix('c', ['j', 'l']),
      { ...fromA('linalg.Contract', b, { ref: 'c' }, '', false), as: 'd' },
    ],
  },
];
