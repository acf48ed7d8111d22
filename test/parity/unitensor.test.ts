// Every design runs the same UniTensor code, so a fault in it shows only against the reference.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as modern from '../../modern/index.js';
import { findCall } from '../../parity/calls/index.js';
import { toCode } from '../../parity/calls/to-code.js';
import { movesOf } from '../../parity/compare/move.js';
import { standingOf } from '../../parity/compare/standing.js';
import { Builder } from '../../parity/generate/builder.js';
import { Drawn } from '../../parity/generate/drawn.js';
import { loadUniTensor, uniTensorBytes } from '../../parity/reference/unitensor-files.js';
import { mersenneWords } from '../../parity/reference/unitensor-random.js';
import { reference } from '../../parity/subjects/reference.js';
import { checkParity } from '../../subjects/index.js';
import { Bond } from '../../unitensor/index.js';
import { UniTensor } from '../../unitensor/unitensor.js';

afterEach(() => vi.restoreAllMocks());

/** The call's id, the fault, and the faulty method: from its target, the sound method and its arguments. */
const faults = [
  ['UniTensor.Dagger', 'forgets to conjugate', (x, sound) => sound.call(x).Conj()],
  ['UniTensor.Sub', 'adds', (x, _, other) => x.Add(other)],
  [
    'UniTensor.Add_by_label',
    'pairs the bonds by position',
    (x, sound, y) => sound.call(x, y).relabel(x.labels()),
  ],
  ['UniTensor.Div', 'writes a diagonal out', (x, sound, n) => sound.call(x.is_diag() ? x.to_dense() : x, n)],
  [
    'UniTensor.Inv',
    'keeps a magnitude that equals the clip',
    (x, sound, clip = -1) => sound.call(x, clip * (1 - 1e-12)),
  ],
  ['UniTensor.normalize', 'works in place', (x) => x.normalize_()],
  ['UniTensor.set_rowrank', 'copies', (x, sound, rowrank) => sound.call(x.clone(), rowrank)],
  [
    'UniTensor.relabel_some_',
    'ignores a bond named by its place',
    (x, sound, ...args) => (typeof args[0] === 'number' ? x : sound.apply(x, args)),
  ],
  [
    'UniTensor.truncate_',
    'ignores a label',
    (x, sound, key, dim) => (typeof key === 'string' ? x : sound.call(x, key, dim)),
  ],
  ['UniTensor.reshape', 'drops the rowrank', (x, sound, ...args) => sound.apply(x, args).set_rowrank_(0)],
  ['UniTensor.combineBonds', 'always forces', (x, sound, keys) => sound.call(x, keys, true)],
  [
    'UniTensor.combineBonds',
    'swaps the second bond and the third',
    (x, sound, [first, ...rest], force) => sound.call(x, [first, ...rest.reverse()], force),
  ],
  ['UniTensor.item', 'gives the first of several', (x) => x.get_block_(0).flatten().at([0])],
  [
    'UniTensor.to_dense',
    'gives a dense UniTensor itself',
    (x, sound) => (x.is_blockform() || x.is_diag() ? sound.call(x) : x),
  ],
  [
    'UniTensor.uniform_',
    'takes the seed as 31 bits',
    (x, sound, low, high, seed) => sound.call(x, low, high, seed % 2 ** 31),
  ],
  [
    'UniTensor.normal_',
    'takes the deviation as a variance',
    (x, sound, mean, std, seed) => sound.call(x, mean, std > 0 ? Math.sqrt(std) : std, seed),
  ],
  ['UniTensor.Save', 'loses a diagonal', (x, sound) => sound.call(x.is_diag() ? x.to_dense() : x)],
  ['UniTensor.contract', 'conjugates a diagonal', (x, sound, y) => sound.call(x, y.is_diag() ? y.Conj() : y)],
  ['Bond.combineBond', 'always groups', (bond, sound, others) => sound.call(bond, others, true)],
] as const;

const parityOn = (id, design = modern) =>
  checkParity('reference', design, {
    seed: 1,
    calls: [id],
    dtypes: ['ComplexDouble'],
    sweep: false,
    runs: 200,
    mostElements: 50,
  });

test.each(faults)('%s is caught when it %s', async (id, _, faulty) => {
  const owner = (id.startsWith('Bond') ? Bond : UniTensor).prototype;
  const method = id.split('.')[1].replace(/_by_label|_some/, '');
  const sound = owner[method];
  vi.spyOn(owner, method).mockImplementation(function (...args) {
    return faulty(this, sound, ...args);
  });
  const { failures } = await parityOn(id);
  expect(failures).toHaveLength(1);
  vi.restoreAllMocks();
  const [{ steps }] = failures;
  expect(steps.map(({ call }) => call)).toContain(id.replace('UniTensor.', ''));
  expect(toCode(steps).join()).toContain(`.${method}(`);
});

test('Load is caught when it ignores the layout of a block', async () => {
  vi.spyOn(modern.Tensor.prototype, 'permute').mockImplementation(function () {
    return this;
  });
  expect((await parityOn('UniTensor.Load')).failures[0].call).toBe('UniTensor.Load');
});

test("the reference's generator gives the word that the C++ standard demands of mt19937", () => {
  expect(Array.from({ length: 10_000 }, mersenneWords(5489)).at(-1)).toBe(4123659995);
});

describe('a file in the format of the newest Cytnx', async () => {
  const bond = { qnums: [[0], [1]], degs: [1, 2], syms: ['U1'] };
  const steps = [
    {
      as: 'a',
      call: 'UniTensor',
      args: [['IN', 'OUT'].map((type) => ({ ...bond, type })), ['i', 'j'], 1, 'Double'],
    },
    { on: 'a', call: 'uniform_', args: [0, 1, 7] },
    { on: 'a', call: 'Save' },
  ];
  const { observations } = await reference.run(steps);
  const saved = loadUniTensor(Buffer.from(observations[2].result.hex, 'hex'));
  const standingWith = (model) => {
    const result = { hex: uniTensorBytes(model, true).toString('hex') };
    return standingOf(movesOf(steps, observations.with(2, { result }))[2]).is;
  };

  test('is right if it holds the same', () => expect(standingWith(saved)).toBe('right'));

  test('is wrong with other labels or elements', () => {
    expect(standingWith(saved.with({ labels: ['j', 'i'] }))).toBe('wrong');
    expect(standingWith(saved.map((tensor) => tensor.map('Double', (value) => -value)))).toBe('wrong');
  });
});

test('a call is left out when a step that builds its operand has no single answer', () => {
  const [builder] = fc.sample(new Drawn((draw) => new Builder(draw)), { seed: 1, numRuns: 1 });
  const block = builder.make('ones', [[2, 2], 'Double']);
  const { ref } = builder.make('UniTensor.from_tensor', [block, ['i', 'j'], 1]);
  builder.change(block.ref, 'reshape_', [[4]]);
  const withOwnView = {
    ...findCall('UniTensor', 'contract'),
    generate: (supply) => [supply.make('relabel', [['j', 'k']], ref)],
  };
  expect(builder.call(withOwnView, {}, ref)).toBeUndefined();
  expect(builder.plan).toHaveLength(3);
});
