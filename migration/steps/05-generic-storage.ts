import { familyOf } from '../analysis/classes.js';
import { findingAt } from '../analysis/declarations.js';
import { dtypesNamedIn } from '../analysis/dtypes-named.js';
import type { Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { atDouble, onClass, rejected, storageClasses } from './probe-text.js';

/** Subclasses for each device are welcome: they are generic too. */
function classesOfOneDtype(sources: Sources): Finding[] {
  return familyOf(sources, storageClasses)
    .map(([own]) => own)
    .filter(({ name }) => !storageClasses.includes(name))
    .filter(({ node }) => !node.typeParameters || dtypesNamedIn(node).length === 1)
    .map((found) =>
      findingAt(found, `${found.name} serves one dtype. Let one generic class serve them all.`),
    );
}

const fills = `
storage.fill(1.5);
storage.fill({ re: 1, im: 2 }); ${rejected('wrongType')}
`;

export const genericStorage: MigrationStep = {
  title: 'Make the storage generic',
  why: 'Eleven classes spell out the same methods over untyped bytes.',
  patch: '05-generic-storage.patch',
  resolves: [
    'print-uint32',
    'int32-minus-double',
    'int64-equals-int16',
    'products-of-32-bit-integers',
    'unitensor-products-of-32-bit-integers',
    'linalg-products-of-32-bit-integers',
    'exp-reads-doubles',
    'cast-out-of-range',
    'unitensor-cast-out-of-range',
    'regrown-storage',
  ],
  probes: [
    {
      claim: 'Filling a real storage with a complex value does not compile',
      lastStep: 7,
      ...onClass(['DoubleStorage', ...storageClasses], (found) =>
        found.name === 'DoubleStorage'
          ? `declare const storage: DoubleStorage;${fills}`
          : atDouble('storage', found, fills),
      ),
    },
  ],
  structure: [{ claim: 'The eleven storage classes are gone', find: classesOfOneDtype }],
};
