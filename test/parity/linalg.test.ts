import { describe, expect, test } from 'vitest';
import { flawIn } from '../../parity/compare/judged.js';
import { movesOf } from '../../parity/compare/move.js';
import { ourLedger } from '../../parity/ledger/index.js';
import { planOf } from '../../parity/ledger/plan.js';
import { judge } from '../../parity/run/judge.js';
import { reference } from '../../parity/subjects/reference.js';
import { checkParity, describeParity } from '../../subjects/index.js';
import { openSubject } from '../../subjects/open.js';

const modern = await openSubject('modern');
const complex = [
  [1, 2],
  [0, -1],
  [3, 0.5],
  [2, 2],
  [-1, 1],
  [0.5, 0],
];
const matrix = (dtype, shape, values) => ({
  as: 'a',
  call: 'Tensor.from_values',
  args: [dtype, shape, values],
});
const on = (call, [as, ...also], ...args) => ({ as, also, on: 'a', call: `linalg.${call}`, args });
const svd = [matrix('ComplexDouble', [3, 2], complex), on('Svd', 'sut', true)];
const qr = [matrix('ComplexDouble', [2, 3], complex), on('Qr', 'qr', false)];
const eigh = [
  matrix(
    'ComplexDouble',
    [2, 2],
    [
      [1, 0],
      [2, -1],
      [2, 1],
      [3, 0],
    ],
  ),
  on('Eigh', 'ev', true, false),
];

const negated = (values) => values.map(([re, im]) => [0 - re, 0 - im]);
const conjugated = (values) => values.map(([re, im]) => [re, 0 - im]);

/** A subject whose last step gives other elements in some results. */
const altered = (subject, changes) => ({
  ...subject,
  async run(steps) {
    const { observations } = await subject.run(steps);
    const changed = Object.entries(observations.at(-1).changed).map(([name, snapshot]) => [
      name,
      { ...snapshot, values: (changes[name] ?? ((same) => same))(snapshot.values) },
    ]);
    return { observations: observations.with(-1, { changed: Object.fromEntries(changed) }) };
  },
});

const findingOf = async (first, second, steps) =>
  (await judge({ first, second, legacy: reference }, planOf(steps, ourLedger))).finding;

test.each([
  ['Svd', svd, { u: negated, t: negated }],
  ['Qr', qr, { q: negated, r: negated }],
  ['tau', [qr[0], on('Qr', 'qrt', true)], { t: conjugated }],
  ['Eigh', eigh, { v: (values) => values.map(([re, im]) => [0 - im, re]) }],
])('a right %s with other signs passes', async (_, steps, changes) => {
  expect(await findingOf(modern, altered(modern, changes), steps)).toBeUndefined();
});

test.each([
  ['a forgotten conjugate in Svd', svd, { t: conjugated }, /^u s, against a t†/],
  ['the sign of one factor alone', svd, { u: negated }, /^u s, against a t†/],
  ['singular values in ascending order', svd, { s: (values) => values.toReversed() }, /^the values of s/],
  [
    'a value off in the tenth digit',
    svd,
    { s: ([first, last]) => [first, last + 1e-10] },
    /^the values of s/,
  ],
  ['a Q that is not orthonormal', qr, { q: (values) => values.with(0, [1, 1]) }, /^q† q/],
  ['a forgotten conjugate in Eigh', eigh, { v: conjugated }, /^v e, against a v/],
])('%s fails', async (_, steps, changes, place) => {
  const finding = await findingOf(modern, altered(modern, changes), steps);
  expect(finding).toMatchObject({
    index: 1,
    difference: { aspect: 'value', place: expect.stringMatching(place) },
  });
});

test('two subjects that share a fault do not pass for agreeing', async () => {
  const faulty = altered(modern, { t: conjugated });
  expect((await findingOf(faulty, faulty, svd))?.index).toBe(1);
});

test('a later step on a result that is not unique is skipped, and not called a difference', async () => {
  const other = {
    ...modern,
    async run(steps) {
      const { observations } = await altered(modern, { u: negated, t: negated }).run(steps.slice(0, 2));
      return { observations: [...observations, { changed: { w: observations[1].changed.u } }] };
    },
  };
  const steps = [...svd, { as: 'w', on: 'u', call: 'clone' }];
  const verdict = await judge({ first: modern, second: other, legacy: reference }, planOf(steps, ourLedger));
  expect(verdict).toMatchObject({
    compared: 2,
    stopped: 'after a result that is not unique',
    finding: undefined,
  });
});

describe('a tie between sectors', () => {
  const bond = (type) => ({ type, qnums: [[0], [1]], degs: [2, 2], syms: ['U1'] });
  const block = (as, [first, last], index) => [
    { as, call: 'Tensor.from_values', args: ['Double', [2, 2], [first, 0, 0, last]] },
    { on: 'a', call: 'put_block', args: [{ ref: as }, index] },
  ];
  const steps = [
    { as: 'a', call: 'UniTensor', args: [[bond('IN'), bond('OUT')], ['i', 'j'], 1, 'Double'] },
    ...block('b', [3, 2], 0),
    ...block('c', [2, 1], 1),
    on('Svd_truncate', 'sute', 2, [], 0, true, 2, 1),
  ];

  test('is kept whole, and is not also dropped', async () => {
    const { observations } = await modern.run(steps);
    const flawWith = (values) => {
      const { changed } = observations.at(-1);
      const tensor = { ...changed.e.blocks[0].tensor, shape: [values.length], values };
      const e = { ...changed.e, bonds: [{ type: 'REG', dim: values.length }], blocks: [{ tensor }] };
      const move = movesOf(steps, observations.with(-1, { changed: { ...changed, e } })).at(-1);
      return flawIn(move, move.record.judged);
    };
    expect(flawWith([1])).toBeUndefined();
    expect(flawWith([2, 1])).toMatchObject({ place: 'the values of e', right: '[1]', seen: '[2, 1]' });
  });
});

test('modern has every property that the reference asks for', async () => {
  const report = await checkParity('reference', 'modern', {
    seed: 3,
    calls: ['linalg.*'],
    sweep: false,
    runs: 150,
    mostElements: 200,
  });
  expect(report.holds, describeParity(report)).toBe(true);
  expect(Object.keys(report.coverage.dtypes).filter((id) => id.startsWith('linalg.'))).toHaveLength(14);
});
