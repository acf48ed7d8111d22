import { combine, power } from '../reference/elementwise.js';
import { magnitude } from '../reference/numbers.js';
import type { ModelUniTensor } from '../reference/unitensor.js';
import {
  conjugated,
  contracted,
  dagger,
  inverted,
  madeDense,
  normalized,
  normOf,
  requireInexact,
  summed,
  summedByLabel,
  traced,
} from '../reference/unitensor-maths.js';
import { normalLike, uniformLike } from '../reference/unitensor-random.js';
import { number, ref, titled, typedNumber } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import type { Supply } from './supply.js';
import { modest, onUniTensor } from './unitensor.js';
import { addend, addendByLabel, factor, traceLabels } from './unitensor-arguments.js';
import { label } from './unitensor-makers.js';

const on = 'UniTensor';
const makes = 'UniTensor';

const sums = (['Add', 'Sub'] as const).flatMap((name) => [
  defineCall({
    on,
    name,
    params: [ref('UniTensor')],
    makes,
    // The two share their code, so one meets every pair of dtypes and the largest operands.
    ...(name === 'Add' ? { forms: ['variable'] } : { large: modest }),
    generate: (supply, target) => [addend(supply, target)],
    invoke: (target, [other]) => target[name](other),
    reference: (target, [other]) => summed(name, target, other.requireIntact()),
  }),
  defineCall({
    on,
    name: `${name}_by_label`,
    params: [ref('UniTensor')],
    makes,
    large: name === 'Add' ? modest : { never: true },
    generate: (supply, target) => [addendByLabel(supply, target)],
    invoke: (target, [other]) => target[name](other, { by_label: true }),
    reference: (target, [other]) => summedByLabel(name, target, other.requireIntact()),
    code: (_, [other], target) => `${target}.${name}(${other}, { by_label: true })`,
  }),
]);

const scalings = (['Mul', 'Div'] as const).map((name) =>
  defineCall({
    on,
    name,
    params: [typedNumber],
    makes,
    forms: ['number'],
    rounding: 'complex',
    large: name === 'Div' ? modest : undefined,
    generate: (supply, target) => [supply.number(target)],
    invoke: (target, [value]) => target[name](value),
    reference: (target, [value]) => target.map((tensor) => combine(name, tensor, value)),
  }),
);

/** The default, or one that falls on an element or between two. */
function someClip({ draw }: Supply, { values }: ModelUniTensor): [number] {
  const size = magnitude(draw.pick(values));
  return [draw.pick([-1, 0, 0.75, ...(Number.isFinite(size) ? [size, size] : [])])];
}

const someSeed = (supply: Supply): number =>
  supply.invalid()
    ? -2
    : supply.draw.pick([0, 2 ** 32 - 1, supply.draw.integer(1, 99), supply.draw.integer(1, 2 ** 31 - 1)]);

const seed = titled('seed', number);
const filling = {
  on,
  writes: true,
  rounding: 'always',
  large: modest,
} as const;

const fills = [
  defineCall({
    ...filling,
    name: 'uniform_',
    params: [titled('low', number), titled('high', number), seed],
    generate(supply) {
      const { draw } = supply;
      const low = draw.pick([0, 0, -1, 2.5, -100]);
      return [low, low + draw.pick(supply.invalid() ? [0, -1] : [1, 2, 0.25, 1000]), someSeed(supply)];
    },
    invoke: (target, args) => void target.uniform_(...args),
    reference: (target, args) => target.write(uniformLike(target, ...args)),
  }),
  defineCall({
    ...filling,
    name: 'normal_',
    params: [titled('mean', number), titled('std', number), seed],
    generate: (supply) => [
      supply.draw.pick([0, 0, -1, 2.5]),
      supply.invalid() ? -1 : supply.draw.pick([1, 1, 0.25, 3, 0]),
      someSeed(supply),
    ],
    invoke: (target, args) => void target.normal_(...args),
    reference: (target, args) => target.write(normalLike(target, ...args)),
  }),
];

export const uniTensorMathsCalls: readonly CallRecord[] = [
  ...sums,
  ...scalings,
  ...fills,
  defineCall({
    on,
    name: 'Pow',
    params: [titled('exponent', number)],
    makes,
    rounding: 'always',
    large: { never: true },
    generate: ({ draw }) => [draw.pick([2, 3, 0.5, -1, 0])],
    invoke: (target, [exponent]) => target.Pow(exponent),
    reference: (target, [exponent]) => target.map((tensor) => power(tensor, exponent)),
  }),
  defineCall({
    on,
    name: 'Inv',
    params: [titled('clip', number)],
    makes,
    rounding: 'complex',
    large: modest,
    generate: someClip,
    invoke: (target, [clip]) => (clip === -1 ? target.Inv() : target.Inv(clip)),
    reference: (target, [clip]) => inverted(target, clip),
    code: ([clip], _, target) => `${target}.Inv(${clip === -1 ? '' : clip})`,
  }),
  defineCall({
    on,
    name: 'Conj',
    ...noArguments,
    makes,
    invoke: (target) => target.Conj(),
    reference: conjugated,
  }),
  defineCall({
    on,
    name: 'Dagger',
    ...noArguments,
    makes,
    large: modest,
    invoke: (target) => target.Dagger(),
    reference: dagger,
  }),
  defineCall({
    on,
    name: 'to_dense',
    ...noArguments,
    makes,
    large: modest,
    invoke: (target) => target.to_dense(),
    reference: madeDense,
  }),
  defineCall({
    on,
    name: 'Norm',
    ...noArguments,
    makes: 'Tensor',
    rounding: 'always',
    large: { values: 'squared' },
    invoke: (target) => target.Norm(),
    reference: normOf,
  }),
  defineCall({
    on,
    name: 'normalize',
    ...noArguments,
    makes,
    rounding: 'always',
    large: { ...modest, values: 'squared' },
    invoke: (target) => target.normalize(),
    reference: normalized,
  }),
  defineCall({
    on,
    name: 'normalize_',
    ...noArguments,
    writes: true,
    rounding: 'always',
    large: { never: true },
    invoke: (target) => void target.normalize_(),
    reference(target) {
      requireInexact(target.dtype);
      target.write(normalized(target));
    },
  }),
  defineCall({
    on,
    name: 'Trace',
    params: [label, label],
    makes,
    rounding: 'always',
    large: { values: 'summed' },
    generate: traceLabels,
    invoke: (target, args) => target.Trace(...args),
    reference: (target, args) => traced(target, ...args),
  }),
  defineCall({
    on,
    name: 'contract',
    params: [ref('UniTensor')],
    makes,
    forms: ['variable'],
    rounding: 'always',
    large: { values: 'multiplied' },
    generate: (supply, target) => [factor(supply, target)],
    invoke: (target, [other]) => target.contract(other),
    reference: (target, [other]) => contracted(target, other.requireIntact()),
  }),
].map(onUniTensor);
