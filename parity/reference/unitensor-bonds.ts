// The calls that change a UniTensor's bonds or their labels.
import {
  type BondSpec,
  blockShape,
  degsOf,
  dimOf,
  isSymmetric,
  productOf,
  requireOneDirection,
} from './bonds.js';
import { permuted, reshaped } from './layout.js';
import { refuseIf } from './outcomes.js';
import { type BondKey, type ModelBlock, ModelUniTensor, zeroBlock } from './unitensor.js';
import { at, freeAxes, rowsAmong } from './unitensor-maths.js';
import { countOf, ModelTensor, sameList, upTo } from './variables.js';

export function relabelled(
  source: ModelUniTensor,
  keys: readonly BondKey[],
  fresh: readonly string[],
): string[] {
  const axes = source.axesOf(keys);
  refuseIf(fresh.length !== axes.length, 'the new labels do not match the old');
  return source.labels.map((label, axis) => fresh[axes.indexOf(axis)] ?? label);
}

export function withShape(source: ModelUniTensor, shape: readonly number[], rowrank: number): ModelUniTensor {
  refuseIf(
    source.bonds.some(({ type }) => type !== 'REG'),
    'the bonds have directions',
  );
  const tensor = reshaped(source.expanded().blockAt(0), shape);
  const bonds = tensor.shape.map((dim): BondSpec => ({ type: 'REG', dim }));
  return new ModelUniTensor(bonds, upTo(bonds.length).map(String), rowrank, [
    { qindices: bonds.map(() => 0), tensor },
  ]);
}

/** The new blocks come in the order of their first pieces. One that is a single piece may keep its memory. */
export function combined(source: ModelUniTensor, keys: readonly BondKey[], force: boolean): ModelUniTensor {
  const axes = source.axesOf(keys);
  refuseIf(axes.length < 2, 'fewer than two bonds');
  refuseIf(source.diagonal, 'the bonds of a diagonal');
  const parts = at(source.bonds, axes);
  if (!force) requireOneDirection(parts);
  const { bond, choices } = productOf(parts, true);
  const kept = freeAxes(source, axes.slice(1));
  const place = kept.indexOf(axes[0]);
  const bonds = at(source.bonds, kept).with(place, bond);
  const order = kept.flatMap((axis) => (axis === axes[0] ? axes : [axis]));
  const sizeOf = (choice: readonly number[]): number => countOf(blockShape(parts, choice));

  const blocks = new Map<string, ModelBlock>();
  for (const old of source.blocks) {
    const isOwn = (choice: readonly number[]): boolean => sameList(choice, at(old.qindices, axes));
    const sector = choices.findIndex((group) => group.some(isOwn));
    const qindices = at(old.qindices, kept).with(place, sector);
    const [shape, key, piece] = [blockShape(bonds, qindices), qindices.join(), permuted(old.tensor, order)];
    if (choices[sector].length === 1) {
      blocks.set(key, { qindices, tensor: reshaped(piece, shape) });
      continue;
    }
    const sizes = choices[sector].map(sizeOf);
    const turn = choices[sector].findIndex(isOwn);
    const start = sizes.slice(0, turn).reduce((sum, size) => sum + size, 0);
    const indices = shape.map(upTo).with(
      place,
      upTo(sizes[turn]).map((index) => start + index),
    );
    const tensor = blocks.get(key)?.tensor ?? zeroBlock(source.dtype, shape);
    tensor.write(piece.values, tensor.offsets(indices));
    blocks.set(key, { qindices, tensor });
  }
  return new ModelUniTensor(bonds, at(source.labels, kept), rowsAmong(source, kept), [...blocks.values()]);
}

function withoutSector(source: ModelUniTensor, axes: readonly number[], sector: number): ModelUniTensor {
  const degs = degsOf(source.bonds[axes[0]]);
  refuseIf(degs[sector] === undefined || degs.length === 1, 'there is no such sector to spare');
  const stays = (_: unknown, other: number): boolean => other !== sector;
  const left = upTo(degs.length).filter(stays);
  const bonds = source.bonds.map((bond, axis) =>
    axes.includes(axis) && isSymmetric(bond)
      ? { ...bond, qnums: bond.qnums.filter(stays), degs: degs.filter(stays) }
      : bond,
  );
  const blocks = source.blocks
    .map(({ qindices, tensor }) => ({
      qindices: qindices.map((old, axis) => (axes.includes(axis) ? left.indexOf(old) : old)),
      tensor,
    }))
    .filter(({ qindices }) => !qindices.includes(-1));
  return source.with({ bonds, blocks });
}

/** Blocks that lose nothing stay the same objects. With a symmetry, `dim` is the sector to remove. */
export function truncated(source: ModelUniTensor, key: BondKey, dim: number): ModelUniTensor {
  const axis = source.axisOf(key);
  const axes = source.diagonal ? [0, 1] : [axis];
  if (source.symmetric) return withoutSector(source, axes, dim);
  const most = dimOf(source.bonds[axis]);
  refuseIf(!Number.isInteger(dim) || dim < 1 || dim > most, 'the dimension is out of range');
  if (dim === most) return source;
  const bonds = source.bonds.map((bond, other) => (axes.includes(other) ? { type: bond.type, dim } : bond));
  return source.with({ bonds }).map((tensor) => {
    const shape = tensor.shape.with(source.diagonal ? 0 : axis, dim);
    return ModelTensor.of(
      tensor.dtype,
      shape,
      at(tensor.storage.values, tensor.offsets(shape.map(upTo))),
      tensor.mapper,
    );
  });
}
