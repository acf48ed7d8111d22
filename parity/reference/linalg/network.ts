// Contract of a list. The order of the result's bonds depends on the order of contraction, and is free.
import { allowanceFor } from '../../program/allowance.js';
import { isFloating } from '../../program/dtypes.js';
import { dimOf, sameBond } from '../bonds.js';
import { leaveOpenIf } from '../outcomes.js';
import type { ModelUniTensor } from '../unitensor.js';
import { contracted } from '../unitensor-maths.js';
import { countOf } from '../variables.js';
import { type Flaw, unlike } from './flaws.js';
import { norm } from './matrices.js';
import { type Named, termOf } from './terms.js';
import { MOST_ELEMENTS, matrixOf } from './views.js';

/** No element of a result is larger, in any order of contraction. */
const boundOf = (network: readonly ModelUniTensor[]): number =>
  network.reduce((bound, member) => bound * Math.max(1, norm(matrixOf(member))), 1);

export function contractedNetwork(network: readonly ModelUniTensor[]): ModelUniTensor {
  const labels = network.flatMap((member) => member.requireIntact().labels);
  leaveOpenIf(
    labels.some((label) => labels.filter((other) => other === label).length > 2),
    'a label on three tensors',
  );
  leaveOpenIf(
    network.some(({ dtype }) => dtype !== network[0].dtype),
    'dtypes that promote differently in each order',
  );
  leaveOpenIf(
    !(boundOf(network) < (isFloating(network[0].dtype) ? 1e15 : 2 ** 53)),
    'a network that may overflow on the way',
  );
  leaveOpenIf(
    network.some(({ bonds }) => countOf(bonds.map(dimOf)) > MOST_ELEMENTS),
    'a network too large for the reference',
  );
  // On copies, since a contraction notes how it would have left its operands.
  return network.map((member) => member.map((tensor) => tensor)).reduce(contracted);
}

export function flawInNetwork(
  network: readonly ModelUniTensor[],
  [[name, result]]: readonly Named[],
): Flaw | undefined {
  const right = contractedNetwork(network);
  const [seenLabels, rightLabels] = [result, right].map((each) =>
    JSON.stringify(each.kind === 'UniTensor' && each.labels.toSorted()),
  );
  if (result.kind === 'Tensor' || seenLabels !== rightLabels)
    return { place: `the labels of ${name}`, right: rightLabels, seen: seenLabels };
  const seen = result.permuted(right.labels, -1);
  if (!seen.bonds.every((bond, axis) => sameBond(bond, right.bonds[axis])))
    return {
      place: `the bonds of ${name}`,
      right: JSON.stringify(right.bonds),
      seen: JSON.stringify(seen.bonds),
    };
  const reach = isFloating(right.dtype) ? allowanceFor([right.dtype, seen.dtype]) * boundOf(network) : 0;
  return unlike({ ...termOf([name, seen], right.rowrank), labels: right.labels }, matrixOf(right), reach);
}
