import { copy, GpuBuffer, type NumberType, type View } from '../gpu/index.js';
import { probe } from '../profiler/hooks.js';
import { Device } from './device.js';
import { count_allocation, count_free, type VoidPtr } from './memory.js';
import { TYPE_SIZES } from './type.js';

// biome-ignore format: indexed by dtype id
export const GPU_TYPES = [null, 'c128', 'c64', 'f64', 'f32', 'i64', 'u64', 'i32', 'u32', 'i16', 'u16',
  'bool'] as NumberType[];

export function Calloc_gpu(count: number, size: number): VoidPtr {
  const memory = new GpuBuffer(count * size);
  count_allocation(memory, Device.gpu);
  return memory;
}

export function Free_gpu(memory: VoidPtr): void {
  count_free(memory, Device.gpu);
  memory.free();
}

/** `reinterpret_cast` on the device: the memory as a row-major array of a dtype. */
export function reinterpret_gpu(memory: VoidPtr, dtype: number, shape: readonly number[]): View {
  return { buffer: memory, type: GPU_TYPES[dtype], shape };
}

/** Copies `len` elements within the device, to the place `offset` elements into `des`. */
export function Memcpy_gpu(des: VoidPtr, offset: number, src: VoidPtr, len: number, dtype: number): void {
  probe.sink?.copy(len * TYPE_SIZES[dtype], Device.gpu);
  copy({ ...reinterpret_gpu(des, dtype, [len]), offset }, reinterpret_gpu(src, dtype, [len]));
}

export function Upload(des: VoidPtr, offset: number, data: ArrayBufferView): void {
  probe.sink?.transfer(data.byteLength, Device.cpu, Device.gpu);
  des.write(data, offset);
}

export function Download(src: VoidPtr, offset: number, bytes: number): ArrayBuffer {
  probe.sink?.transfer(bytes, Device.gpu, Device.cpu);
  return src.read(offset, bytes).buffer;
}
