import { z } from 'zod';
import { Bond, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import {
  type BondSpec,
  blockShape,
  conservingSectors,
  isSymmetric,
  requireAlike,
} from '../reference/bonds.js';
import { ModelUniTensor, zeroBlock } from '../reference/unitensor.js';
import { live, newTensor } from './operands.js';
import { dtype, number, type Param, plain, ref } from './params.js';
import { type CallRecord, defineCall } from './record.js';
import type { Supply } from './supply.js';
import { freshLabels, mostlyLabels, someBonds } from './unitensor-arguments.js';

/** A long run of one letter is written as a repetition. */
function labelCode(text: string): string {
  const [, run, letter, rest] = /^(([a-z])\2{31,})(.*)$/s.exec(text) ?? [];
  return run ? `'${letter}'.repeat(${run.length}) + ${JSON.stringify(rest)}` : JSON.stringify(text);
}

export const label: Param<string, string, string> = { ...plain(z.string()), code: labelCode };
export const labels = {
  ...plain<readonly string[]>(z.array(z.string())),
  code: (texts: readonly string[]): string => `[${texts.map(labelCode).join(', ')}]`,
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

const bonds: Param<readonly BondSpec[], readonly Bond[], readonly BondSpec[]> = {
  schema: z.array(bondSchema),
  api: (specs) =>
    specs.map(
      (spec) =>
        new Bond(
          isSymmetric(spec) ? { ...spec, syms: spec.syms.map(Symmetry.from_name) } : spec.dim,
          spec.type,
        ),
    ),
  model: (specs) => specs,
  code: (specs) => `[${specs.map(bondCode).join(', ')}]`,
};

function labelsAndRowrank(supply: Supply, rank: number): [readonly string[], number] {
  return [
    mostlyLabels(supply, freshLabels(supply.draw, rank)),
    supply.invalid() ? rank + 1 : supply.draw.integer(0, rank),
  ];
}

export const uniTensorMakerCalls: readonly CallRecord[] = [
  defineCall({
    name: 'UniTensor',
    params: [bonds, labels, number, dtype],
    large: { slow: true },
    makes: 'UniTensor',
    generate(supply) {
      const stranger = supply.invalid() ? someBonds(supply).slice(0, 1) : [];
      const specs = [...someBonds(supply), ...stranger];
      return [specs, ...labelsAndRowrank(supply, specs.length), supply.dtype()];
    },
    invoke: ({ design, device }, args) => uniTensorsOver(design).zeros(...args, device),
    reference(_, [specs, names, rowrank, name]) {
      requireAlike(specs);
      const blocks = conservingSectors(specs).map((qindices) => ({
        qindices,
        tensor: zeroBlock(name, blockShape(specs, qindices)),
      }));
      return new ModelUniTensor(specs, names, rowrank, blocks);
    },
    code: (_, parts) => `UniTensor.zeros(${parts.join(', ')})`,
  }),
  defineCall({
    name: 'UniTensor.from_tensor',
    params: [ref('Tensor'), labels, number],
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
];
