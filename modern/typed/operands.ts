import { checkOptions, checkSurplus } from '../../support/arguments.js';
import { call, refusal } from '../core/call.js';
import { held } from '../core/holding.js';
import { show } from '../core/show.js';
import { Constant, toConstant, toElement } from '../dtype/constant.js';
import type { Dtype, ElementOf } from '../dtype/dtype.js';
import { checkDtype } from '../dtype/registry.js';
import { CPU } from '../storage/cpu-storage.js';
import type { Place } from '../tensor/allocate.js';
import type { Input } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { defaultTensorFactory } from '../tensor/tensor-implementation.js';
import { usable } from '../tensor/usable.js';
import type { Operand, Typed } from './types.js';

/** Where a new tensor goes: by default, the library's own memory on the CPU. */
export type Placement = Partial<Place>;

export function placeOf(place?: Placement): Place {
  if (place === undefined) return { device: CPU, factory: defaultTensorFactory };
  if (typeof place !== 'object' || place === null || Array.isArray(place)) {
    throw refusal(`the place must be an object such as { device: Device.gpu }, not ${show(place)}.`);
  }
  if ('makeTensor' in place || 'makeStorage' in place)
    throw refusal('the place must be an object such as { factory }, not the factory itself.');
  // A tensor stands for its own place, whatever else it has.
  if (!isTyped(place) && !('layout' in place && 'memory' in place))
    checkOptions(place, ['device', 'factory'], refusal);
  return { device: place.device ?? CPU, factory: place.factory ?? defaultTensorFactory };
}

function isTyped(value: unknown): value is Typed<Dtype> {
  return typeof value === 'object' && value !== null && held in value && 'sharesMemory' in value;
}

export function toTensor(tensor: Typed<Dtype>): TensorBase {
  if (!isTyped(tensor)) throw refusal(`${show(tensor)} is not a TypedTensor.`);
  return usable(tensor[held]);
}

/** With `storedAs`, a value is cast to that dtype at once, so a bigint need not fit an Int64. */
export function toInput(operand: Operand, storedAs?: Dtype): Input {
  if (isTyped(operand)) return usable(operand[held]);
  return storedAs ? new Constant(storedAs, toElement(storedAs, operand)) : toConstant(operand);
}

/** A value of a chosen dtype, as an operand: `floats.mul(scalar(Float, 2))` stays Float. */
export function scalar<D extends Dtype>(dtype: D, value: ElementOf<NoInfer<D>>, ...surplus: []): Constant<D> {
  checkSurplus('scalar', 2, surplus);
  return call('scalar', () => new Constant<D>(dtype, toElement(checkDtype(dtype), value)));
}
