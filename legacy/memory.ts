import { probe } from '../profiler/hooks.js';
import { Device } from './device.js';
import { refuse } from './error.js';
import { TYPE_SIZES, Type } from './type.js';

/** `void*`: bytes whose type only a dtype id beside them tells. It is an ArrayBuffer or a GpuBuffer. */
export type VoidPtr = any;

let allocations = 0;
let frees = 0;

export function live_allocations(): number {
  return allocations - frees;
}

export function count_allocation(memory: VoidPtr, device: number): void {
  allocations++;
  probe.sink?.allocate(memory, memory.byteLength, device);
}

export function count_free(memory: VoidPtr, device: number): void {
  frees++;
  probe.sink?.free(memory, memory.byteLength, device);
}

export function Calloc_cpu(count: number, size: number): VoidPtr {
  const memory = new ArrayBuffer(count * size);
  count_allocation(memory, Device.cpu);
  return memory;
}

export function Free_cpu(memory: VoidPtr): void {
  count_free(memory, Device.cpu);
}

export function Memcpy_cpu(des: VoidPtr, offset: number, src: VoidPtr, bytes: number): void {
  probe.sink?.copy(bytes, Device.cpu);
  new Uint8Array(des).set(new Uint8Array(src, 0, bytes), offset);
}

/** Capacity grows in steps of two elements, so a run of appends copies quadratically much. */
export function round_capacity(len: number): number {
  return len + (len % 2);
}

// biome-ignore format: indexed by dtype id
const ARRAYS: any[] = [null, Float64Array, Float32Array, Float64Array, Float32Array, BigInt64Array, BigUint64Array,
  Int32Array, Uint32Array, Int16Array, Uint16Array, Uint8Array];

/**
 * `reinterpret_cast` to the first `len` elements of a dtype; a complex element is two array entries.
 * Where C++ would run off the end of the allocation, this throws.
 */
export function reinterpret(memory: VoidPtr, dtype: number, len: number): any {
  const bytes = len * TYPE_SIZES[dtype];
  if (bytes > memory.byteLength) {
    refuse(
      'Invalid memory access',
      `${len} elements of ${Type.getname(dtype)} do not fit in ${memory.byteLength} bytes. ` +
        'The legacy design reads this dtype as a wider one here; cast with astype() first.',
    );
  }
  return new ARRAYS[dtype](memory, 0, bytes / ARRAYS[dtype].BYTES_PER_ELEMENT);
}
