// The calls that change a UniTensor's bonds, their labels or its rowrank.
import type { Tensor } from '../../api/index.js';
import type { UniTensor } from '../../unitensor/index.js';
import { type BondSpec, conservingSectors, degsOf, dimOf } from '../reference/bonds.js';
import type { BondKey, ModelUniTensor } from '../reference/unitensor.js';
import { combined, relabelled, truncated, withShape } from '../reference/unitensor-bonds.js';
import { countOf, upTo } from '../reference/variables.js';
import { flag, number, numbers, type Param, titled } from './params.js';
import { type Apis, type CallRecord, type CallSpec, defineCall, type Models } from './record.js';
import type { Supply } from './supply.js';
import { modest, onUniTensor } from './unitensor.js';
import {
  bondLike,
  freshLabels,
  mostlyLabels,
  newUniTensor,
  someBonds,
  someKeys,
} from './unitensor-arguments.js';
import { bondKey, bondKeys, labels } from './unitensor-makers.js';

const on = 'UniTensor';
const onLegsAlone = { never: true } as const;

type Suffix = '' | '_';

interface PairSpec<P extends readonly Param[]>
  extends Pick<CallSpec<typeof on, P, undefined>, 'name' | 'params' | 'generate' | 'large' | 'newTarget'> {
  invoke(target: UniTensor<Tensor>, args: Apis<P>, suffix: Suffix): UniTensor<Tensor>;
  /** What the target becomes in place. */
  changed(target: ModelUniTensor, args: Models<P>): ModelUniTensor;
  /** How the other form parts that from the target. */
  readonly result: 'view' | 'copy';
  /** The method and its arguments, where those are not the call's. */
  spelled?(argumentCode: readonly string[]): [method: string, argumentCode: readonly string[]];
}

/** A call, and its form in place. */
function pair<const P extends readonly Param[]>({
  invoke,
  changed,
  result,
  spelled,
  ...spec
}: PairSpec<P>): CallRecord[] {
  const code = (suffix: Suffix) => (_: unknown, parts: readonly string[], target: string) => {
    const [method, passed] = spelled?.(parts) ?? [spec.name, parts];
    return `${target}.${method}${suffix}(${passed.join(', ')})`;
  };
  return [
    defineCall({
      ...spec,
      on,
      makes: on,
      invoke: (target, args) => invoke(target, args, ''),
      reference: (target, args) => changed(target, args)[result](),
      code: code(''),
    }),
    defineCall({
      ...spec,
      on,
      name: `${spec.name}_`,
      writes: true,
      // The other form meets the large operands, in the same code.
      large: onLegsAlone,
      invoke: (target, args) => void invoke(target, args, '_'),
      reference: (target, args) => target.replaceBy(changed(target, args)),
      code: code('_'),
    }),
  ];
}

/** Some bonds get fresh labels, or one another's. Only one may be named by its place. */
function someRelabelling(supply: Supply, target: ModelUniTensor): [BondKey[], readonly string[]] {
  const { draw } = supply;
  const axes = draw.permutation(target.labels.length).slice(0, draw.pick([1, 1, 2, 3]));
  const old = axes.map((axis) => target.labels[axis]);
  const keys = axes.length === 1 ? someKeys(supply, target, axes) : [...mostlyLabels(supply, old)];
  const free = [...old, ...freshLabels(draw, 2, target.labels)];
  const taken = target.labels.filter((label) => !old.includes(label));
  return [keys, (supply.invalid() ? [...taken, ...free] : draw.shuffled(free)).slice(0, axes.length)];
}

/** The target's lengths, shuffled, with some merged, some of 1 and one left to be worked out. */
function someShape(supply: Supply, { bonds }: ModelUniTensor): [number[], number] {
  const { draw } = supply;
  const lengths = draw.shuffled([...bonds.map(dimOf), 1]);
  const cut = draw.integer(0, lengths.length - 1);
  const fitting = [...lengths.slice(0, cut), countOf(lengths.slice(cut))];
  const axis = draw.integer(0, cut);
  const misfits = [fitting.with(axis, fitting[axis] + 1), fitting.with(axis, 0)];
  const shape = supply.invalid() ? draw.pick(misfits) : draw.chance(0.3) ? fitting.with(axis, -1) : fitting;
  return [shape, supply.invalid() ? shape.length + 1 : draw.integer(0, shape.length)];
}

function plainBonds(supply: Supply): BondSpec[] {
  const bonds = someBonds(supply);
  return supply.invalid() ? bonds : bonds.map((bond) => ({ type: 'REG', dim: dimOf(bond) }));
}

/** Three or four, so that several blocks often fall into one. */
function bondsToCombine(supply: Supply): BondSpec[] {
  const { draw } = supply;
  const bonds = someBonds(supply);
  if (supply.scale === 'large' || draw.chance(0.15)) return bonds;
  const more = [...bonds, ...upTo(Math.max(0, 3 - bonds.length)).map(() => bondLike(draw, bonds[0]))];
  const blocks = conservingSectors(more).length;
  return blocks >= ('syms' in bonds[0] ? 3 : 1) ? more : bondsToCombine(supply);
}

function someCombination(supply: Supply, target: ModelUniTensor): [BondKey[], boolean] {
  const { draw } = supply;
  const axes = draw.permutation(target.bonds.length).slice(0, draw.pick([2, 2, 2, 3]));
  const differ = new Set(axes.map((axis) => target.bonds[axis].type)).size > 1;
  const force = differ ? !supply.invalid() : draw.chance(0.2);
  return [someKeys(supply, target, axes), force];
}

function someTruncation(supply: Supply, target: ModelUniTensor): [BondKey, number] {
  const { draw } = supply;
  const { bonds, symmetric } = target;
  const rangeOf = (axis: number): number => (symmetric ? degsOf(bonds[axis]).length : dimOf(bonds[axis]));
  const axes = draw.permutation(bonds.length);
  const axis = axes.find((candidate) => rangeOf(candidate) > 1) ?? 0;
  const range = bonds.length === 0 ? 1 : rangeOf(axis);
  const [least, most] = symmetric ? [0, range - 1] : [1, range];
  const dim = supply.invalid() ? draw.pick([0, most + 1]) : draw.integer(least, most);
  return [someKeys(supply, target, [axis])[0], dim];
}

export const uniTensorBondCalls: readonly CallRecord[] = [
  ...pair({
    name: 'relabel',
    params: [labels],
    result: 'view',
    generate: (supply, target) => [
      mostlyLabels(supply, supply.draw.shuffled(freshLabels(supply.draw, target.labels.length + 1)).slice(1)),
    ],
    invoke: (target, [names], suffix) => target[`relabel${suffix}`](names),
    changed: (target, [names]) => target.with({ labels: names }),
  }),
  ...pair({
    name: 'relabel_some',
    params: [bondKeys, labels],
    result: 'view',
    large: onLegsAlone,
    generate: someRelabelling,
    invoke: (target, [keys, names], suffix) =>
      keys.length === 1 && names.length === 1
        ? target[`relabel${suffix}`](keys[0], names[0])
        : target[`relabel${suffix}`](keys, names),
    changed: (target, args) => target.with({ labels: relabelled(target, ...args) }),
    spelled: (parts) => [
      'relabel',
      parts.some((part) => part.includes(', ')) ? parts : parts.map((part) => part.slice(1, -1)),
    ],
  }),
  ...pair({
    name: 'set_rowrank',
    params: [titled('rowrank', number)],
    result: 'view',
    large: onLegsAlone,
    generate(supply, { bonds, diagonal }) {
      if (supply.invalid()) return [diagonal ? supply.draw.pick([0, 2]) : bonds.length + 1];
      return [diagonal ? 1 : supply.draw.integer(0, bonds.length)];
    },
    invoke: (target, [rowrank], suffix) => target[`set_rowrank${suffix}`](rowrank),
    changed: (target, [rowrank]) => target.with({ rowrank }),
  }),
  ...pair({
    name: 'reshape',
    params: [titled('shape', numbers), titled('rowrank', number)],
    result: 'view',
    large: { ...modest, rearranges: true },
    newTarget: (supply, dtype, layout) => newUniTensor(supply, dtype, layout, plainBonds(supply)),
    generate: someShape,
    // The form that takes the lengths alone has rowrank 0.
    invoke: (target, [shape, rowrank], suffix) =>
      rowrank === 0 ? target[`reshape${suffix}`](...shape) : target[`reshape${suffix}`](shape, rowrank),
    changed: (target, args) => withShape(target, ...args),
    spelled: ([shape, rowrank]) => ['reshape', rowrank === '0' ? [shape.slice(1, -1)] : [shape, rowrank]],
  }),
  ...pair({
    name: 'truncate',
    params: [bondKey, titled('dim', number)],
    result: 'copy',
    large: modest,
    generate: someTruncation,
    invoke: (target, args, suffix) => target[`truncate${suffix}`](...args),
    changed: (target, args) => truncated(target, ...args),
  }),
  defineCall({
    on,
    name: 'combineBonds',
    params: [bondKeys, titled('force', flag)],
    writes: true,
    large: { ...modest, rearranges: true },
    newTarget: (supply, dtype, layout) => newUniTensor(supply, dtype, layout, bondsToCombine(supply)),
    generate: someCombination,
    invoke: (target, args) => void target.combineBonds(...args),
    reference: (target, args) => target.replaceBy(combined(target, ...args)),
  }),
].map(onUniTensor);
