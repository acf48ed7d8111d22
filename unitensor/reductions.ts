import type { Block } from './block.js';
import { axisOf, checkJoinable, legsAt } from './legs.js';
import { otherAxes, pick, show } from './lists.js';
import { groupBlocks, type Parts, tensorsOf } from './parts.js';
import { accumulate, commonDtype, homeDevice, normDtype, promote } from './promotion.js';
import { noBlocksError } from './sectors.js';

/** The norm of the blocks' norms. Each block is widened first, so none is squared in less precision. */
export function norm<B extends Block<B>>(parts: Parts<B>): B {
  const { design } = parts;
  const tensors = tensorsOf(parts);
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
export function trace<B extends Block<B>>(
  parts: Parts<B>,
  firstLabel: string,
  secondLabel: string,
): Parts<B> {
  const call = 'UniTensor.Trace';
  const first = axisOf(call, parts, firstLabel);
  const second = axisOf(call, parts, secondLabel);
  if (first === second) throw new RangeError(`${call}: needs two labels, but got ${show(firstLabel)} twice.`);
  checkJoinable(call, show([firstLabel, secondLabel]), parts.bonds[first], parts.bonds[second]);
  const free = otherAxes(parts.bonds.length, [first, second]);
  const legs = legsAt(parts, free);
  const dtype = commonDtype(parts);

  const terms = parts.blocks
    .filter(({ qindices }) => qindices[first] === qindices[second])
    .map(({ qindices, tensor }) => ({
      qindices: pick(qindices, free),
      tensor: tensor.astype(dtype).Trace(first, second),
    }));
  if (terms.length === 0) throw noBlocksError(call, legs.bonds);
  const termsOf = groupBlocks(terms, (qindices) => qindices);
  const blocks = terms
    .filter((term) => termsOf(term.qindices)[0] === term)
    .map(({ qindices }) => ({ qindices, tensor: accumulate(termsOf(qindices).map(({ tensor }) => tensor)) }));
  return { ...legs, design: parts.design, blocks };
}
