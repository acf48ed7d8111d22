import type { DtypeName } from '../../api/index.js';
import type { UntypedDesign } from './design.js';
import { EXERCISE_REPEATS, EXERCISE_SIDE } from './subject.js';

// biome-ignore format: a list
const dtypeNames: readonly DtypeName[] = [
  'ComplexDouble', 'ComplexFloat', 'Double', 'Float', 'Int64', 'Uint64', 'Int32', 'Uint32', 'Int16', 'Uint16', 'Bool',
];

/** Makes every call that a case times, in each of the eleven dtypes. */
export function exerciseDesign(design: UntypedDesign): void {
  const { Type } = design;
  for (let repeat = 0; repeat < EXERCISE_REPEATS; repeat++) {
    for (const name of dtypeNames) {
      using _scope = new design.Scope();
      const a = design.matrix(EXERCISE_SIDE, Type[name]);
      const storage = new design.Storage(0, Type[name]);
      for (let i = 0; i < EXERCISE_SIDE; i++) {
        a[i][i] = 1;
        storage.append(1);
      }
      a.Add(a);
      a.Add(a.permute([1, 0]));
      a.permute([1, 0]).contiguous();
      a.reshape([4, 4, 4, -1]).permute([3, 1, 0, 2]).contiguous();
      a.get(['::2', '::2']);
      a.clone().Add_(a).fill(1);
      if (name !== 'Bool') a.Sum();
      a.astype(name.startsWith('Complex') ? Type.ComplexFloat : Type.Float);
      // Legacy keeps Cytnx's slip of multiplying 32-bit matrices as 64-bit ones, and refuses them.
      if (!['Int32', 'Uint32', 'Bool'].includes(name)) a.Matmul(a);
    }
  }
}
