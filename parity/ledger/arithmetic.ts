import type { Value } from '../../api/index.js';
import { dtypeName } from '../calls/params.js';
import {
  type DtypeName,
  facts,
  integerRange,
  isDtypeName,
  isFloating,
  isInteger,
  isSingle,
} from '../program/dtypes.js';
import { combine, spreads } from '../reference/elementwise.js';
import type { ModelVariable } from '../reference/kinds.js';
import { hasNaN, lowerId, magnitude, promote, realPart } from '../reference/numbers.js';
import { sameList } from '../reference/variables.js';
import type { LedgerEntry, Situation } from './entry.js';
import {
  divisions,
  inPlaceCalls,
  isPair,
  onScalar,
  onTensor,
  sliceCalls,
  whereOperation,
} from './operation.js';
import { b, fromA, make, onA, tensor, typed } from './witness.js';

const rule = 'arithmetic';

function escapes(values: readonly Value[], dtype: DtypeName): boolean {
  const [least, most] = integerRange(dtype);
  const [low, end] = [Number(least), Number(most + 1n)];
  return values.some((value) => {
    if (typeof value !== 'number') return typeof value === 'bigint' && (value < least || value > most);
    return !(Math.trunc(value) >= low && Math.trunc(value) < end);
  });
}

export const floatEscapes = (source: ModelVariable | undefined, dtype: unknown): boolean =>
  source !== undefined &&
  facts[source.dtype].kind === 'float' &&
  isDtypeName(dtype) &&
  isInteger(dtype) &&
  escapes(source.values, dtype);

function computesOutOfRange(situation: Situation): boolean {
  const operator = (['Add', 'Sub', 'Mul', 'Div'] as const).find((name) => situation.step.call.includes(name));
  const castsBack = situation.step.call.startsWith('slice_') || situation.operand?.kind === 'Tensor';
  return whereOperation(({ left, right }) => {
    if (operator === undefined || !castsBack || !isInteger(left.dtype) || facts[right.dtype].kind !== 'float')
      return false;
    const fits =
      spreads(right) ||
      (left.kind === 'Tensor' && right.kind === 'Tensor' && sameList(left.shape, right.shape));
    return fits && floatEscapes(combine(operator, left, right), left.dtype);
  })(situation);
}

/** The type that C++ computes two integers in. */
function workingDtype(left: DtypeName, right: DtypeName): DtypeName {
  return (
    (['Uint64', 'Int64', 'Uint32'] as const).find((dtype) => dtype === left || dtype === right) ?? 'Int32'
  );
}

function wrapsOnTheWay(working: (left: DtypeName, right: DtypeName) => DtypeName): LedgerEntry['applies'] {
  return whereOperation(
    ({ left, right }) =>
      isInteger(left.dtype) &&
      isInteger(right.dtype) &&
      left.dtype !== right.dtype &&
      [left, right].some(({ values }) => escapes(values, working(left.dtype, right.dtype))),
  );
}

const smallestNormal = (dtype: DtypeName): number => (isSingle(dtype) ? 2 ** -126 : 2 ** -1022);
const largestFinite = (dtype: DtypeName): number =>
  isSingle(dtype) ? 2 ** 128 - 2 ** 104 : Number.MAX_VALUE;

/** Wrong answers that follow from how legacy computes, in many dtypes at once. */
export const arithmeticEntries: readonly LedgerEntry[] = [
  {
    id: 'promotion',
    rule: 'promotion',
    reason:
      'The result takes the lower dtype id, which loses the precision of Double or the sign of an integer.',
    calls: [
      ...onTensor('Add', 'Sub', 'Mul', 'Div', 'Mod', 'rSub', 'rDiv', 'Matmul', 'Tensordot'),
      ...onScalar('Add', 'Sub', 'Mul', 'Div', 'equals'),
      ...inPlaceCalls,
      ...sliceCalls,
    ],
    applies: whereOperation(
      ({ left, right, inPlace }) =>
        !inPlace && promote(left.dtype, right.dtype) !== lowerId(left.dtype, right.dtype),
    ),
    witness: [tensor('a', 'Uint32', [6]), tensor('b', 'Int16', [-7]), fromA('Add', b)],
  },
  {
    id: 'negative-with-unsigned',
    rule,
    reason: 'A negative integer becomes a large unsigned one before a division, remainder or comparison.',
    calls: [...divisions, ...onTensor('Mod', 'Cpr')],
    applies: wrapsOnTheWay(workingDtype),
    witness: [tensor('a', 'Int32', [-6]), tensor('b', 'Uint32', [4]), fromA('Div', b)],
  },
  {
    id: 'scalar-narrows-operands',
    rule,
    reason:
      'Scalars are cast to the lower dtype id before a division or comparison, whether they fit it or not.',
    calls: onScalar('Div', 'less', 'equals'),
    applies: wrapsOnTheWay(lowerId),
    witness: [
      make('a', 'Scalar', typed('Uint32', 1)),
      make('b', 'Scalar', typed('Int16', -1)),
      onA('less', b),
    ],
  },
  {
    id: 'bool-plus-uint16-in-place',
    rule,
    reason:
      'Bool `+=` a Uint16 tensor is worked in Int32 and not in Uint16, so true + 65535 does not wrap to false.',
    calls: onTensor('Add_', 'slice_Add_'),
    applies: whereOperation(
      (operation) =>
        operation.inPlace && isPair(operation, 'Bool', 'Uint16') && operation.right.values.includes(65535),
    ),
    witness: [tensor('a', 'Bool', [true]), tensor('b', 'Uint16', [65535]), onA('Add_', b)],
  },
  {
    id: 'cast-out-of-range',
    rule,
    reason: 'A float outside the range of an integer dtype does not saturate.',
    calls: [
      ...onTensor('astype', 'fill', 'set', 'set_at', 'set_index', 'append'),
      ...['Storage.astype', 'Storage.fill', 'Storage.set_at', 'Storage.append', 'Scalar.astype', 'arange'],
      ...inPlaceCalls,
      ...sliceCalls,
    ],
    anyOldAnswer: true,
    applies(situation) {
      const { step, target, operand, args } = situation;
      if (step.call === 'astype') return floatEscapes(target, args[0]);
      if (step.call !== 'arange')
        return step.call.endsWith('_') ? computesOutOfRange(situation) : floatEscapes(operand, target?.dtype);
      const dtype = dtypeName.schema.parse(args[3]);
      return isInteger(dtype) && escapes(args.slice(0, 2).map(Number), dtype);
    },
    witness: [tensor('a', 'Double', [70000]), fromA('astype', 'Uint16')],
  },
  {
    id: 'arange-counts-by-remainder',
    rule,
    reason:
      'arange counts the whole steps and adds one for a remainder over 1e-14, so 0 to 1 by 0.1 has 11 elements.',
    calls: ['arange'],
    applies({ args }) {
      const [start, end, step] = args.slice(0, 3).map(Number);
      const steps = (end - start) / step;
      return Math.ceil(steps) !== Math.trunc(steps) + Number(Math.abs((end - start) % step) > 1e-14);
    },
    witness: [make('a', 'arange', 0, 1, 0.1, 'Double')],
  },
  {
    id: 'arange-rounds-integers',
    rule,
    reason: 'arange works in doubles, which round 64-bit integers past 2^53.',
    calls: ['arange'],
    applies: ({ args: [start, end, , dtype] }) =>
      (dtype === 'Int64' || dtype === 'Uint64') && Math.abs(Number(start)) + Math.abs(Number(end)) > 2 ** 53,
    witness: [make('a', 'arange', 2 ** 53, 2 ** 53 + 4, 1, 'Int64')],
  },
  {
    id: 'exp-reads-doubles',
    rule,
    reason: 'Exp reads any memory as doubles.',
    calls: onTensor('Exp'),
    anyOldAnswer: true,
    applies: ({ target }) => target?.dtype !== 'Double' && target?.dtype !== 'ComplexDouble',
    witness: [tensor('a', 'Int64', ['1']), fromA('Exp')],
  },
  {
    id: 'extreme-starts-wrong',
    rule,
    reason:
      'Max starts from the smallest positive float and Min from the largest finite one, and both pass over NaN.',
    calls: onTensor('Max', 'Min'),
    applies({ step, target }) {
      if (target === undefined || !isFloating(target.dtype)) return false;
      const { dtype, values } = target;
      const losesToStart = (value: Value): boolean =>
        step.call === 'Max'
          ? realPart(value) <= smallestNormal(dtype)
          : realPart(value) >= largestFinite(dtype);
      return values.some(hasNaN) || values.every(losesToStart);
    },
    witness: [tensor('a', 'Double', [-3, -1]), fromA('Max')],
  },
  {
    id: 'trace-reads-off-diagonal',
    rule,
    reason:
      'Above rank 2, Trace multiplies by an identity matrix, so an infinity or NaN off the diagonal spoils it.',
    calls: onTensor('Trace'),
    applies: ({ target }) =>
      target?.kind === 'Tensor' &&
      target.shape.length > 2 &&
      target.values.some((value) => !Number.isFinite(magnitude(value))),
    witness: [tensor('a', 'Double', [1, 'NaN', 0, 1], [2, 2, 1]), fromA('Trace', 0, 1)],
  },
];
