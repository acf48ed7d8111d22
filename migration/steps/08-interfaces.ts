import type { Node } from 'oxc-parser';
import { findingAt } from '../analysis/declarations.js';
import { bare, lastName, namedCallables } from '../analysis/functions.js';
import { descendants, type Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { whereClass } from './probe-text.js';

/** The field that this moves by one: `x.f--`, `x.f -= 1` or `x.f = x.f - 1` for a minus. */
function fieldMoved(node: Node, sign: '+' | '-'): string | undefined {
  const isOne = (value: Node): boolean => value.type === 'Literal' && value.value === 1;
  const field = (target: Node): string | undefined =>
    target.type === 'MemberExpression' ? lastName(target) : undefined;
  if (node.type === 'UpdateExpression') return node.operator[0] === sign ? field(node.argument) : undefined;
  if (node.type !== 'AssignmentExpression') return undefined;
  const { operator, left, right } = node;
  const moves =
    right.type === 'BinaryExpression'
      ? operator === '=' && right.operator === sign && field(right.left) === field(left) && isOne(right.right)
      : operator === `${sign}=` && isOne(right);
  return moves ? field(left) : undefined;
}

/** A field that is counted up in one place, and in another counted down and then tested. */
function referenceCounts(sources: Sources): Finding[] {
  const raised = sources
    .all('UpdateExpression', 'AssignmentExpression')
    .map(({ node }) => fieldMoved(node, '+'));
  return namedCallables(sources).flatMap((found) => {
    const nodes = descendants(found.node);
    const tests = nodes.flatMap((node) => (node.type === 'IfStatement' ? [bare(node.test)] : []));
    const isCount = (node: Node, field = fieldMoved(node, '-')): boolean =>
      field !== undefined &&
      raised.includes(field) &&
      tests.some(
        (test) => test.end >= node.end && descendants(test).some((inner) => lastName(inner) === field),
      );
    return nodes.some((node) => isCount(node))
      ? [
          findingAt(
            found,
            `${found.name} counts references. Hold the interface, and let a Scope free device memory.`,
          ),
        ]
      : [];
  });
}

export const interfaces: MigrationStep = {
  title: 'Put Storage and Tensor on the interfaces StorageBase and TensorBase',
  why: "Another library's container cannot inherit a reference count and a buffer, but it can implement an interface.",
  patch: '08-interfaces.patch',
  resolves: [],
  replaces: [
    {
      job: 'Reference counts',
      deleted: /intrusive-ptr|tensor-variable/,
      adopted: ['modern/core/holding.ts', 'modern/core/scope.ts'],
    },
    {
      job: 'The typed storage',
      deleted: /\/storage\//,
      adopted: [
        'modern/storage/storage-base.ts',
        'modern/storage/cpu-storage.ts',
        'modern/webgpu/gpu-storage.ts',
        'modern/storage/devices.ts',
      ],
    },
    {
      job: 'The typed tensor',
      deleted: /tensor-impl/,
      adopted: [
        'modern/tensor/tensor-base.ts',
        'modern/tensor/tensor-implementation.ts',
        'modern/functions/views.ts',
      ],
    },
    { job: 'Slices', deleted: /slice|elems-/, adopted: ['modern/functions/selection.ts'] },
    { job: 'Appending', deleted: /append/, adopted: ['modern/functions/append.ts'] },
    {
      job: 'Moving and filling memory',
      deleted: /movemem|rows|fill-gpu/,
      adopted: ['modern/iterator/tensor-iterator.ts', 'modern/webgpu/gpu-kernels.ts'],
    },
  ],
  probes: [
    {
      claim: 'An outside Uint64 storage plugs in through a factory',
      run: true,
      where: whereClass('Storage'),
      code: `
import assert from 'node:assert/strict';
import { CustomUint64Storage } from '../examples/backends/custom-uint64.js';
import { Device, Storage, Type } from '../legacy/index.js';

const made: CustomUint64Storage[] = [];
const storage = new Storage(2, Type.Uint64, Device.cpu, {
  makeStorage(_dtype: unknown, size: number): CustomUint64Storage {
    made.push(new CustomUint64Storage(size));
    return made[made.length - 1];
  },
});
storage.fill(7n);
storage.append(2n ** 40n);
assert.equal(made[0]?.get(2), 2n ** 40n, 'The elements are not in the storage that the factory made.');
made[0].set(0, 2n ** 64n - 1n);
assert.deepEqual([...storage], [2n ** 64n - 1n, 7n, 2n ** 40n]);
assert.deepEqual(storage.clone().to_vector(), [...storage]);
`,
    },
    {
      claim: 'A tensor with no Storage behind it plugs in through a factory',
      run: true,
      where: whereClass('Tensor'),
      code: `
import assert from 'node:assert/strict';
import { tensorFactory } from '../examples/backends/nested-arrays.js';
import { Device, Tensor, Type } from '../legacy/index.js';

const tensor = new Tensor([2, 3], Type.Double, Device.cpu, tensorFactory);
tensor.set_at([0, 2], 5);
assert.equal(tensor.permute([1, 0]).at([2, 0]).value(), 5);
assert.throws(() => tensor.storage(), 'A tensor of nested arrays has no Storage to give.');
`,
    },
  ],
  structure: [{ claim: 'Intrusive pointers are gone', find: referenceCounts }],
};
