import { z } from 'zod';
import { Bond, type BondKey, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import {
  type BondSpec,
  dimOf,
  isSymmetric,
  productOf,
  requireAlike,
  requireOneDirection,
  turned,
} from '../reference/bonds.js';
import { refuseIf } from '../reference/outcomes.js';
import { ModelUniTensor } from '../reference/unitensor.js';
import { upTo } from '../reference/variables.js';
import { live, newTensor } from './operands.js';
import { dtype, flag, number, type Param, plain, ref, titled } from './params.js';
import { type CallRecord, defineCall } from './record.js';
import type { Supply } from './supply.js';
import { bondLike, freshLabels, mostlyLabels, someBonds } from './unitensor-arguments.js';

/** A long run of one letter is written as a repetition. */
function labelCode(text: string): string {
  const [, run, letter, rest] = /^(([a-z])\2{31,})(.*)$/s.exec(text) ?? [];
  return run ? `'${letter}'.repeat(${run.length}) + ${JSON.stringify(rest)}` : JSON.stringify(text);
}

export const label: Param<string, string, string> = { ...plain('label', z.string()), code: labelCode };
export const labels = {
  ...plain<readonly string[]>('labels', z.array(z.string())),
  code: (texts: readonly string[]): string => `[${texts.map(labelCode).join(', ')}]`,
};

/** A label, or a place among the bonds. */
export const bondKey: Param<BondKey, BondKey, BondKey> = {
  ...plain('key', z.union([z.string(), z.number()], 'expected a label or the place of a bond')),
  code: (key) => (typeof key === 'string' ? labelCode(key) : String(key)),
};
export const bondKeys = {
  ...plain<readonly BondKey[]>('keys', z.array(bondKey.schema)),
  code: (keys: readonly BondKey[]): string => `[${keys.map(bondKey.code).join(', ')}]`,
};

const type = z.enum(['IN', 'OUT', 'REG']);
const bondSchema = z.union(
  [
    z.object({
      type,
      qnums: z.array(z.array(z.number())),
      degs: z.array(z.number()),
      syms: z.array(z.string().regex(/^(U1|Z\d+)$/)).min(1),
    }),
    z.strictObject({ type: type.default('REG'), dim: z.number() }),
  ],
  'expected a bond: {"type","dim"}, or {"type","qnums","degs","syms"} with syms such as "U1" and "Z3"',
);

function bondCode(bond: BondSpec): string {
  if (!isSymmetric(bond)) return `new Bond(${bond.dim}, '${bond.type}')`;
  const syms = bond.syms.map((name) => `Symmetry.from_name('${name}')`);
  const [qnums, degs] = [bond.qnums, bond.degs].map((list) => JSON.stringify(list));
  return `new Bond({ qnums: ${qnums}, degs: ${degs}, syms: [${syms.join(', ')}] }, '${bond.type}')`;
}

const bondOf = (spec: BondSpec): Bond =>
  new Bond(isSymmetric(spec) ? { ...spec, syms: spec.syms.map(Symmetry.from_name) } : spec.dim, spec.type);

const bond: Param<BondSpec, Bond, BondSpec> = {
  title: 'bond',
  schema: bondSchema,
  api: bondOf,
  model: (spec) => spec,
  code: bondCode,
};

const bonds: Param<readonly BondSpec[], readonly Bond[], readonly BondSpec[]> = {
  title: 'bonds',
  schema: z.array(bondSchema),
  api: (specs) => specs.map(bondOf),
  model: (specs) => specs,
  code: (specs) => `[${specs.map(bondCode).join(', ')}]`,
};

function labelsAndRowrank(supply: Supply, rank: number): [readonly string[], number] {
  return [
    mostlyLabels(supply, freshLabels(supply.draw, rank)),
    supply.invalid() ? rank + 1 : supply.draw.integer(0, rank),
  ];
}

const labelsAndRowrankOfDiagonal = (supply: Supply): [readonly string[], number] => [
  mostlyLabels(supply, freshLabels(supply.draw, 2)),
  supply.invalid() ? supply.draw.pick([0, 2]) : 1,
];

/** No variable holds a bond, so one is a result as text: a snapshot's bond as JSON, with no spaces. */
const bondText = (spec: BondSpec): string =>
  JSON.stringify({ ...spec, dim: dimOf(spec) }, ['type', 'dim', 'qnums', 'degs', 'syms']);

const specOf = ({ type, dim, qnums, degs, syms }: Bond): BondSpec =>
  syms.length === 0 ? { type, dim } : { type, qnums, degs, syms: syms.map(({ name }) => name) };

export const uniTensorMakerCalls: readonly CallRecord[] = [
  defineCall({
    name: 'UniTensor',
    params: [bonds, labels, titled('rowrank', number), dtype],
    large: { slow: true },
    makes: 'UniTensor',
    generate(supply) {
      const stranger = supply.invalid() ? someBonds(supply).slice(0, 1) : [];
      const specs = [...someBonds(supply), ...stranger];
      return [specs, ...labelsAndRowrank(supply, specs.length), supply.dtype()];
    },
    invoke: ({ design, device }, args) => uniTensorsOver(design).zeros(...args, device),
    reference: (_, [bonds, labels, rowrank, name]) => ModelUniTensor.zeros({ bonds, labels, rowrank }, name),
    code: (_, parts) => `UniTensor.zeros(${parts.join(', ')})`,
  }),
  defineCall({
    name: 'UniTensor.from_tensor',
    params: [ref('Tensor'), labels, titled('rowrank', number)],
    large: { slow: true },
    makes: 'UniTensor',
    generate(supply) {
      const { draw, variables } = supply;
      const [name] = draw.shuffled(live(supply, ({ kind }) => kind === 'Tensor'));
      const known = variables.get(name);
      if (known?.kind === 'Tensor') return [{ ref: name }, ...labelsAndRowrank(supply, known.shape.length)];
      const [shape, chosen] = [supply.shape(), supply.dtype()];
      const tensor = newTensor(supply, chosen, shape);
      return [tensor, ...labelsAndRowrank(supply, shape.length)];
    },
    invoke: ({ design }, args) => uniTensorsOver(design).from_tensor(...args),
    reference(_, [tensor, names, rowrank]) {
      const specs = tensor.shape.map((dim): BondSpec => ({ type: 'REG', dim }));
      return new ModelUniTensor(specs, names, rowrank, [{ qindices: specs.map(() => 0), tensor }]);
    },
  }),
  defineCall({
    name: 'UniTensor.diagonal',
    params: [bonds, labels, titled('rowrank', number), dtype],
    large: { never: true },
    makes: 'UniTensor',
    generate(supply) {
      const { draw } = supply;
      const [first] = someBonds(supply);
      const misfits = [[first], [first, bondLike(draw, first)], [first, turned(first), first]];
      const specs = supply.invalid() ? draw.pick(misfits) : [first, turned(first)];
      return [specs, ...labelsAndRowrankOfDiagonal(supply), supply.dtype()];
    },
    invoke: ({ design, device }, args) => uniTensorsOver(design).zeros(...args, device, true),
    reference: (_, [bonds, labels, rowrank, name]) =>
      ModelUniTensor.zeros({ bonds, labels, rowrank }, name, true),
    code: (_, parts) => `UniTensor.zeros(${parts.join(', ')}, Device.cpu, true)`,
  }),
  defineCall({
    name: 'UniTensor.from_diagonal',
    params: [ref('Tensor'), labels, titled('rowrank', number)],
    large: { never: true },
    makes: 'UniTensor',
    generate: (supply) => [
      newTensor(supply, supply.dtype(), supply.shape(supply.invalid() ? 2 : 1)),
      ...labelsAndRowrankOfDiagonal(supply),
    ],
    invoke: ({ design }, args) => uniTensorsOver(design).from_tensor(...args, true),
    reference(_, [tensor, names, rowrank]) {
      refuseIf(tensor.shape.length !== 1, 'a diagonal is a vector');
      const spec: BondSpec = { type: 'REG', dim: tensor.shape[0] };
      return new ModelUniTensor([spec, spec], names, rowrank, [{ qindices: [0, 0], tensor }], true);
    },
    code: (_, parts) => `UniTensor.from_tensor(${parts.join(', ')}, true)`,
  }),
  defineCall({
    name: 'Bond.combineBond',
    params: [bond, bonds, titled('is_grp', flag)],
    large: { never: true },
    generate(supply) {
      const { draw } = supply;
      const [first] = someBonds(supply);
      const others = upTo(draw.pick([1, 1, 2])).map(
        (): BondSpec => ({ ...bondLike(draw, first), type: first.type }),
      );
      const misfits = supply.invalid() ? [draw.pick([turned(first), someBonds(supply)[0]])] : [];
      return [first, [...others, ...misfits], draw.chance(0.6)];
    },
    invoke: (_, [first, others, isGrouped]) =>
      bondText(specOf(first.combineBond(others.length === 1 ? others[0] : others, isGrouped))),
    reference(_, [first, others, isGrouped]) {
      const all = [first, ...others];
      requireAlike(all);
      requireOneDirection(all);
      return bondText(productOf(all, isGrouped && others.length > 0).bond);
    },
    code: ([, others], [first, list, isGrouped]) =>
      `${first}.combineBond(${others.length === 1 ? bondCode(others[0]) : list}, ${isGrouped})`,
  }),
];
