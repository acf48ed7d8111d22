import type { MigrationStep } from '../step.js';
import { leftovers } from './declarations.js';
import { onClass, rejected, whereClass } from './probe-text.js';

export const constructors: MigrationStep = {
  title: 'Replace two-phase set-up with constructors and a factory',
  why: 'Between its constructor and Init, a storage has no memory and the wrong dtype.',
  patch: '03-constructors.patch',
  resolves: [],
  probes: [
    {
      claim: 'A second phase of construction does not compile',
      lastStep: 4,
      ...onClass(
        ['Storage_base'],
        () => `
import { Storage } from '../legacy/index.js';
declare const storage: Storage_base;
storage.resize(4);
storage.Init(4, -1); ${rejected('outOfReach')}
storage._Init_byptr(new ArrayBuffer(8), 1000, -1, 1000); ${rejected('outOfReach')}
new Storage(4).Init(8); ${rejected('outOfReach')}
`,
      ),
    },
    {
      claim: 'A Storage made without arguments is refused or whole',
      run: true,
      where: whereClass('Storage'),
      code: `
import assert from 'node:assert/strict';
import { Storage, Type } from '../legacy/index.js';

function withoutArguments(): Storage | undefined {
  try {
    return Reflect.construct(Storage, []);
  } catch {
    return undefined;
  }
}
assert.equal(new Storage(4).dtype(), Type.Double);
assert.notEqual(withoutArguments()?.dtype(), Type.Void, 'new Storage() gives a storage that has no dtype yet.');
`,
    },
  ],
  structure: [
    {
      claim: 'USIInit, Init and _Init_byptr are gone',
      find: (sources) =>
        leftovers(
          sources,
          /^(USIInit|Init|_Init_byptr)$/,
          'Have a constructor or a factory make the storage whole.',
        ),
    },
  ],
};
