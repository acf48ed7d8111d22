import type { MigrationStep } from '../step.js';
import { leftovers } from './declarations.js';
import { whereClass } from './probe-text.js';

export const interfaces: MigrationStep = {
  title: 'Put Storage and Tensor on the interfaces StorageBase and TensorBase',
  why: "Another library's container cannot inherit a reference count and a buffer, but it can implement an interface.",
  patch: '08-interfaces.patch',
  resolves: [],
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
  structure: [
    {
      claim: 'Intrusive pointers are gone',
      find: (sources) =>
        leftovers(
          sources,
          /^intrusive_ptr|ref_?count$/i,
          'Hold the interface, and let a Scope free device memory.',
        ),
    },
  ],
};
