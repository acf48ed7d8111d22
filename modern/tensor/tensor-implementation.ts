import type { Dtype, ElementOf } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import { defaultStorageFactory } from '../storage/devices.js';
import type { StorageBase, StorageFactory } from '../storage/storage-base.js';
import { type AxisRange, Layout } from './layout.js';
import type { TensorBase, TensorFactory } from './tensor-base.js';

/** A layout over a storage. The storage's type carries the allocator, and so the device. */
export class TensorImplementation<D extends Dtype = Dtype, S extends StorageBase<D> = StorageBase<D>>
  implements TensorBase<D>
{
  readonly dtype: D;
  readonly device: number;

  constructor(
    readonly memory: S,
    readonly layout: Layout,
    readonly factory: TensorFactoryImplementation,
  ) {
    this.dtype = memory.dtype;
    this.device = memory.device;
  }

  get(locator: readonly number[]): ElementOf<D> {
    return this.memory.get(this.layout.position(locator));
  }

  set(locator: readonly number[], value: ElementOf<D>): void {
    this.memory.set(this.layout.position(locator), value);
  }

  permute(axes: readonly number[]): TensorImplementation<D, S> {
    return this.#view(this.layout.permute(axes));
  }

  reshape(shape: readonly number[]): TensorImplementation<D, S> {
    return this.#view(this.layout.reshape(shape));
  }

  slice(ranges: readonly AxisRange[]): TensorImplementation<D, S> {
    return this.#view(this.layout.slice(ranges));
  }

  grow(shape: readonly number[]): TensorImplementation<D, S> | undefined {
    // What lies past this tensor's end belongs to another view.
    if (this.layout.end !== this.memory.size) return undefined;
    const layout = this.layout.reshape(shape);
    this.memory.resize(layout.end);
    return this.#view(layout);
  }

  #view(layout: Layout): TensorImplementation<D, S> {
    return new TensorImplementation(this.memory, layout, this.factory);
  }
}

/** Makes tensors on the storages of a StorageFactory. */
export class TensorFactoryImplementation implements TensorFactory {
  constructor(readonly storages: StorageFactory) {}

  makeTensor(
    dtype: Dtype,
    shape: readonly number[],
    device: number,
    initial?: Initial,
  ): TensorImplementation {
    const layout = Layout.rowMajor(shape);
    return new TensorImplementation(
      this.storages.makeStorage(dtype, layout.size, device, initial),
      layout,
      this,
    );
  }
}

export const defaultTensorFactory = new TensorFactoryImplementation(defaultStorageFactory);
