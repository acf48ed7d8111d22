import { familyOf } from '../analysis/classes.js';
import { findingAt, membersOf } from '../analysis/declarations.js';
import { callableOf, lastName } from '../analysis/functions.js';
import { listsOfNumbers, typeExpander } from '../analysis/types.js';
import type { Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { atDouble, onClass, rejected, storageClasses } from './probe-text.js';

const layoutTypes = ['Layout', 'Tensor_impl', 'TensorImplementation'];

/** A shape comes with a second list of numbers, its mapper or a locator. One list may be of flat indices, unless it says otherwise. */
function shapesInStorage(sources: Sources): Finding[] {
  const expand = typeExpander(sources);
  return familyOf(sources, ['Storage', ...storageClasses])
    .flatMap(([own]) => membersOf(own))
    .filter(({ node }) => {
      const types = callableOf(node)?.params.flatMap(expand) ?? [];
      const names = types.map((type) => lastName(type) ?? '');
      const least = names.some((name) => /shape|mapper|locator/i.test(name)) ? 1 : 2;
      return listsOfNumbers(types) >= least || names.some((name) => layoutTypes.includes(name));
    })
    .map((member) => findingAt(member, `${member.name} knows about shapes. Move it to the tensor.`));
}

export const typedTensor: MigrationStep = {
  title: 'Type Tensor_impl, and move the shape logic into it',
  why: 'The tensor knows the shape and the storage does the work with it, and neither knows the element type.',
  patch: '06-typed-tensor.patch',
  resolves: [
    'first-by-negative-index',
    'slice-shorter-than-step',
    'slice-past-the-axis',
    'refusal-breaks-tensor',
    'reshape-two-unknowns',
    'item-of-many',
    'unitensor-permutes-then-refuses',
    'unitensor-contract-moves-operands',
    'linalg-contract-moves-operands',
  ],
  probes: [
    {
      claim: 'Reading or writing an element as the wrong type does not compile',
      lastStep: 7,
      ...onClass(['TensorImplementation', 'Tensor_impl'], (found) =>
        atDouble(
          'tensor',
          found,
          `
export const right: number = tensor.get([0, 1]);
export const wrong: bigint = tensor.get([0, 1]); ${rejected('wrongType')}
tensor.set([0, 1], 1.5);
tensor.set([0, 1], 1n); ${rejected('wrongType')}
`,
        ),
      ),
    },
  ],
  structure: [{ claim: 'Storage is blind to shapes', find: shapesInStorage }],
};
