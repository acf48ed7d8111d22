import { refusal } from '../core/call.js';
import { checkShape, checkSize } from '../core/checks.js';
import { track } from '../core/lifetime.js';
import { show } from '../core/show.js';
import type { Dtype } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import type { StorageBase, StorageFactory } from '../storage/storage-base.js';
import { inverse } from './layout.js';
import type { TensorBase, TensorFactory } from './tensor-base.js';

/** Where a new tensor is to be made. Any TensorBase stands for its own place. */
export interface Place {
  readonly factory: TensorFactory;
  readonly device: number;
}

function checkMade(made: Dtype, wanted: Dtype): void {
  if (made !== wanted) throw refusal(`the factory was asked for ${wanted.name} and made ${made?.name}.`);
}

/** A new tensor, which lies in memory as `mapper` says, or else contiguously. */
export function allocate(
  place: Place,
  dtype: Dtype,
  shape: readonly number[],
  mapper?: readonly number[],
  initial: Initial = 'zeros',
): TensorBase {
  checkShape(shape);
  if (mapper?.some((position, axis) => position !== axis)) {
    const inMemory = inverse(mapper).map((axis) => shape[axis]);
    return allocate(place, dtype, inMemory, undefined, initial).permute(mapper);
  }
  if (typeof place.factory?.makeTensor !== 'function')
    throw refusal(`${show(place.factory)} is not a TensorFactory.`);
  const tensor = place.factory.makeTensor(dtype, shape, place.device, initial);
  track(tensor.memory);
  checkMade(tensor.dtype, dtype);
  return tensor;
}

/** The same for a caller that will set every element before it reads any. */
export function allocateResult(
  place: Place,
  dtype: Dtype,
  shape: readonly number[],
  mapper?: readonly number[],
): TensorBase {
  return allocate(place, dtype, shape, mapper, 'anything');
}

export function allocateStorage(
  factory: StorageFactory,
  dtype: Dtype,
  size: number,
  device: number,
): StorageBase {
  checkSize(size);
  if (typeof factory?.makeStorage !== 'function') throw refusal(`${show(factory)} is not a StorageFactory.`);
  const storage = factory.makeStorage(dtype, size, device);
  track(storage);
  checkMade(storage.dtype, dtype);
  return storage;
}
