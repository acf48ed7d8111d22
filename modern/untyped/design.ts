import type * as api from '../../api/index.js';
import type { FileSource } from '../../api/index.js';
import { timed } from '../../profiler/hooks.js';
import {
  checkOptions,
  checkSurplus,
  limitArguments,
  limited,
  rangeFrom,
  shapeFrom,
} from '../../support/arguments.js';
import { refusalOf } from '../../support/refusal.js';
import { call, refusal } from '../core/call.js';
import { Scope } from '../core/scope.js';
import { Double } from '../dtype/builtin.js';
import { type DtypeLike, Type, toDtype } from '../dtype/ids.js';
import { splitName } from '../files/formats.js';
import { arange, eye, ones } from '../functions/makers.js';
import { CPU } from '../storage/cpu-storage.js';
import { Device, defaultStorageFactory } from '../storage/devices.js';
import type { StorageFactory } from '../storage/storage-base.js';
import { allocate } from '../tensor/allocate.js';
import type { TensorBase, TensorFactory } from '../tensor/tensor-base.js';
import { TensorFactoryImplementation } from '../tensor/tensor-implementation.js';
import { Scalar } from './scalar.js';
import { Storage, storageCounts } from './storage.js';
import { Tensor, tensorCounts, tensorOf } from './tensor.js';

type Bound = number | bigint;

export interface Makers {
  zeros(shape: number | readonly number[], dtype?: DtypeLike, device?: number): Tensor;
  ones(shape: number | readonly number[], dtype?: DtypeLike, device?: number): Tensor;
  eye(size: number, dtype?: DtypeLike, device?: number): Tensor;
  /** `arange(6)` counts from 0. */
  arange(start: Bound, end?: Bound, step?: Bound, dtype?: DtypeLike, device?: number): Tensor;
}

function maker<Args extends unknown[]>(
  name: string,
  most: number,
  make: (...args: Args) => TensorBase,
): (...args: Args) => Tensor {
  return limited(
    name,
    most,
    timed(name, (...args: Args) => call(name, () => tensorOf(make(...args)))),
  );
}

export function makersFor(factory: TensorFactory): Makers {
  return {
    zeros: maker('zeros', 3, (shape, dtype = Double, device = CPU) =>
      allocate({ factory, device }, toDtype(dtype), shapeFrom(shape)),
    ),
    ones: maker('ones', 3, (shape, dtype = Double, device = CPU) =>
      ones({ factory, device }, toDtype(dtype), shapeFrom(shape)),
    ),
    eye: maker('eye', 3, (size, dtype = Double, device = CPU) =>
      eye({ factory, device }, toDtype(dtype), size),
    ),
    arange: maker('arange', 5, (start, end, step = 1, dtype = Double, device = CPU) =>
      arange({ factory, device }, toDtype(dtype), ...rangeFrom(start, end, refusal), step),
    ),
  };
}

export interface Factories {
  /** By default, the library's own storages. */
  readonly storageFactory?: StorageFactory;
  /** By default, the library's tensors on the storages of `storageFactory`. */
  readonly tensorFactory?: TensorFactory;
}

export interface BoundDesign extends Makers {
  readonly Type: typeof Type;
  readonly Device: typeof Device;
  readonly Scalar: typeof Scalar;
  readonly Storage: typeof Storage;
  readonly Tensor: typeof Tensor;
  readonly Scope: typeof Scope;
}

/** The whole untyped API, with every constructor bound to a back end's factories. */
export function makeDesign(factories: Factories, ...surplus: []): BoundDesign {
  checkSurplus('makeDesign', 1, surplus);
  // A factory passed by itself has its methods on a prototype, where no check of keys would meet them.
  if (Object(factories).makeStorage || Object(factories).makeTensor)
    throw refusalOf('makeDesign')('takes { storageFactory } or { tensorFactory }, not the factory itself.');
  checkOptions(factories, ['storageFactory', 'tensorFactory'], refusalOf('makeDesign'));
  const {
    storageFactory = defaultStorageFactory,
    tensorFactory = new TensorFactoryImplementation(storageFactory),
  } = factories;

  // Results are plain Storages and Tensors on the same back end, so `instanceof` must accept those.
  class BoundStorage extends Storage {
    constructor(
      ...[size, dtype, device, factory = storageFactory, ...surplus]: ConstructorParameters<typeof Storage>
    ) {
      super(size, dtype, device, factory, ...surplus);
    }
    static override [Symbol.hasInstance] = (value: unknown): boolean => value instanceof Storage;
    static override from_vector: typeof Storage.from_vector = (
      dtype,
      values,
      device,
      factory = storageFactory,
    ) => Storage.from_vector(dtype, values, device, factory);
    static override Load: typeof Storage.Load = (source, factory = storageFactory) =>
      Storage.Load(source, factory);
    static override Fromfile: typeof Storage.Fromfile = (source, dtype, count, factory = storageFactory) =>
      Storage.Fromfile(source, dtype, count, factory);
  }

  class BoundTensor extends Tensor {
    constructor(
      ...[shape, dtype, device, factory = tensorFactory, ...surplus]: ConstructorParameters<typeof Tensor>
    ) {
      super(shape, dtype, device, factory, ...surplus);
    }
    static override [Symbol.hasInstance] = (value: unknown): boolean => value instanceof Tensor;
    static override from_values: typeof Tensor.from_values = (
      dtype,
      shape,
      values,
      device,
      factory = tensorFactory,
    ) => Tensor.from_values(dtype, shape, values, device, factory);
    static override from_json: typeof Tensor.from_json = (json, device, factory = tensorFactory) =>
      Tensor.from_json(json, device, factory);
    static override Load: typeof Tensor.Load = (
      source: FileSource,
      second?: string | TensorFactory,
      third?: TensorFactory,
    ) => {
      const [name, factory = tensorFactory] = splitName(second, third);
      return name === undefined ? Tensor.Load(source, factory) : Tensor.Load(source, name, factory);
    };
    static override Fromfile: typeof Tensor.Fromfile = (source, dtype, count, factory = tensorFactory) =>
      Tensor.Fromfile(source, dtype, count, factory);
  }

  limitArguments('Storage', BoundStorage, storageCounts);
  limitArguments('Tensor', BoundTensor, tensorCounts);

  const design = {
    Type,
    Device,
    Scalar,
    Scope,
    Storage: BoundStorage,
    Tensor: BoundTensor,
    ...makersFor(tensorFactory),
  };
  return design satisfies api.Design;
}
