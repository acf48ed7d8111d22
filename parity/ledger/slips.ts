import { isFloating } from '../program/dtypes.js';
import { spreads } from '../reference/elementwise.js';
import { lowerId, realPart } from '../reference/numbers.js';
import type { LedgerEntry } from './entry.js';
import {
  divisions,
  inPlaceCalls,
  isPair,
  isSeveral,
  onTensor,
  sliceCalls,
  whereOperation,
} from './operation.js';
import { b, fromA, onA, tensor, typed } from './witness.js';

const rule = 'arithmetic';

/** Faults of single kernels on the CPU. */
export const slips: readonly LedgerEntry[] = [
  {
    id: 'complexfloat-product',
    rule,
    reason: 'ComplexFloat times ComplexFloat uses the first right-hand element throughout.',
    calls: onTensor('Mul'),
    applies: whereOperation(
      (operation) =>
        isPair(operation, 'ComplexFloat', 'ComplexFloat') &&
        [operation.left, operation.right].every(
          (side) => side.kind === 'Tensor' && side.contiguous && isSeveral(side),
        ),
    ),
    witness: [
      tensor('a', 'ComplexFloat', [
        [1, 0],
        [1, 0],
      ]),
      tensor('b', 'ComplexFloat', [
        [2, 0],
        [0, 3],
      ]),
      fromA('Mul', b),
    ],
  },
  {
    id: 'bool-over-complexdouble',
    rule,
    reason: 'Bool divided by ComplexDouble uses the first left-hand element throughout.',
    calls: divisions,
    applies: whereOperation(
      (operation) => isPair(operation, 'Bool', 'ComplexDouble') && new Set(operation.left.values).size > 1,
    ),
    witness: [tensor('a', 'Bool', [true, false]), fromA('Div', typed('ComplexDouble', [1, 0]))],
  },
  {
    id: 'float-mod-double',
    rule,
    reason: 'Float mod Double narrows the divisor to Float.',
    calls: onTensor('Mod'),
    applies: whereOperation(
      (operation) =>
        isPair(operation, 'Float', 'Double') &&
        operation.right.values.some((value) => Math.fround(realPart(value)) !== value),
    ),
    witness: [tensor('a', 'Float', [1]), fromA('Mod', typed('Double', 0.3))],
  },
  {
    id: 'divide-by-reciprocal',
    rule,
    reason:
      'Several elements are divided by one number through its reciprocal, which rounds twice and can overflow.',
    calls: [...onTensor('Div', 'Div_'), 'UniTensor.Div'],
    applies: whereOperation(
      ({ left, right, inPlace }) =>
        !inPlace &&
        isFloating(left.dtype) &&
        lowerId(left.dtype, right.dtype) === left.dtype &&
        isSeveral(left) &&
        spreads(right),
    ),
    witness: [tensor('a', 'Double', [49, 49]), fromA('Div', typed('Double', 49))],
  },
  {
    id: 'int32-mod-uint16',
    rule,
    reason: 'Int32 mod Uint16 gives zeros.',
    calls: onTensor('Mod'),
    applies: whereOperation((operation) => isPair(operation, 'Int32', 'Uint16')),
    witness: [tensor('a', 'Int32', [7]), tensor('b', 'Uint16', [4]), fromA('Mod', b)],
  },
  {
    id: 'int64-over-int16-in-place',
    rule,
    reason: 'Dividing an Int64 tensor in place by an Int16 tensor does nothing.',
    calls: onTensor('Div_'),
    applies: whereOperation((operation) => operation.inPlace && isPair(operation, 'Int64', 'Int16')),
    witness: [tensor('a', 'Int64', ['6']), tensor('b', 'Int16', [2]), onA('Div_', b)],
  },
  {
    id: 'int32-minus-double',
    rule,
    reason: 'Int32 minus Double reads the left operand as Int64.',
    calls: onTensor('Sub', 'Sub_', 'rSub'),
    anyOldAnswer: true,
    applies: whereOperation((operation) => !operation.inPlace && isPair(operation, 'Int32', 'Double')),
    witness: [tensor('a', 'Int32', [-1]), tensor('b', 'Double', [0.5]), fromA('Sub', b)],
  },
  {
    id: 'int64-equals-int16',
    rule,
    reason: 'Comparing Int64 with Int16 reads the Int16 operand as Int32.',
    calls: onTensor('Cpr'),
    anyOldAnswer: true,
    applies: whereOperation((operation) =>
      operation.right.kind === 'Tensor'
        ? isPair(operation, 'Int64', 'Int16')
        : isPair(operation, 'Int16', 'Int64'),
    ),
    witness: [tensor('a', 'Int64', ['-1']), tensor('b', 'Int16', [-1]), fromA('Cpr', b)],
  },
  {
    id: 'complexfloat-narrows-double',
    rule,
    reason: 'ComplexFloat `op=` a Double tensor narrows the operand before it computes.',
    calls: [...inPlaceCalls, ...sliceCalls],
    applies: whereOperation((operation) => operation.inPlace && isPair(operation, 'ComplexFloat', 'Double')),
    witness: [tensor('a', 'ComplexFloat', [[1, 0]]), tensor('b', 'Double', [1.00000001]), onA('Sub_', b)],
  },
  {
    id: 'products-of-32-bit-integers',
    rule,
    reason: 'Matmul, Tensordot and Trace above rank 2 run the 64-bit kernel on Int32 and Uint32.',
    calls: onTensor('Matmul', 'Tensordot', 'Trace'),
    anyOldAnswer: true,
    applies: ({ target, operand }) =>
      target?.kind === 'Tensor' &&
      (operand !== undefined || target.shape.length > 2) &&
      ['Int32', 'Uint32'].includes(lowerId(target.dtype, operand?.dtype ?? target.dtype)),
    witness: [tensor('a', 'Int32', [1, 2], [1, 2]), tensor('b', 'Int32', [3, 4], [2, 1]), fromA('Matmul', b)],
  },
  {
    id: 'print-uint32',
    rule,
    reason: 'Printing a Uint32 tensor passes an uninitialised buffer as the format string.',
    calls: onTensor('print'),
    anyOldAnswer: true,
    applies: ({ target }) => target?.dtype === 'Uint32',
    witness: [tensor('a', 'Uint32', [1, 2]), onA('print')],
  },
];
