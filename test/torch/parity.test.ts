import { afterAll, expect, test } from 'vitest';
import * as modern from '../../modern/node.js';
import { runRequest } from '../../subjects/request.js';
import * as torch from '../../torch/index.js';
import { needs } from '../needs.js';

needs(torch.torchInfo);
afterAll(torch.closeTorch);

test('modern-torch does what modern does on generated programs, and leaks nothing', async () => {
  const report = await runRequest('modern', 'modern-torch', { seed: 1, sweep: false, steps: 600 });
  expect(report.failures).toEqual([]);
  expect(report.steps.compared).toBeGreaterThanOrEqual(600);
});

// PyTorch has other code for long tensors, which generated programs are too small to reach.
const reals = [
  0,
  -0,
  1,
  -1,
  2.5,
  -7,
  32768,
  1e-45,
  3e38,
  2 ** 63,
  5e-324,
  1e-300,
  1.7e308,
  Infinity,
  -Infinity,
  NaN,
];
const integers = [
  1n,
  -1n,
  3n,
  -7n,
  -(2n ** 15n),
  -(2n ** 31n),
  -(2n ** 63n),
  2n ** 63n - 1n,
  2n ** 60n + 2n ** 36n + 1n,
];
const edgesOf = ({ kind }) =>
  kind === 'complex'
    ? reals.flatMap((re, i) => [0, 1, 5].map((shift) => ({ re, im: reals[(i * shift) % reals.length] })))
    : kind === 'float'
      ? reals
      : integers;

const exactOfTwo = ['Add', 'Sub', 'Mul', 'Div', 'Mod', 'Cpr'];
const exactOfOne = ['neg', 'Conj', 'Max', 'Min'];
const names = ['ComplexDouble', 'ComplexFloat', 'Double', 'Float', 'Int64', 'Int32', 'Int16', 'Bool'];

function outcomes(design, name, calls) {
  using _scope = new design.Scope();
  const edges = edgesOf(modern.builtinDtypes.find((dtype) => dtype.name === name));
  const make = (values) => design.Tensor.from_values(design.Type[name], [values.length], values);
  const left = make(edges.flatMap((edge) => edges.map(() => edge)));
  const right = make(edges.flatMap(() => edges));
  return calls.map((call) => {
    try {
      return call(left, right).to_vector();
    } catch {
      return 'refused';
    }
  });
}

test.each(names)('every pair of edge values of %s gives the same bits in a long tensor', (name) => {
  const calls = [
    ...exactOfTwo.map((call) => (left, right) => left[call](right)),
    ...exactOfOne.map((call) => (left) => left[call]()),
    ...names.map((target) => (left) => left.astype(modern.Type[target])),
  ];
  const expected = outcomes(modern, name, calls);
  expect(expected.filter(Array.isArray).length).toBeGreaterThan(10);
  expect(outcomes(torch, name, calls)).toEqual(expected);
});

test.each(['Double', 'ComplexDouble'])(
  'functions of the edge values of %s agree but for rounding',
  (name) => {
    const calls = [
      (x) => x.Abs(),
      (x) => x.Exp(),
      ...[0, 0.5, -0.5, 2, -3, Infinity, NaN].map((exponent) => (x) => x.Pow(exponent)),
    ];
    const partsOf = (design) =>
      outcomes(design, name, calls).flatMap((values) =>
        values.flatMap((value) => (typeof value === 'object' ? [value.re, value.im] : value)),
      );
    const actual = partsOf(torch);
    const far = partsOf(modern).flatMap((part, i) =>
      Object.is(part, actual[i]) || Math.abs(actual[i] / part - 1) < 1e-12 ? [] : [[i, part, actual[i]]],
    );
    expect(far).toEqual([]);
  },
);

test('a power does not overflow short of the largest Double', () => {
  using _scope = new torch.Scope();
  const values = Array(32).fill(Number.MAX_VALUE);
  expect(torch.Tensor.from_values(torch.Type.Double, [32], values).Pow(1).to_vector()).toEqual(values);
});
