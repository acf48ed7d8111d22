import { describe, expect, test } from 'vitest';
import { covers, entryFor } from '../../parity/ledger/accepted.js';
import { Ledger } from '../../parity/ledger/entry.js';
import { planOf } from '../../parity/ledger/plan.js';
import { b, fromA, onA, tensor, typed } from '../../parity/ledger/witness.js';
import { folded, unfolded } from '../../parity/run/fold.js';
import { sortProgram } from '../../parity/run/sorting.js';

const of = (dtype, values, shape = [values.length]) => ({
  kind: 'Tensor',
  dtype,
  shape,
  contiguous: true,
  values,
});
const z = (...given: Parameters<typeof of>) => ({ changed: { z: of(...given) } });
const a = (...given: Parameters<typeof of>) => ({ changed: { a: of(...given) } });
const [crash, hang, refusal] = [
  { fault: 'crashed (SIGSEGV)' },
  { fault: 'gave no answer within 5 s' },
  { error: true },
];
/** Stands for the reference's own answer. */
const right = undefined;

/** Two builds that do as the reference does, but for their answers to the last steps. */
function sort(steps, older: object[], newer: object[], leaked = [0, 0]) {
  const plan = planOf(steps, new Ledger([]));
  const [first, second] = [older, newer].map((own, side) => ({
    observations: plan.map(({ answer }, i) => own[i - plan.length + own.length] ?? answer),
    leaked: leaked[side],
  }));
  return sortProgram(plan, [first, second]);
}
const titles = ({ rulings }) => rulings.map((ruling) => `${ruling.class}: ${ruling.title}`);

const divide = [tensor('a', 'Int32', [7, -9]), tensor('b', 'Int16', [2, 4]), fromA('Div', b)];
const byZero = [tensor('a', 'Int32', [7]), tensor('b', 'Int32', [0]), fromA('Div', b)];
const overflow = [tensor('a', 'Int16', [32767]), tensor('b', 'Int16', [1]), fromA('Add', b)];
const scale = [tensor('a', 'Int32', [3]), onA('Mul_', typed('Double', 2.5))];
const addInPlace = [tensor('a', 'Int32', [3]), tensor('b', 'Double', [0.5]), onA('Add_', b)];
const sum = [tensor('a', 'Double', [1, 2]), fromA('Sum')];
const spreadEquals = [tensor('a', 'Double', [1, 2]), tensor('b', 'Double', [2]), fromA('Cpr', b)];
const view = [tensor('a', 'Double', [1, 2]), fromA('reshape', [2]), onA('fill', typed('Double', 5))];
const stranger = [
  tensor('a', 'Double', [1, 2]),
  tensor('z', 'Double', [3, 4]),
  onA('fill', typed('Double', 5)),
];
const cast = [tensor('a', 'Double', [1e30, 2.5]), fromA('astype', 'Int16')];
const print = [tensor('a', 'Double', [1.5, -2]), onA('print')];
const both = { changed: { a: of('Double', [5, 5]), z: of('Double', [5, 5]) } };

const wildFill = [tensor('a', 'Uint32', [2]), onA('fill', typed('Float', -1))];
const overfull = [tensor('a', 'Double', [1, 2]), tensor('b', 'Double', [3, 4]), onA('set', ['0:1'], b)];
const addOne = [tensor('a', 'Int64', ['9007199254740992']), onA('slice_Add_', [':'], typed('Double', 1))];
const byOneElement = [
  tensor('a', 'Double', [1, 2]),
  tensor('b', 'Double', [3], [1, 1]),
  onA('slice_Mul_', ['0:1'], b),
];
const byLargest = [tensor('a', 'Int32', [1]), fromA('Mod', typed('Uint64', '18446744073709551615'))];

test.each([
  ['one wrong remainder in two dtypes', byLargest, z('Uint64', ['0']), z('Int64', ['0']), 'wrong in both'],
  ['a sum that is exact', addOne, right, a('Int64', ['9007199254740993']), 'change'],
  ['one that is not', addOne, right, a('Int64', ['9007199254740994']), 'regression'],
  ['one element taken as a number', byOneElement, right, a('Double', [3, 2]), 'change'],
  ['one taken wrongly', byOneElement, right, a('Double', [3, 6]), 'regression'],
  ['a slice that takes too much', overfull, right, a('Double', [3, 2]), 'regression: Tensor.set lets bad'],
  ['a wild cast that was refused', wildFill, refusal, a('Uint32', [4294967295]), 'change'],
  ['a wrong value', divide, right, z('Int32', [3, -3]), 'regression: Tensor.Div gives a wrong value'],
  ['a lost element', divide, right, z('Int32', [3]), 'regression: Tensor.Div gives a wrong value'],
  ['a crash', divide, right, crash, 'regression: Tensor.Div crashes'],
  ['a hang', divide, right, hang, 'regression: Tensor.Div hangs'],
  ['a crash where the older refuses', divide, refusal, crash, 'regression: Tensor.Div crashes'],
  ['a true quotient', divide, right, z('Double', [3.5, -2.25]), 'change: integer division gives Double'],
  ['a truncated Double', divide, right, z('Double', [3, -2]), 'regression: Tensor.Div gives a wrong value'],
  ['a Double that is a little off', divide, right, z('Double', [3.5, -2.2500000001]), 'regression'],
  ['a wider sum', overflow, right, z('Int32', [32768]), 'change: Tensor.Add gives another dtype'],
  ['a wider sum that wrapped', overflow, right, z('Int32', [-32768]), 'regression'],
  [
    'a product that keeps its dtype',
    scale,
    right,
    a('Int32', [7]),
    'change: an in-place call keeps its dtype',
  ],
  [
    'one that truncates the factor',
    scale,
    right,
    a('Int32', [6]),
    'regression: Tensor.Mul_ gives a wrong value',
  ],
  [
    'a promoted left side',
    addInPlace,
    right,
    a('Double', [3.5]),
    'change: an in-place call promotes its left side',
  ],
  ['one promoted too late', addInPlace, right, a('Double', [3]), 'regression'],
  ['rank 0', sum, right, z('Double', [3], []), 'change: a single number has rank 0'],
  [
    'a wrong number of rank 0',
    sum,
    right,
    z('Double', [4], []),
    'regression: Tensor.Sum gives a wrong value',
  ],
  ['a new refusal', sum, right, refusal, 'change: input that was accepted is now refused'],
  [
    'broadcasting',
    spreadEquals,
    right,
    z('Bool', [false, true]),
    'change: input that was refused is now accepted',
  ],
  ['wrong broadcasting', spreadEquals, right, z('Bool', [true, true]), 'regression'],
  [
    'a quotient by zero let through',
    byZero,
    right,
    z('Int32', [7]),
    'regression: Tensor.Div lets bad input through',
  ],
  ['infinity for a crash', byZero, crash, z('Double', ['Infinity']), 'fix: Tensor.Div crashes'],
  ['a mended value', divide, z('Int32', [0, 0]), right, 'fix: Tensor.Div gives a wrong value'],
  ['two kinds of garbage', divide, z('Int32', [0, 0]), z('Int32', [1, 1]), 'wrong in both'],
  ['two crashes', divide, crash, crash, 'wrong in both'],
  ['a view that became a copy', view, right, a('Double', [5, 5]), 'change: other variables share memory'],
  ['a write into a stranger', stranger, right, both, 'regression: Tensor.fill changes a variable'],
  ['a float beyond the dtype', cast, right, z('Int16', [0, 2]), 'change: a float that does not fit'],
  ['a wrong element beside it', cast, right, z('Int16', [0, 3]), 'regression'],
  [
    'another format',
    print,
    right,
    { result: 'tensor([1.5, -2.0])' },
    'change: the printed text has another format',
  ],
  ['a wrong number in it', print, right, { result: 'tensor([1.5, 2.0])' }, 'regression'],
])('%s', (_, steps, older, newer, expected) => {
  expect(titles(sort(steps, [older], [newer]))).toEqual([expect.stringContaining(expected)]);
});

test('a file in a new format must hold the same tensor', () => {
  const steps = [tensor('a', 'Int16', [1, 2]), onA('Save')];
  const { hex } = planOf(steps, new Ledger([]))[1].answer.result as { hex: string };
  const versioned = `7903000001000000${hex.slice(8)}`;
  const saving = (bytes) => titles(sort(steps, [right], [{ result: { hex: bytes } }]));
  expect(saving(versioned)).toEqual(['change: saved files have another format']);
  expect(saving(versioned.replace(/0200$/, '0300'))).toEqual(['regression: Tensor.Save gives a wrong value']);
});

test.each([
  [[0, 64], 'regression'],
  [[64, 0], 'fix'],
  [[64, 80], 'wrong in both'],
])('leaks of %j bytes are a %s', (leaked, expected) => {
  expect(titles(sort(sum, [], [], leaked))).toEqual([`${expected}: memory is leaked`]);
});

describe('after a change', () => {
  const abs = { as: 'y', on: 'a', call: 'Abs' };

  test('a later step is still judged', () => {
    const wrong = { changed: { y: of('Int32', [7, -9]) } };
    expect(titles(sort([...divide, abs], [], [z('Double', [3.5, -2.25]), wrong]))).toEqual([
      'change: integer division gives Double',
      'regression: Tensor.Abs gives a wrong value',
    ]);
  });

  test('a step on the changed variable is run again without the change', () => {
    const sorted = sort(
      [...addInPlace, abs],
      [],
      [a('Double', [3.5]), { changed: { y: of('Double', [3.5]) } }],
    );
    expect(sorted.rulings).toHaveLength(1);
    expect(sorted.again?.map(({ call }) => call)).toEqual([
      'Tensor.from_values',
      'Tensor.from_values',
      'Abs',
    ]);
  });

  test('a crash on the changed variable is a regression', () => {
    expect(titles(sort([...addInPlace, abs], [], [a('Double', [3.5]), crash]))[1]).toBe(
      'regression: Tensor.Abs crashes',
    );
  });
});

test('an accepted change in sharing covers another call only where it follows the reference', () => {
  const {
    rulings: [stopped],
  } = sort(view, [right], [a('Double', [5, 5])]);
  const {
    rulings: [started],
  } = sort(view, [a('Double', [5, 5])], [right]);
  const entry = { class: 'change', difference: started.title, only: ['Tensor.Add_'] } as never;
  expect([covers(entry, started), covers(entry, stopped)]).toEqual([true, false]);
});

test('an accepted fix stands for other fixes, and for nothing else', () => {
  const entries = [{ class: 'fix', difference: 'Tensor.Exp crashes' }] as never;
  const isCovered = (older, newer) =>
    entryFor(entries, sort(divide, [older], [newer]).rulings[0]) !== undefined;
  expect([isCovered(crash, right), isCovered(right, crash), isCovered(right, refusal)]).toEqual([
    true,
    false,
    false,
  ]);
});

test('the sign of a printed NaN is no change of format', () => {
  const steps = [tensor('a', 'Double', ['NaN']), onA('print')];
  const text = planOf(steps, new Ledger([]))[1].answer.result as string;
  expect(text).toContain('nan');
  expect(titles(sort(steps, [right], [{ result: text.replace('nan', '-nan') }]))).toEqual([]);
});

test('a fault of 2024 that neither build has does not name a fix', () => {
  const steps = [tensor('a', 'Int32', [7]), tensor('b', 'Uint16', [4]), fromA('Mod', b)];
  const plan = planOf(steps, new Ledger([]));
  const observations = plan.map(({ answer }) => answer);
  const traces = [{ observations: observations.with(-1, crash) }, { observations }] as const;
  expect(titles(sortProgram(plan, traces))).toEqual(['fix: Int32 mod Uint16 gives zeros']);
  expect(titles(sortProgram(plan, traces, () => false))).toEqual(['fix: Tensor.Mod crashes']);
});

test('a crash after an overrun of the heap is not laid to an innocent call', () => {
  const steps = [tensor('a', 'Int32', [1, 2, 3, 4], [2, 2]), fromA('Matmul', { ref: 'a' }), onA('flatten_')];
  const garbage = z('Int32', [9, 9, 9, 9], [2, 2]);
  const { rulings, again } = sort(steps, [garbage, right], [garbage, crash]);
  expect(rulings).toEqual([]);
  expect(again?.map(({ call }) => call)).toEqual(['Tensor.from_values', 'flatten_']);
});

test('many groups are folded by topic, fixes before regressions, and none is lost', () => {
  const group = (kind) => (_, i) => ({ class: kind, cause: `${kind} ${i}`, topic: 'topic', occurrences: 1 });
  const fine = [
    ...Array.from({ length: 30 }, group('fix')),
    ...Array.from({ length: 3 }, group('regression')),
  ];
  const { failures } = folded(fine as never);
  expect(failures.map(({ cause }) => cause)).toEqual([
    'regression 0',
    'regression 1',
    'regression 2',
    'topic',
  ]);
  expect(unfolded(failures)).toHaveLength(33);
});
