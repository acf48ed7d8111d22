// The typed API as a design, so that the same programs drive it.
import type * as api from '../../../api/index.js';
import * as modern from '../../../modern/node.js';
import { TypedTensor } from '../../../modern/node.js';
import type { Placement } from '../../../modern/typed/operands.js';
import { countOf } from '../../reference/variables.js';
import { watchedArenas } from '../arena.js';
import { pointerless } from './back-ends.js';
import { fromValues, loadAnyDtype, range } from './making.js';
import { dtypeOf, TensorOverTyped, typedOf } from './tensor.js';
import { choose } from './ways.js';

const mostInList = 10_000;

let openScopes = 0;

/** Only a program's own scope frees, since a call in place inside a narrower one makes a tensor that outlives it. */
class OutermostScope implements api.Scope {
  readonly #scope = openScopes++ === 0 ? new modern.Scope() : undefined;

  keep<T extends object>(variable: T): T {
    return variable;
  }

  [Symbol.dispose](): void {
    openScopes--;
    this.#scope?.[Symbol.dispose]();
  }
}

export function typedDesign(): api.Design {
  const { storageFactory, live_allocations } = watchedArenas();
  const [inArena, ...withoutPointer] = [storageFactory, ...pointerless].map(
    (storages) => new modern.TensorFactoryImplementation(storages),
  );
  const { Type, Device, Scalar, Storage } = modern;

  /** One in four goes to the arena, where only the typed API can hand views to the kernels. Lists are slow. */
  function placeFor(
    dtype: number,
    shape: readonly number[],
    device: number = Device.cpu,
  ): Placement | undefined {
    if (device !== Device.cpu) return { device };
    const factories = [inArena, inArena, inArena, ...(countOf(shape) <= mostInList ? withoutPointer : [])];
    const factory = factories.at(choose(12, dtype, shape));
    return factory && { factory };
  }

  class Tensor extends TensorOverTyped {
    constructor(shape: readonly number[], dtype: number = Type.Double, device?: number) {
      super(TypedTensor.zeros(dtypeOf(dtype), shape, placeFor(dtype, shape, device)));
    }
    static override [Symbol.hasInstance] = (value: unknown): boolean => value instanceof TensorOverTyped;
    static from_values: api.TensorClass['from_values'] = (dtype, shape, values, device) =>
      new TensorOverTyped(fromValues(dtypeOf(dtype), shape, values, placeFor(dtype, shape, device)));
    static from_storage: api.TensorClass['from_storage'] = (storage) =>
      new TensorOverTyped(TypedTensor.fromBase(typedOf(modern.Tensor.from_storage(storage)).base()));
    static Load: api.TensorClass['Load'] = (source) => new TensorOverTyped(loadAnyDtype(source));
    static Fromfile: api.TensorClass['Fromfile'] = (source, dtype, count) =>
      new TensorOverTyped(TypedTensor.loadRaw(dtypeOf(dtype), source, count === -1 ? undefined : count));
  }

  return {
    Type,
    Device,
    Scalar,
    Storage,
    Tensor,
    Scope: OutermostScope,
    live_allocations,
    zeros: (...args) => new Tensor(...args),
    ones: (shape, dtype = Type.Double, device) =>
      new TensorOverTyped(TypedTensor.ones(dtypeOf(dtype), shape, placeFor(dtype, shape, device))),
    eye: (size, dtype = Type.Double, device) =>
      new TensorOverTyped(TypedTensor.eye(dtypeOf(dtype), size, placeFor(dtype, [size, size], device))),
    arange: (start, end, step = 1, dtype = Type.Double, device) =>
      new TensorOverTyped(
        range(dtypeOf(dtype), [start, end, step], placeFor(dtype, [(end - start) / step], device)),
      ),
  };
}
