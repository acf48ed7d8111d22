import type { TypedNumber } from '../../program/types.js';
import {
  eigenFactors,
  exponential,
  flawInEigh,
  flawInExponential,
  hermitianView,
} from '../../reference/linalg/hermitian.js';
import {
  determinantOf,
  flawInDeterminant,
  flawInInverse,
  inverseOf,
} from '../../reference/linalg/inverse.js';
import { largest } from '../../reference/linalg/matrices.js';
import { flawInQr, qrFactors } from '../../reference/linalg/qr.js';
import { type Cut, flawInSvd, noCut, singularFactors, spectrumOf } from '../../reference/linalg/svd.js';
import { matrixOf, type Operand, type View, viewOf } from '../../reference/linalg/views.js';
import { LeftOpen, leaveOpenIf, Refusal } from '../../reference/outcomes.js';
import { upTo } from '../../reference/variables.js';
import { flag, number, numbers, titled, typedNumber } from '../params.js';
import { type CallRecord, noArguments } from '../record.js';
import type { Supply } from '../supply.js';
import { defineJudged } from './judged.js';

type CutArguments = readonly [
  keepdim: number,
  min_blockdim: readonly number[],
  err: number,
  is_UvT: boolean,
  return_err: number,
  mindim: number,
];

function cutOf(target: Operand, [keepdim, min_blockdim, err, , return_err, mindim]: CutArguments): Cut {
  leaveOpenIf(
    target.kind === 'Tensor' && min_blockdim.length > 0,
    'min_blockdim on a Tensor, which Cytnx lacks',
  );
  return { keepdim, min_blockdim, err, return_err, mindim };
}

function viewIfAny(target: Operand): View | undefined {
  try {
    return viewOf(target);
  } catch (thrown) {
    if (thrown instanceof Refusal || thrown instanceof LeftOpen) return undefined;
    throw thrown;
  }
}

/** Bounds that often fall on a tie, on a value, or between two. */
function someCut(supply: Supply, target: Operand): [...CutArguments] {
  const { draw } = supply;
  const view = viewIfAny(target);
  const values = view ? spectrumOf(view).map(({ value }) => value) : [1];
  const ties = upTo(values.length).filter(
    (count) => values[count - 1] === values[count] && values[count] > 0,
  );
  // Blocks keep a whole tie, which shows only if no other bound decides first.
  if (view?.symmetric && ties.length > 0 && draw.chance(0.6))
    return [draw.pick(ties), [], 0, true, draw.integer(1, 2), 1];
  const keepdim = supply.invalid()
    ? 0
    : ties.length > 0 && draw.chance(0.6)
      ? draw.pick(ties)
      : draw.integer(1, values.length + 1);
  const bound = draw.pick(values) * draw.pick([1, 1, 0.9, 1.1, 100]);
  const err = draw.chance(0.55) ? 0 : Number(bound.toPrecision(3));
  const sectors = draw.pick([1, view?.sectors.length ?? 1]);
  const min_blockdim =
    target.kind === 'UniTensor' && draw.chance(0.25) ? upTo(sectors).map(() => draw.integer(0, 2)) : [];
  return [
    keepdim,
    min_blockdim,
    err,
    draw.chance(0.7),
    draw.pick([0, 1, 2, 2]),
    draw.pick([1, 1, 1, 0, 2, 3]),
  ];
}

/** With no `min_blockdim`, that argument is left out. */
const withoutEmpty = <Item>(items: readonly Item[], min_blockdim: readonly number[]): Item[] =>
  items.filter((_, place) => place !== 1 || min_blockdim.length > 0);

/** Small enough for the matrix that the exponential stays in range. */
function someCoefficients({ draw }: Supply, target: Operand): [TypedNumber, TypedNumber] {
  const matrix = matrixOf(target);
  const span = largest(matrix) * matrix.length;
  const unit = span > 8 && Number.isFinite(span) ? 2 ** -Math.ceil(Math.log2(span / 8)) : 1;
  const some = (scale: number): number => (draw.integer(-4, 4) / 4) * scale || 0;
  const shift = draw.chance(0.5) ? 0 : some(1);
  if (draw.chance(0.65))
    return [
      { dtype: 'Double', value: some(unit) },
      { dtype: 'Double', value: shift },
    ];
  return [
    { dtype: 'ComplexDouble', value: [some(unit), some(unit)] },
    { dtype: 'ComplexDouble', value: [shift, draw.chance(0.5) ? 0 : some(1)] },
  ];
}

export const decompositionCalls: readonly CallRecord[] = [
  ...defineJudged({
    name: 'Svd',
    need: 'any',
    params: [titled('is_UvT', flag)],
    generate: ({ draw }) => [draw.chance(0.85)],
    count: ([withFactors]) => (withFactors ? 3 : 1),
    reference: (target, [withFactors]) => singularFactors(viewOf(target), withFactors, noCut),
    flaw: ([name, target], [withFactors], results) =>
      flawInSvd(name, viewOf(target), withFactors, noCut, results),
  }),
  ...defineJudged({
    name: 'Svd_truncate',
    need: 'any',
    repeats: { UniTensor: 5 },
    params: [
      titled('keepdim', number),
      titled('min_blockdim', numbers),
      titled('err', number),
      titled('is_UvT', flag),
      titled('return_err', number),
      titled('mindim', number),
    ],
    generate: someCut,
    count: ([, , , withFactors, errors]) => (withFactors ? 3 : 1) + (errors > 0 ? 1 : 0),
    passed: (target, args) => [target, ...withoutEmpty(args, args[1])],
    reference: (target, args) => singularFactors(viewOf(target), args[3], cutOf(target, args)),
    flaw: ([name, target], args, results) =>
      flawInSvd(name, viewOf(target), args[3], cutOf(target, args), results),
    code: (args, parts, target) =>
      `linalg.Svd_truncate(${[target, ...withoutEmpty(parts, args[1])].join(', ')})`,
  }),
  ...defineJudged({
    name: 'Qr',
    need: 'any',
    params: [titled('is_tau', flag)],
    generate: ({ draw }) => [draw.chance(0.3)],
    count: ([withTau]) => (withTau ? 3 : 2),
    reference: (target, [withTau]) => qrFactors(viewOf(target), withTau),
    flaw: ([name, target], _, results) => flawInQr(name, viewOf(target), results),
  }),
  ...defineJudged({
    name: 'Eigh',
    need: 'triangle',
    params: [titled('is_V', flag), titled('row_v', flag)],
    generate: (supply, target) => [
      supply.draw.chance(0.85),
      target.kind === 'UniTensor' && target.symmetric ? supply.invalid() : supply.draw.chance(0.4),
    ],
    count: ([withVectors]) => (withVectors ? 2 : 1),
    reference: (target, args) => eigenFactors(hermitianView(viewOf(target)), ...args),
    flaw: ([name, target], [, asRows], results) =>
      flawInEigh(name, hermitianView(viewOf(target)), asRows, results),
  }),
  ...defineJudged({
    name: 'ExpH',
    need: 'triangle',
    params: [typedNumber, typedNumber],
    generate: someCoefficients,
    reference: (target, args) => [exponential(hermitianView(viewOf(target)), ...args)],
    flaw: ([, target], args, results) => flawInExponential(hermitianView(viewOf(target)), ...args, results),
  }),
  ...defineJudged({
    name: 'InvM',
    kinds: ['Tensor'],
    need: 'square',
    ...noArguments,
    reference: (target) => [inverseOf(viewOf(target))],
    flaw: ([, target], _, results) => flawInInverse(viewOf(target), results),
  }),
  ...defineJudged({
    name: 'Det',
    kinds: ['Tensor'],
    need: 'square',
    ...noArguments,
    reference: (target) => [determinantOf(viewOf(target))],
    flaw: ([, target], _, results) => flawInDeterminant(viewOf(target), results),
  }),
];
