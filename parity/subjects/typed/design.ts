// The typed API as a design, so that the same programs drive it.
import type * as api from '../../../api/index.js';
import * as modern from '../../../modern/node.js';
import { TypedTensor } from '../../../modern/node.js';
import type { Placement } from '../../../modern/typed/operands.js';
import { watchedArenas } from '../arena.js';
import { fromValues, loadAnyDtype } from './making.js';
import { dtypeOf, TensorOverTyped, typedOf } from './tensor.js';
import { choose } from './ways.js';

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
  const inArena = new modern.TensorFactoryImplementation(storageFactory);
  const { Type, Device, Scalar, Storage } = modern;

  /** One shape in four goes to the arena, where only the typed API can hand views to the kernels. */
  function placeFor(shape: unknown, device: number = Device.cpu): Placement | undefined {
    if (device !== Device.cpu) return { device };
    return choose(4, shape) === 0 ? { factory: inArena } : undefined;
  }

  class Tensor extends TensorOverTyped {
    constructor(shape: readonly number[], dtype: number = Type.Double, device?: number) {
      super(TypedTensor.zeros(dtypeOf(dtype), shape, placeFor(shape, device)));
    }
    static override [Symbol.hasInstance] = (value: unknown): boolean => value instanceof TensorOverTyped;
    static from_values: api.TensorClass['from_values'] = (dtype, shape, values, device) =>
      new TensorOverTyped(fromValues(dtypeOf(dtype), shape, values, placeFor(shape, device)));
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
      new TensorOverTyped(TypedTensor.ones(dtypeOf(dtype), shape, placeFor(shape, device))),
    eye: (size, dtype = Type.Double, device) =>
      new TensorOverTyped(TypedTensor.eye(dtypeOf(dtype), size, placeFor([size, size], device))),
    // A default is left to the call wherever it will do.
    arange: (start, end, step, dtype = Type.Double, device) =>
      new TensorOverTyped(
        TypedTensor.arange(dtypeOf(dtype), start, end, step === 1 ? undefined : step, placeFor(end, device)),
      ),
  };
}
