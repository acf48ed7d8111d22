import type { DtypeName } from '../program/dtypes.js';
import type { Ref } from '../program/types.js';
import {
  type BondSpec,
  canBeDiagonal,
  conservingSectors,
  dimOf,
  isSymmetric,
  modulusOf,
  sameBond,
  sectorLists,
  turned,
} from '../reference/bonds.js';
import { type BondKey, blocksFor, type ModelUniTensor } from '../reference/unitensor.js';
import { countOf, upTo } from '../reference/variables.js';
import { live, nameOf, newTensor, wantsOwnView } from './operands.js';
import type { Dice, Layout, Supply } from './supply.js';

const symmetries = [['U1'], ['U1'], ['Z2'], ['Z3'], ['U1', 'Z2'], ['Z2', 'U1'], ['Z3', 'U1'], ['Z3', 'Z2']];

/** A small bond that can stand beside `model`. */
export function bondLike(draw: Dice, model: BondSpec): BondSpec {
  const type = model.type === 'REG' ? 'REG' : draw.pick(['IN', 'OUT'] as const);
  if (!isSymmetric(model)) return { type, dim: draw.pick([1, 2, 2, 3]) };
  const { syms } = model;
  const degs = draw.pick([[1], [2], [1, 1], [1, 1], [1, 2], [2, 1], [1, 1, 1]]);
  const charge = (modulus: number): number =>
    modulus === 0 ? draw.integer(-1, 1) : draw.integer(0, modulus - 1);
  return { type, qnums: degs.map(() => syms.map(modulusOf).map(charge)), degs, syms };
}

/** One of this dimension, in as many sectors. Charge 0 is among them, so that some block is allowed. */
function bondOfSize(draw: Dice, model: BondSpec, dim: number, sectors: number): BondSpec {
  const small = bondLike(draw, model);
  if (!isSymmetric(small)) return { ...small, dim };
  const minor = upTo(Math.min(dim, sectors) - 1).map(() => draw.integer(1, Math.floor(dim / 8)));
  const degs = [minor.reduce((left, size) => left - size, dim), ...minor];
  const qnums = degs.map((_, sector) => small.syms.map((name) => sector % (modulusOf(name) || 3)));
  return { ...small, degs, qnums };
}

/** The first two can be traced. Few have several sectors, or there would be hundreds of blocks. */
function largeBonds(supply: Supply, model: BondSpec): BondSpec[] {
  const { draw } = supply;
  const shape = supply.shape();
  const rest = shape.slice(2);
  const first = bondOfSize(draw, model, Math.ceil(Math.sqrt(countOf(shape) / countOf(rest))), 3);
  const others = rest.map((dim, axis) => bondOfSize(draw, model, dim, axis === 0 ? 2 : 1));
  return draw.shuffled([first, turned(first), ...others]);
}

/** Often with two bonds that can be traced. Symmetry allows at least one block. */
export function someBonds(supply: Supply): BondSpec[] {
  const { draw } = supply;
  const model: BondSpec = draw.chance(0.6)
    ? { type: 'IN', qnums: [], degs: [], syms: draw.pick(symmetries) }
    : { type: draw.chance(0.8) ? 'REG' : 'IN', dim: 1 };
  if (supply.scale === 'large') return largeBonds(supply, model);
  const first = bondLike(draw, model);
  const others = upTo(draw.pick([0, 1, 1, 1, 2])).map(() => bondLike(draw, model));
  const bonds = draw.shuffled([first, ...(draw.chance(0.75) ? [turned(first)] : []), ...others]);
  return countOf(bonds.map(dimOf)) <= 36 && conservingSectors(bonds).length > 0 ? bonds : someBonds(supply);
}

/** Now and then longer than any fixed buffer, and alike up to their last character. */
export function freshLabels(draw: Dice, count: number, taken: readonly string[] = []): string[] {
  const stem = 'x'.repeat(draw.chance(0.04) ? draw.pick([70, 300, 1100, 5000]) : 1);
  const candidates = upTo(count + taken.length).map((index) => `${stem}${index}`);
  return candidates.filter((label) => !taken.includes(label)).slice(0, count);
}

/** What is left out is drawn. */
interface Form {
  readonly diagonal?: boolean;
  readonly rowrank?: number;
}

/** Few steps and variables: two blocks are filled, and a few others get one element. */
function filled(
  supply: Supply,
  bonds: readonly BondSpec[],
  labels: readonly string[],
  dtype: DtypeName,
  form: Form,
): Ref {
  const { draw } = supply;
  const tensor = (shape: readonly number[]): Ref => newTensor(supply, dtype, shape);
  // A large one is not diagonal unless asked to be, or it would have few elements.
  const { diagonal = supply.scale !== 'large' && canBeDiagonal(bonds) && draw.chance(0.5) } = form;
  const rowrank = diagonal ? 1 : (form.rowrank ?? draw.integer(0, bonds.length));
  const listed = [...blocksFor(bonds, diagonal).entries()];
  if (bonds[0]?.type === 'REG') {
    const [[, { shape }]] = listed;
    return supply.make(`UniTensor.from_${diagonal ? 'diagonal' : 'tensor'}`, [
      tensor(shape),
      labels,
      rowrank,
    ]);
  }
  const made = supply.make(diagonal ? 'UniTensor.diagonal' : 'UniTensor', [bonds, labels, rowrank, dtype]);
  // The first of large blocks is the largest.
  const blocks = supply.scale === 'large' ? listed : draw.shuffled(listed);
  for (const [turn, [index, { qindices, shape }]] of blocks.slice(0, 4).entries()) {
    if (turn < 2 && countOf(shape) > 1) {
      supply.change(made.ref, 'put_block', [tensor(shape), index]);
    } else {
      const locator = bonds.map((bond, axis) => draw.pick(sectorLists(bond)[qindices[axis]]).outer);
      supply.change(made.ref, 'set_at', [diagonal ? [locator[0], locator[0]] : locator, draw.number(dtype)]);
    }
  }
  return made;
}

export function newUniTensor(
  supply: Supply,
  dtype: DtypeName,
  layout: Layout,
  bonds: readonly BondSpec[] = someBonds(supply),
  labels: readonly string[] = freshLabels(supply.draw, bonds.length),
  form: Form = {},
): Ref {
  const permuted = layout.startsWith('permuted');
  const order = permuted ? supply.draw.permutation(bonds.length) : upTo(bonds.length);
  const made = filled(
    supply,
    order.map((axis) => bonds[axis]),
    order.map((axis) => labels[axis]),
    dtype,
    form,
  );
  if (layout.endsWith('shared')) return supply.make('permute', [labels, -1], made.ref);
  if (permuted) supply.change(made.ref, 'permute_', [labels, -1]);
  return made;
}

/** A live UniTensor when a wrong operand is wanted, since it seldom fits. */
function partner(
  supply: Supply,
  target: ModelUniTensor,
  bonds: readonly BondSpec[],
  labels?: readonly string[],
  form?: Form,
): Ref {
  const { draw } = supply;
  if (supply.invalid()) return { ref: draw.pick(live(supply, ({ kind }) => kind === 'UniTensor')) };
  return newUniTensor(
    supply,
    supply.otherDtype(target),
    draw.pick(['contiguous', 'permuted']),
    bonds,
    labels,
    form,
  );
}

/** Mostly the target's, since the newest Cytnx adds no others. */
const formBeside = ({ draw }: Supply, { diagonal, rowrank }: ModelUniTensor): Form =>
  draw.chance(diagonal ? 0.6 : 0.75) ? { diagonal, rowrank } : {};

export function addend(supply: Supply, target: ModelUniTensor): Ref {
  return partner(supply, target, target.bonds, undefined, formBeside(supply, target));
}

/** With the target's bonds under their labels, in any order. */
export function addendByLabel(supply: Supply, target: ModelUniTensor): Ref {
  const axes = supply.draw.permutation(target.bonds.length);
  const labels = axes.map((axis) => target.labels[axis]);
  // With other labels on them, the bonds may still fit by position.
  const names = supply.invalid() ? freshLabels(supply.draw, labels.length, labels.slice(0, 1)) : labels;
  return partner(
    supply,
    target,
    axes.map((axis) => target.bonds[axis]),
    names,
    formBeside(supply, target),
  );
}

/** On one of the target's bonds, or on two that could be traced. */
function diagonalFactor(supply: Supply, target: ModelUniTensor): Ref {
  const { draw } = supply;
  const { bonds, labels } = target;
  const axes = draw.permutation(bonds.length);
  // The reference writes the diagonal out.
  const [axis] = supply.scale === 'large' ? axes.sort((a, b) => dimOf(bonds[a]) - dimOf(bonds[b])) : axes;
  const twin = axes.find((other) => other !== axis && canBeDiagonal([bonds[axis], bonds[other]]));
  const [fresh] = freshLabels(draw, 1, labels);
  const own = [turned(bonds[axis]), bonds[axis]];
  const names = [labels[axis], twin !== undefined && draw.chance(0.4) ? labels[twin] : fresh];
  const order = draw.permutation(2);
  return partner(
    supply,
    target,
    order.map((i) => own[i]),
    order.map((i) => names[i]),
    { diagonal: true },
  );
}

/** The target under other labels, so that one of its bonds meets a bond of its own. */
function ownView(supply: Supply, target: ModelUniTensor): Ref | undefined {
  const { draw } = supply;
  const { bonds, labels } = target;
  const pairs = bonds.flatMap((bond, i) =>
    bonds.flatMap((other, j) => (sameBond(turned(bond), other) ? [[i, j]] : [])),
  );
  if (pairs.length === 0) return undefined;
  const [mine, its] = draw.pick(pairs);
  const name = nameOf(supply, target);
  if (bonds.every(({ type }) => type === 'REG') && draw.chance(0.25)) return { ref: name };
  return supply.make('relabel', [freshLabels(draw, labels.length, labels).with(its, labels[mine])], name);
}

/** Like the first of the shared bonds, unless that would make a factor far larger than its large target. */
function freeBond(draw: Dice, bonds: readonly BondSpec[], shared: readonly number[]): BondSpec {
  const room = 2 * countOf(bonds.filter((_, axis) => !shared.includes(axis)).map(dimOf));
  const first = bonds[shared[0]];
  return dimOf(first) <= room ? first : bondOfSize(draw, first, room, 1);
}

/** Shares up to two labels with the target, and may share its memory. */
export function factor(supply: Supply, target: ModelUniTensor): Ref {
  const { draw } = supply;
  const { bonds, labels } = target;
  const view = wantsOwnView(supply, target) ? ownView(supply, target) : undefined;
  if (view !== undefined) return view;
  if (bonds.length > 0 && target.values.length < 5000 && draw.chance(0.2))
    return diagonalFactor(supply, target);
  const axes = draw.permutation(bonds.length).slice(0, draw.pick([0, 1, 1, 1, 2, 2]));
  // A large outer product would be far larger.
  if (supply.scale === 'large' && axes.length === 0) axes.push(0);
  const shared = axes.map((axis) => turned(bonds[axis]));
  const model = bonds[0] ?? { type: 'REG', dim: 1 };
  const drawn =
    supply.scale === 'large'
      ? [freeBond(draw, bonds, axes)]
      : upTo(draw.integer(0, 1)).map(() => bondLike(draw, model));
  // With its shared bonds once more the other way round, a tensor always has blocks.
  const own = conservingSectors([...shared, ...drawn]).length > 0 ? drawn : shared.map(turned);
  const names = [...axes.map((axis) => labels[axis]), ...freshLabels(draw, own.length, labels)];
  const legs = draw.shuffled([...shared, ...own].map((bond, index) => ({ bond, label: names[index] })));
  return partner(
    supply,
    target,
    legs.map(({ bond }) => bond),
    legs.map(({ label }) => label),
  );
}

export function traceLabels(supply: Supply, { bonds, labels }: ModelUniTensor): [string, string] {
  const pairs = labels.flatMap((first, i) =>
    labels.flatMap((second, j): [string, string][] =>
      i !== j && sameBond(turned(bonds[i]), bonds[j]) ? [[first, second]] : [],
    ),
  );
  const any = (): string => supply.draw.pick([...labels, 'unknown']);
  return pairs.length === 0 || supply.invalid() ? [any(), any()] : supply.draw.pick(pairs);
}

/** These labels, or a list with one too few, one unknown or one twice. */
export function mostlyLabels(supply: Supply, labels: readonly string[]): readonly string[] {
  if (!supply.invalid()) return labels;
  const rest = labels.slice(1);
  return supply.draw.pick([rest, ['unknown', ...rest], [rest[0] ?? 'unknown', ...rest]]);
}

/** These bonds, all by label or all by place. Now and then one is unknown, or is named twice. */
export function someKeys(supply: Supply, { labels }: ModelUniTensor, axes: readonly number[]): BondKey[] {
  const { draw } = supply;
  const unknown = labels.length;
  const chosen = supply.invalid() ? [...axes.slice(0, -1), draw.pick([unknown, ...axes.slice(0, -1)])] : axes;
  return draw.chance(0.5) ? [...chosen] : chosen.map((axis) => labels[axis] ?? 'unknown');
}

/** As often an element that exists as any element. */
export function someLocator(supply: Supply, { bonds, blocks, diagonal }: ModelUniTensor): number[] {
  const { draw } = supply;
  if (supply.invalid()) return draw.pick([bonds.map(dimOf), [0, ...bonds.map(() => 0)]]);
  if (diagonal && draw.chance(0.7)) {
    const index = draw.integer(0, dimOf(bonds[0]) - 1);
    return draw.pick([[index], [index, index]]);
  }
  const sectors = draw.chance(0.6) ? draw.pick(blocks).qindices : undefined;
  return bonds.map((bond, axis) =>
    sectors ? draw.pick(sectorLists(bond)[sectors[axis]]).outer : draw.integer(0, dimOf(bond) - 1),
  );
}
