import type { Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { classesIn, findingAt, membersOf, nameOf } from './declarations.js';
import { atDouble, onClass, rejected, storageClasses } from './probe-text.js';

function shapesInStorage(sources: Sources): Finding[] {
  return classesIn(sources)
    .filter(({ name }) => name === 'Storage' || storageClasses.includes(name))
    .flatMap(membersOf)
    .filter((member) => {
      const parameters = 'kind' in member.node ? member.node.value.params : [];
      const names = [member.name, ...parameters.map((parameter) => nameOf(parameter, member))];
      return /shape|mapper|locator|Move_memory/i.test(names.join(' '));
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
