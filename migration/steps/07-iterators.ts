import { classNamed, findingAt, membersOf } from '../analysis/declarations.js';
import type { Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { atDouble, onClass, rejected, storageClasses, whereClass } from './probe-text.js';

function lacksIterator(sources: Sources): Finding[] {
  const storage = classNamed(sources, 'Storage');
  if (!storage || membersOf(storage).some(({ name }) => name === '[Symbol.iterator]')) return [];
  return [findingAt(storage, 'Give Storage a [Symbol.iterator] method.')];
}

export const iterators: MigrationStep = {
  title: 'Give storages iterators',
  why: 'Code that needs elements should not need a pointer, or know how they lie in memory.',
  patch: '07-iterators.patch',
  resolves: ['append-permuted', 'compare-permuted-with-number'],
  probes: [
    {
      claim: 'for...of over a typed storage yields typed elements',
      lastStep: 7,
      ...onClass(storageClasses, (found) =>
        atDouble(
          'storage',
          found,
          `
for (const element of storage) {
  const right: number = element;
  const wrong: bigint = element; ${rejected('wrongType')}
}
`,
        ),
      ),
    },
    {
      claim: 'for...of over a Storage yields its elements, and none of its spare capacity',
      run: true,
      where: whereClass('Storage'),
      code: `
import assert from 'node:assert/strict';
import { Storage, Type } from '../legacy/index.js';

assert.deepEqual([...Storage.from_vector(Type.Int64, [1n, -2n, 3n])], [1n, -2n, 3n]);
assert.deepEqual([...Storage.from_vector(Type.Bool, [true, false])], [true, false]);
assert.deepEqual([...Storage.from_vector(Type.ComplexFloat, [{ re: 1, im: 2 }])], [{ re: 1, im: 2 }]);
const shrunk = Storage.from_vector(Type.Double, [1, 2, 3, 4]);
shrunk.resize(2);
assert.deepEqual([...shrunk], [1, 2]);
shrunk.resize(0);
assert.deepEqual([...shrunk], []);
`,
    },
  ],
  structure: [{ claim: 'Storage is iterable', find: lacksIterator }],
};
