import type { Value } from '../../api/index.js';
import { probe } from '../../profiler/hooks.js';
import { Device } from '../device.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import { Calloc_cpu, Free_cpu, Memcpy_cpu, reinterpret, round_capacity, type VoidPtr } from '../memory.js';
import { Calloc_gpu, Download, Free_gpu, Memcpy_gpu, Upload } from '../memory-gpu.js';
import { Type } from '../type.js';
import { to_uint32 } from '../utils/convert.js';
import { Fill_cpu_u32 } from '../utils/fill-cpu.js';
import { Fill_gpu_u32 } from '../utils/fill-gpu.js';
import { format_flat, format_nested } from '../utils/format.js';
import { Movemem_cpu_u32 } from '../utils/movemem-cpu.js';
import { Movemem_gpu_u32 } from '../utils/movemem-gpu.js';
import { Storage_base } from './storage-base.js';

export class Uint32Storage extends Storage_base {
  override Init(len: number, device: number): void {
    const cap = round_capacity(len);
    const memory = device === Device.cpu ? Calloc_cpu(cap, 4) : Calloc_gpu(cap, 4);
    this._Init_byptr(memory, len, device, cap);
  }

  override _Init_byptr(rawptr: VoidPtr, len: number, device: number, cap: number): void {
    this.Mem = rawptr;
    this.len = len;
    this.cap = cap;
    this.dtype = Type.Uint32;
    this.device = device;
  }

  override _create_new_sametype(): intrusive_ptr<Storage_base> {
    return new intrusive_ptr<Storage_base>(new Uint32Storage());
  }

  override clone(): intrusive_ptr<Storage_base> {
    const out = this._create_new_sametype();
    out.get().Init(this.len, this.device);
    if (this.device === Device.cpu) Memcpy_cpu(out.get().Mem, 0, this.Mem, this.len * 4);
    else Memcpy_gpu(out.get().Mem, 0, this.Mem, this.len, Type.Uint32);
    return out;
  }

  override Move_memory(old_shape: readonly number[], mapper: readonly number[]): intrusive_ptr<Storage_base> {
    const out = this._create_new_sametype();
    out.get().Init(this.len, this.device);
    probe.sink?.copy(this.len * 4, this.device);
    if (this.device === Device.cpu) Movemem_cpu_u32(this.Mem, out.get().Mem, old_shape, mapper);
    else Movemem_gpu_u32(this.Mem, out.get().Mem, old_shape, mapper);
    return out;
  }

  override to(device: number): intrusive_ptr<Storage_base> {
    if (device === this.device) return new intrusive_ptr<Storage_base>(this);
    const out = this._create_new_sametype();
    out.get().Init(this.len, device);
    if (device === Device.cpu) new Uint32Array(out.get().Mem).set(this.host_elems());
    else Upload(out.get().Mem, 0, this.host_elems());
    return out;
  }

  override to_(device: number): void {
    if (device === this.device) return;
    const elems = this.host_elems();
    const memory = device === Device.cpu ? Calloc_cpu(this.cap, 4) : Calloc_gpu(this.cap, 4);
    if (device === Device.cpu) {
      new Uint32Array(memory).set(elems);
      Free_gpu(this.Mem);
    } else {
      Upload(memory, 0, elems);
      Free_cpu(this.Mem);
    }
    this.Mem = memory;
    this.device = device;
  }

  override resize(len: number): void {
    if (len > this.cap) {
      const cap = round_capacity(len);
      const memory = this.device === Device.cpu ? Calloc_cpu(cap, 4) : Calloc_gpu(cap, 4);
      if (this.device === Device.cpu) {
        Memcpy_cpu(memory, 0, this.Mem, this.len * 4);
        Free_cpu(this.Mem);
      } else {
        Memcpy_gpu(memory, 0, this.Mem, this.len, Type.Uint32);
        Free_gpu(this.Mem);
      }
      this.Mem = memory;
      this.cap = cap;
    }
    this.len = len;
  }

  override append(value: Value): void {
    this.resize(this.len + 1);
    this.set_item(this.len - 1, value);
  }

  override fill(value: Value): void {
    if (this.device === Device.cpu) Fill_cpu_u32(this.Mem, to_uint32(value), this.len);
    else Fill_gpu_u32(this.Mem, to_uint32(value), this.len);
  }

  override set_zeros(): void {
    this.fill(0);
  }

  override get_item(index: number): Value {
    const elem =
      this.device === Device.cpu
        ? new Uint32Array(this.Mem, index * 4, 1)
        : new Uint32Array(Download(this.Mem, index * 4, 4));
    return elem[0];
  }

  override set_item(index: number, value: Value): void {
    const elem = to_uint32(value);
    if (this.device === Device.cpu) new Uint32Array(this.Mem)[index] = elem;
    else Upload(this.Mem, index * 4, Uint32Array.of(elem));
  }

  override to_vector(): Value[] {
    const elems = this.host_elems();
    const values: Value[] = [];
    for (let i = 0; i < this.len; i++) values.push(elems[i]);
    return values;
  }

  override _from_vector(values: readonly Value[]): void {
    this.Init(values.length, Device.cpu);
    const elems = this.host_elems();
    for (let i = 0; i < this.len; i++) elems[i] = to_uint32(values[i]);
  }

  override print_elems(): string {
    const elems = this.host_elems();
    return format_flat(this.len, ' ]', (i) => String(elems[i]).padStart(10));
  }

  override PrintElem_byShape(shape: readonly number[], mapper: readonly number[]): string {
    // The real library's format string is uninitialised here. A read past the end stands in for that.
    const elems =
      this.device === Device.cpu ? reinterpret(this.Mem, Type.Uint64, this.len) : this.host_elems();
    return format_nested(shape, mapper, (i) => String(elems[i]).padStart(10));
  }

  /** The elements where JavaScript can read them: in place on the CPU, and as a copy from the GPU. */
  private host_elems(): Uint32Array {
    if (this.device === Device.cpu) return new Uint32Array(this.Mem, 0, this.len);
    return new Uint32Array(Download(this.Mem, 0, this.len * 4));
  }
}
