// Calls that change the bonds themselves.
import type { Block } from './block.js';
import { Bond, checkCombinable, grouped, productOf } from './bond.js';
import { noBlocksError } from './conservation.js';
import { expanded } from './diagonal.js';
import { axesOf, axisOf, type BondKey, checkRowrank, isSymmetric, legsAt, numberedLabels } from './legs.js';
import { groupBy, isBetween, otherAxes, pick, range, show } from './lists.js';
import { newParts, type Parts } from './parts.js';
import { commonDtype, homeDevice } from './promotion.js';
import { slice } from './sectors.js';
import { BlockTable } from './table.js';

/** A list and a rowrank, or the lengths alone. */
export type Reshaping = [shape: readonly number[], rowrank?: number] | number[];

export function reshaped<B extends Block<B>>(call: string, parts: Parts<B>, args: Reshaping): Parts<B> {
  const [first, second = 0] = args;
  const listed = typeof first === 'object';
  if (listed && args.length > 2)
    throw new TypeError(`${call}: takes a shape and a rowrank, but got ${show(args)}.`);
  if (parts.bonds.some(({ type }) => type !== 'REG')) {
    throw new RangeError(`${call}: bonds with a direction cannot be reshaped. Use combineBonds.`);
  }
  const tensor = expanded(call, parts).tensors[0].reshape(
    listed ? first : args.flatMap((length) => length ?? NaN),
  );
  const bonds = tensor.shape().map((dim) => new Bond(dim));
  const rowrank = listed ? second : 0;
  checkRowrank(call, rowrank, 0, bonds.length);
  return newParts(
    parts.design,
    { labels: numberedLabels(bonds.length), rowrank },
    BlockTable.of(call, bonds),
    [tensor],
  );
}

/** Makes one bond of several, under the first one's label and in its place. `force` lets their directions differ. */
export function combined<B extends Block<B>>(
  call: string,
  parts: Parts<B>,
  keys: readonly BondKey[],
  force: boolean,
): Parts<B> {
  const { design, bonds, table, tensors } = parts;
  const axes = axesOf(call, parts, keys);
  if (axes.length < 2) throw new RangeError(`${call}: needs two bonds or more, but got ${show(keys)}.`);
  if (table.diagonal) throw new RangeError(`${call}: the UniTensor is diagonal. Use to_dense() first.`);
  const whole = pick(bonds, axes).reduce((first, second) => {
    if (!force) checkCombinable(call, first, second);
    return productOf(call, first, second);
  });
  const { bond, members } = grouped(whole);
  const homes = new Array<{ sector: number; start: number }>(whole.degs.length);
  for (const [sector, own] of members.entries()) {
    let start = 0;
    for (const member of own) {
      homes[member] = { sector, start };
      start += whole.degs[member];
    }
  }

  const kept = otherAxes(bonds.length, axes.slice(1));
  const place = kept.indexOf(axes[0]);
  const order = kept.toSpliced(place, 1, ...axes);
  const pieces = table.qindices.map((old, block) => {
    const member = axes.reduce((index, axis) => index * bonds[axis].degs.length + old[axis], 0);
    const { sector, start } = homes[member];
    const shape = pick(table.shapes[block], kept).with(place, whole.degs[member]);
    return { qindices: pick(old, kept).with(place, sector), start, shape, block };
  });
  const groups = groupBy(pieces, ({ qindices }) => qindices);
  const merged = new BlockTable(
    pick(bonds, kept).with(place, bond),
    groups.map(([{ qindices }]) => qindices),
  );
  const [dtype, device] = [commonDtype(parts), homeDevice(parts)];
  const blocks = groups.map((group, index) => {
    const fused = group.map(({ block, shape }) => tensors[block].permute(order).reshape(shape));
    if (group.length === 1) return fused[0];
    const tensor = design.zeros(merged.shapes[index], dtype, device);
    for (const [at, { start, shape }] of group.entries()) {
      const slices = shape.map((length, axis) => slice(axis === place ? start : 0, length));
      tensor.set(slices, fused[at].astype(dtype).to(device));
    }
    return tensor;
  });
  return newParts(design, legsAt(parts, kept), merged, blocks, parts.name);
}

function withoutSector<B extends Block<B>>(
  call: string,
  parts: Parts<B>,
  axes: number[],
  sector: number,
): Parts<B> {
  const { qindices, diagonal } = parts.table;
  const count = parts.bonds[axes[0]].degs.length;
  if (!isBetween(sector, 0, count - 1) || count === 1) {
    throw new RangeError(
      `${call}: cannot remove sector ${show(sector)} from the bond ${parts.bonds[axes[0]]}.`,
    );
  }
  const bonds = parts.bonds.map((bond, axis) => {
    if (!axes.includes(axis)) return bond;
    return new Bond({
      ...bond,
      qnums: bond.qnums.toSpliced(sector, 1),
      degs: bond.degs.toSpliced(sector, 1),
    });
  });
  const kept = range(qindices.length).filter((block) => qindices[block][axes[0]] !== sector);
  if (kept.length === 0) throw noBlocksError(call, bonds);
  const renumbered = pick(qindices, kept).map((old) =>
    old.map((each, axis) => (axes.includes(axis) && each > sector ? each - 1 : each)),
  );
  const table = new BlockTable(bonds, renumbered, diagonal);
  return newParts(parts.design, parts, table, pick(parts.tensors, kept), parts.name);
}

/** Keeps the first `dim` indices of a bond. As in Cytnx, on a bond with a symmetry `dim` is the sector to remove. */
export function truncated<B extends Block<B>>(
  call: string,
  parts: Parts<B>,
  key: BondKey,
  dim: number,
): Parts<B> {
  const axis = axisOf(call, parts, key);
  const { diagonal } = parts.table;
  const axes = diagonal ? [0, 1] : [axis];
  if (isSymmetric(parts)) return withoutSector(call, parts, axes, dim);
  const most = parts.bonds[axis].dim;
  if (!isBetween(dim, 1, most))
    throw new RangeError(`${call}: dim must be from 1 to ${most}, but is ${show(dim)}.`);
  if (dim === most) return parts;
  const bonds = parts.bonds.map((bond, each) => (axes.includes(each) ? new Bond(dim, bond.type) : bond));
  const table = diagonal ? BlockTable.ofDiagonal(bonds) : BlockTable.of(call, bonds);
  const [shape] = table.shapes;
  const tensor = parts.tensors[0].get(shape.map((length) => slice(0, length)));
  return newParts(parts.design, parts, table, [tensor], parts.name);
}
