import { MatrixError } from '../lapack/index.js';
import type { Tensor } from '../modern/index.js';
import { checkCount } from '../support/arguments.js';
import type { Block, BlockDesign } from '../unitensor/block.js';
import { scoped } from '../unitensor/parts.js';
import { partsOf, UniTensor } from '../unitensor/unitensor.js';
import { type Call, refusal } from './checks.js';
import { Contract } from './contract.js';
import { Eigh, ExpH } from './hermitian.js';
import { Det, InvM } from './inverse.js';
import { Lanczos } from './lanczos.js';
import { Diag, Dot, Kron, Outer, Vectordot } from './products.js';
import { Qr } from './qr.js';
import { Svd, Svd_truncate } from './svd.js';
import { isModern, type ModernDesign, type TypedLinalg, takingTyped } from './typed.js';
import type { Linalg } from './types.js';

/** Each call, and the most arguments that it takes. */
const CALLS = {
  Svd: [Svd, 2],
  Svd_truncate: [Svd_truncate, 7],
  Qr: [Qr, 2],
  Eigh: [Eigh, 3],
  ExpH: [ExpH, 3],
  Lanczos: [Lanczos, 10],
  Contract: [Contract, 4],
  InvM: [InvM, 1],
  Det: [Det, 1],
  Kron: [Kron, 4],
  Outer: [Outer, 2],
  Dot: [Dot, 2],
  Vectordot: [Vectordot, 3],
  Diag: [Diag, 1],
} as const satisfies Record<keyof Linalg<never>, unknown>;

/** Runs a call so that it leaves nothing behind but its results, and its errors bear its name. */
function run<T extends Block<T>>(call: Call<T>, work: () => object): object {
  const blocksOf = (result: object): readonly object[] =>
    result instanceof UniTensor ? partsOf(call.name, result).tensors : [result];
  try {
    return scoped(call.design, work, (results) => [results].flat().flatMap(blocksOf));
  } catch (error) {
    throw error instanceof MatrixError ? refusal(call, error.message) : error;
  }
}

/** Takes a design's module, and gives linear algebra on its Tensors and on the UniTensors over it. */
export function linalgOver(design: ModernDesign): TypedLinalg & Linalg<Tensor>;
export function linalgOver<T extends Block<T>>(design: BlockDesign<T>): Linalg<T>;
export function linalgOver<T extends Block<T>>(design: BlockDesign<T>, ...surplus: []): object {
  checkCount('linalgOver', 1, [design, ...surplus]);
  if (typeof design?.Tensor !== 'function')
    throw new TypeError(
      "linalgOver: needs a design's module, as `import * as modern from 'tensorshift/modern'` gives.",
    );
  const calls = Object.entries(CALLS).map(([name, [body, most]]) => {
    const call = { name: `linalg.${name}`, design };
    const untyped = (...args: unknown[]): object =>
      run(call, () => Reflect.apply(body, undefined, [call, ...args]));
    const either = isModern(design) ? takingTyped(design, untyped) : untyped;
    const checked = (...args: unknown[]): unknown => {
      checkCount(call.name, most, args);
      // What is left over came from map or one of its kin.
      return either(...args.slice(0, most));
    };
    return [name, checked];
  });
  return Object.freeze(Object.fromEntries(calls));
}
