import type { DtypeName } from '../program/dtypes.js';
import type { Ref } from '../program/types.js';
import {
  type BondSpec,
  blockShape,
  conservingSectors,
  dimOf,
  isSymmetric,
  modulusOf,
  sameBond,
  sectorLists,
  turned,
} from '../reference/bonds.js';
import type { ModelUniTensor } from '../reference/unitensor.js';
import { countOf, upTo } from '../reference/variables.js';
import type { Builder } from './builder.js';
import type { Draw } from './draw.js';
import type { Layout } from './wishes.js';

const symmetries = [['U1'], ['U1'], ['Z2'], ['Z3'], ['U1', 'Z2']];

/** A small bond that can stand beside `model`. */
function bondLike(draw: Draw, model: BondSpec): BondSpec {
  const type = model.type === 'REG' ? 'REG' : draw.pick(['IN', 'OUT'] as const);
  if (!isSymmetric(model)) return { type, dim: draw.pick([1, 2, 2, 3]) };
  const { syms } = model;
  const degs = draw.pick([[1], [2], [1, 1], [1, 1], [1, 2], [2, 1], [1, 1, 1]]);
  const charge = (modulus: number): number =>
    modulus === 0 ? draw.integer(-1, 1) : draw.integer(0, modulus - 1);
  return { type, qnums: degs.map(() => syms.map(modulusOf).map(charge)), degs, syms };
}

/** Often with two bonds that can be traced. Symmetry allows at least one block. */
export function someBonds(draw: Draw): BondSpec[] {
  const model: BondSpec = draw.chance(0.6)
    ? { type: 'IN', qnums: [], degs: [], syms: draw.pick(symmetries) }
    : { type: draw.chance(0.8) ? 'REG' : 'IN', dim: 1 };
  const first = bondLike(draw, model);
  const others = upTo(draw.pick([0, 1, 1, 1, 2])).map(() => bondLike(draw, model));
  const bonds = draw.shuffled([first, ...(draw.chance(0.75) ? [turned(first)] : []), ...others]);
  return countOf(bonds.map(dimOf)) <= 36 && conservingSectors(bonds).length > 0 ? bonds : someBonds(draw);
}

export function freshLabels(count: number, taken: readonly string[] = []): string[] {
  const candidates = upTo(count + taken.length).map((index) => `x${index}`);
  return candidates.filter((label) => !taken.includes(label)).slice(0, count);
}

/** Few steps and variables: two blocks are filled, and a few others get one element. */
function filled(
  builder: Builder,
  bonds: readonly BondSpec[],
  labels: readonly string[],
  dtype: DtypeName,
): Ref {
  const { draw } = builder;
  const tensor = (shape: readonly number[]): Ref =>
    builder.make('Tensor.from_values', [dtype, shape, draw.values(dtype, countOf(shape))]);
  const rowrank = draw.integer(0, bonds.length);
  if (bonds[0]?.type === 'REG')
    return builder.make('UniTensor.from_tensor', [tensor(bonds.map(dimOf)), labels, rowrank]);
  const made = builder.make('UniTensor', [bonds, labels, rowrank, dtype]);
  const blocks = draw.shuffled([...conservingSectors(bonds).entries()]);
  for (const [turn, [index, sectors]] of blocks.slice(0, 4).entries()) {
    const shape = blockShape(bonds, sectors);
    if (turn < 2 && countOf(shape) > 1) {
      builder.add('put_block', [tensor(shape), index], made.ref, false);
    } else {
      const locator = bonds.map((bond, axis) => draw.pick(sectorLists(bond)[sectors[axis]]).outer);
      builder.add('set_at', [locator, draw.number(dtype)], made.ref, false);
    }
  }
  return made;
}

export function newUniTensor(
  builder: Builder,
  dtype: DtypeName,
  layout: Layout,
  bonds: readonly BondSpec[] = someBonds(builder.draw),
  labels: readonly string[] = freshLabels(bonds.length),
): Ref {
  const permuted = layout.startsWith('permuted');
  const order = permuted ? builder.draw.permutation(bonds.length) : upTo(bonds.length);
  const made = filled(
    builder,
    order.map((axis) => bonds[axis]),
    order.map((axis) => labels[axis]),
    dtype,
  );
  if (layout.endsWith('shared')) return builder.make('permute', [labels, -1], made.ref);
  if (permuted) builder.add('permute_', [labels, -1], made.ref, false);
  return made;
}

/** A live UniTensor when a wrong operand is wanted, since it seldom fits. */
function partner(
  builder: Builder,
  target: ModelUniTensor,
  bonds: readonly BondSpec[],
  labels?: readonly string[],
): Ref {
  const { draw } = builder;
  if (builder.invalid()) return { ref: draw.pick(builder.live(({ kind }) => kind === 'UniTensor')) };
  return newUniTensor(
    builder,
    builder.otherDtype(target),
    draw.pick(['contiguous', 'permuted']),
    bonds,
    labels,
  );
}

export function addend(builder: Builder, target: ModelUniTensor): Ref {
  return partner(builder, target, target.bonds);
}

/** Shares up to two labels with the target. */
export function factor(builder: Builder, target: ModelUniTensor): Ref {
  const { draw } = builder;
  const { bonds, labels } = target;
  const axes = draw.permutation(bonds.length).slice(0, draw.pick([0, 1, 1, 1, 2, 2]));
  const shared = axes.map((axis) => turned(bonds[axis]));
  const model = bonds[0] ?? { type: 'REG', dim: 1 };
  const drawn = upTo(draw.integer(0, 1)).map(() => bondLike(draw, model));
  // With its shared bonds once more the other way round, a tensor always has blocks.
  const own = conservingSectors([...shared, ...drawn]).length > 0 ? drawn : shared.map(turned);
  const names = [...axes.map((axis) => labels[axis]), ...freshLabels(own.length, labels)];
  const legs = draw.shuffled([...shared, ...own].map((bond, index) => ({ bond, label: names[index] })));
  return partner(
    builder,
    target,
    legs.map(({ bond }) => bond),
    legs.map(({ label }) => label),
  );
}

export function traceLabels(builder: Builder, { bonds, labels }: ModelUniTensor): [string, string] {
  const pairs = labels.flatMap((first, i) =>
    labels.flatMap((second, j): [string, string][] =>
      i !== j && sameBond(turned(bonds[i]), bonds[j]) ? [[first, second]] : [],
    ),
  );
  const any = (): string => builder.draw.pick([...labels, 'unknown']);
  return pairs.length === 0 || builder.invalid() ? [any(), any()] : builder.draw.pick(pairs);
}

/** These labels, or a list with one too few, one unknown or one twice. */
export function mostlyLabels(builder: Builder, labels: readonly string[]): readonly string[] {
  if (!builder.invalid()) return labels;
  const rest = labels.slice(1);
  return builder.draw.pick([rest, ['unknown', ...rest], [rest[0] ?? 'unknown', ...rest]]);
}

/** As often an element that exists as any element. */
export function someLocator(builder: Builder, { bonds, blocks }: ModelUniTensor): number[] {
  const { draw } = builder;
  if (builder.invalid()) return draw.pick([bonds.map(dimOf), [0, ...bonds.map(() => 0)]]);
  const sectors = draw.chance(0.6) ? draw.pick(blocks).qindices : undefined;
  return bonds.map((bond, axis) =>
    sectors ? draw.pick(sectorLists(bond)[sectors[axis]]).outer : draw.integer(0, dimOf(bond) - 1),
  );
}
