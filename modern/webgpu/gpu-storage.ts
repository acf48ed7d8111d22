import { copy, GpuBuffer, type NumberType, type View } from '../../gpu/index.js';
import { probe } from '../../profiler/hooks.js';
import { UnsupportedError } from '../core/call.js';
import type { Dtype, ElementOf, Lanes } from '../dtype/dtype.js';
import { bytesOf, newLanes } from '../dtype/lanes.js';
import { CPU, checkIndex } from '../storage/cpu-storage.js';
import { Device } from '../storage/devices.js';
import { type Allocator, StorageImplementation } from '../storage/storage-implementation.js';
import type { Kernels } from '../tensor/kernels.js';
import { namingCall } from './naming-call.js';

export function numberTypeOf({ name, wgsl }: Dtype): NumberType {
  if (!wgsl)
    throw new UnsupportedError(`${name} has no WGSL form. Keep it on Device.cpu, or cast it with astype.`);
  return wgsl;
}

function run(dtype: Dtype, buffer: GpuBuffer, offset: number, count: number): View {
  return { buffer, type: numberTypeOf(dtype), shape: [count], offset };
}

const gpuAllocator: Allocator<GpuBuffer> = {
  device: Device.gpu,
  allocate(dtype, count) {
    numberTypeOf(dtype);
    return namingCall(() => new GpuBuffer(count * dtype.bytes));
  },
  copy: (dtype, target, source, count) =>
    namingCall(() => copy(run(dtype, target, 0, count), run(dtype, source, 0, count))),
  clear: (dtype, block, start, count) =>
    namingCall(() => copy(run(dtype, block, start, count), { type: numberTypeOf(dtype), value: 0 })),
  free: (block) => block.free(),
};

/** Elements that stay on the GPU. No pointer reaches them, so there is no `data`. */
export class GpuStorage<D extends Dtype = Dtype> extends StorageImplementation<D, Allocator<GpuBuffer>> {
  constructor(
    dtype: D,
    size: number,
    readonly kernels: Kernels,
  ) {
    super(dtype, gpuAllocator, size);
  }

  /** Replaced whenever the capacity grows. */
  get buffer(): GpuBuffer {
    return this.block;
  }

  get(index: number): ElementOf<D> {
    checkIndex(index, this.size);
    return this.dtype.read(this.read(index, 1), 0);
  }

  set(index: number, value: ElementOf<D>): void {
    checkIndex(index, this.size);
    const lanes = newLanes(this.dtype, 1);
    this.dtype.write(lanes, 0, value);
    this.write(index, lanes);
  }

  read(start: number, count: number): Lanes {
    const { bytes } = this.dtype;
    return this.#received(namingCall(() => this.block.read(start * bytes, count * bytes)));
  }

  async readAsync(start: number, count: number): Promise<Lanes> {
    const { bytes } = this.dtype;
    return this.#received(await this.block.readAsync(start * bytes, count * bytes));
  }

  write(start: number, lanes: Lanes): void {
    namingCall(() => this.block.write(lanes, start * this.dtype.bytes));
    probe.sink?.transfer(lanes.byteLength, CPU, this.device);
  }

  dispose(): void {
    this.release();
  }

  #received(bytes: Uint8Array): Lanes {
    const lanes = newLanes(this.dtype, bytes.length / this.dtype.bytes);
    bytesOf(lanes).set(bytes);
    probe.sink?.transfer(bytes.length, this.device, CPU);
    return lanes;
  }
}
