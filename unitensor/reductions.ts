import type { Block } from './block.js';
import { noBlocksError } from './conservation.js';
import { axisOf, type BondKey, checkJoinable, legsAt } from './legs.js';
import { groupBy, otherAxes, pick, range, show } from './lists.js';
import { newParts, type Parts } from './parts.js';
import { accumulate, commonDtype, homeDevice, normDtype, promote } from './promotion.js';
import { BlockTable } from './table.js';

/** The norm of the blocks' norms. Each block is widened first, so none is squared in less precision. */
export function norm<B extends Block<B>>(parts: Parts<B>): B {
  const { design, tensors } = parts;
  if (tensors.length === 1) return tensors[0].Norm();
  const normDtypes = tensors.map((tensor) => normDtype(design, tensor.dtype()));
  const dtype = promote(design, normDtypes);
  const norms = design.zeros([tensors.length], dtype, homeDevice(parts));
  for (const [index, tensor] of tensors.entries()) {
    const widened = tensor.astype(promote(design, [tensor.dtype(), dtype]));
    norms.set([index], widened.Norm().astype(dtype).to(norms.device()));
  }
  return norms.Norm();
}

/** The result's blocks stand in the order in which their first terms do. */
export function traceAxes<B extends Block<B>>(
  call: string,
  parts: Parts<B>,
  first: number,
  second: number,
): Parts<B> {
  const { design, tensors } = parts;
  const { qindices, diagonal } = parts.table;
  const free = otherAxes(parts.bonds.length, [first, second]);
  const legs = legsAt(parts, free);
  const dtype = commonDtype(parts);
  const onDiagonal = range(tensors.length).filter(
    (block) => qindices[block][first] === qindices[block][second],
  );
  if (onDiagonal.length === 0) throw noBlocksError(call, legs.bonds);
  const groups = groupBy(onDiagonal, (block) => pick(qindices[block], free));
  const sums = groups.map((blocks) =>
    accumulate(design, blocks, (block) => {
      const tensor = tensors[block].astype(dtype);
      return diagonal ? tensor.Sum() : tensor.Trace(first, second);
    }),
  );
  const table = new BlockTable(
    legs.bonds,
    groups.map(([block]) => pick(qindices[block], free)),
  );
  return newParts(design, legs, table, sums, parts.name);
}

export function trace<B extends Block<B>>(parts: Parts<B>, firstKey: BondKey, secondKey: BondKey): Parts<B> {
  const call = 'UniTensor.Trace';
  const [first, second] = [axisOf(call, parts, firstKey), axisOf(call, parts, secondKey)];
  if (first === second) throw new RangeError(`${call}: needs two labels, but got ${show(firstKey)} twice.`);
  checkJoinable(call, show([firstKey, secondKey]), parts.bonds[first], parts.bonds[second]);
  return traceAxes(call, parts, first, second);
}
