import { refusal } from '../core/call.js';
import { isIndex } from '../core/checks.js';
import { show } from '../core/show.js';
import type { Dtype, ElementOf, Lanes } from '../dtype/dtype.js';
import { clearLanes, copyLanes, type Initial, newLanes, sublanes } from '../dtype/lanes.js';
import { type Allocator, StorageImplementation } from './storage-implementation.js';

export const CPU = -1;

export const cpuAllocator: Allocator<Lanes> = {
  device: CPU,
  allocate: newLanes,
  copy: copyLanes,
  clear: (dtype, block, start, count) => clearLanes(sublanes(dtype, block, start, count)),
};

export function checkIndex(index: number, size: number): void {
  if (!isIndex(index, size))
    throw refusal(`there is no element ${show(index)} in a storage of size ${size}.`);
}

export class CpuStorage<D extends Dtype = Dtype> extends StorageImplementation<D, Allocator<Lanes>> {
  constructor(dtype: D, size: number, initial?: Initial) {
    super(dtype, cpuAllocator, size, initial);
  }

  get(index: number): ElementOf<D> {
    checkIndex(index, this.size);
    return this.dtype.read(this.block, index);
  }

  set(index: number, value: ElementOf<D>): void {
    checkIndex(index, this.size);
    this.dtype.write(this.block, index, value);
  }

  /** The whole capacity. */
  data(): Lanes {
    return this.block;
  }
}
