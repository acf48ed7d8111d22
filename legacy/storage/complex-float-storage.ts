import type { Value } from '../../api/index.js';
import { probe } from '../../profiler/hooks.js';
import { Device } from '../device.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import { Calloc_cpu, Free_cpu, Memcpy_cpu, round_capacity, type VoidPtr } from '../memory.js';
import { Calloc_gpu, Download, Free_gpu, Memcpy_gpu, Upload } from '../memory-gpu.js';
import { Type } from '../type.js';
import { Complexmem_cpu_cftf } from '../utils/complexmem-cpu.js';
import { Complexmem_gpu_cftf } from '../utils/complexmem-gpu.js';
import { to_complex_float } from '../utils/convert.js';
import { Fill_cpu_cf } from '../utils/fill-cpu.js';
import { Fill_gpu_cf } from '../utils/fill-gpu.js';
import { format_e, format_flat, format_nested } from '../utils/format.js';
import { Movemem_cpu_cf } from '../utils/movemem-cpu.js';
import { Movemem_gpu_cf } from '../utils/movemem-gpu.js';
import { FloatStorage } from './float-storage.js';
import { Storage_base } from './storage-base.js';

export class ComplexFloatStorage extends Storage_base {
  override Init(len: number, device: number): void {
    const cap = round_capacity(len);
    const memory = device === Device.cpu ? Calloc_cpu(cap, 8) : Calloc_gpu(cap, 8);
    this._Init_byptr(memory, len, device, cap);
  }

  override _Init_byptr(rawptr: VoidPtr, len: number, device: number, cap: number): void {
    this.Mem = rawptr;
    this.len = len;
    this.cap = cap;
    this.dtype = Type.ComplexFloat;
    this.device = device;
  }

  override _create_new_sametype(): intrusive_ptr<Storage_base> {
    return new intrusive_ptr<Storage_base>(new ComplexFloatStorage());
  }

  override clone(): intrusive_ptr<Storage_base> {
    const out = this._create_new_sametype();
    out.get().Init(this.len, this.device);
    if (this.device === Device.cpu) Memcpy_cpu(out.get().Mem, 0, this.Mem, this.len * 8);
    else Memcpy_gpu(out.get().Mem, 0, this.Mem, this.len, Type.ComplexFloat);
    return out;
  }

  override Move_memory(old_shape: readonly number[], mapper: readonly number[]): intrusive_ptr<Storage_base> {
    const out = this._create_new_sametype();
    out.get().Init(this.len, this.device);
    probe.sink?.copy(this.len * 8, this.device);
    if (this.device === Device.cpu) Movemem_cpu_cf(this.Mem, out.get().Mem, old_shape, mapper);
    else Movemem_gpu_cf(this.Mem, out.get().Mem, old_shape, mapper);
    return out;
  }

  override to(device: number): intrusive_ptr<Storage_base> {
    if (device === this.device) return new intrusive_ptr<Storage_base>(this);
    const out = this._create_new_sametype();
    out.get().Init(this.len, device);
    if (device === Device.cpu) new Float32Array(out.get().Mem).set(this.host_elems());
    else Upload(out.get().Mem, 0, this.host_elems());
    return out;
  }

  override to_(device: number): void {
    if (device === this.device) return;
    const elems = this.host_elems();
    const memory = device === Device.cpu ? Calloc_cpu(this.cap, 8) : Calloc_gpu(this.cap, 8);
    if (device === Device.cpu) {
      new Float32Array(memory).set(elems);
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
      const memory = this.device === Device.cpu ? Calloc_cpu(cap, 8) : Calloc_gpu(cap, 8);
      if (this.device === Device.cpu) {
        Memcpy_cpu(memory, 0, this.Mem, this.len * 8);
        Free_cpu(this.Mem);
      } else {
        Memcpy_gpu(memory, 0, this.Mem, this.len, Type.ComplexFloat);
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
    if (this.device === Device.cpu) Fill_cpu_cf(this.Mem, to_complex_float(value), this.len);
    else Fill_gpu_cf(this.Mem, to_complex_float(value), this.len);
  }

  override set_zeros(): void {
    this.fill(0);
  }

  override get_item(index: number): Value {
    const elem =
      this.device === Device.cpu
        ? new Float32Array(this.Mem, index * 8, 2)
        : new Float32Array(Download(this.Mem, index * 8, 8));
    return { re: elem[0], im: elem[1] };
  }

  override set_item(index: number, value: Value): void {
    const { re, im } = to_complex_float(value);
    if (this.device === Device.cpu) new Float32Array(this.Mem).set([re, im], 2 * index);
    else Upload(this.Mem, index * 8, Float32Array.of(re, im));
  }

  override to_vector(): Value[] {
    const elems = this.host_elems();
    const values: Value[] = [];
    for (let i = 0; i < this.len; i++) values.push({ re: elems[2 * i], im: elems[2 * i + 1] });
    return values;
  }

  override _from_vector(values: readonly Value[]): void {
    this.Init(values.length, Device.cpu);
    const elems = this.host_elems();
    for (let i = 0; i < this.len; i++) {
      const { re, im } = to_complex_float(values[i]);
      elems[2 * i] = re;
      elems[2 * i + 1] = im;
    }
  }

  override real(): intrusive_ptr<Storage_base> {
    return this.part(true);
  }

  override imag(): intrusive_ptr<Storage_base> {
    return this.part(false);
  }

  override print_elems(): string {
    const elems = this.host_elems();
    return format_flat(this.len, ' ]', (i) => `${format_e(elems[2 * i])}${format_e(elems[2 * i + 1], '+')}j`);
  }

  override PrintElem_byShape(shape: readonly number[], mapper: readonly number[]): string {
    const elems = this.host_elems();
    return format_nested(
      shape,
      mapper,
      (i) => `${format_e(elems[2 * i])}${format_e(elems[2 * i + 1], '+')}j`,
    );
  }

  private part(get_real: boolean): intrusive_ptr<Storage_base> {
    const out = new intrusive_ptr<Storage_base>(new FloatStorage());
    probe.sink?.copy(this.len * 4, this.device);
    if (this.device === Device.cpu) {
      out.get()._Init_byptr(Calloc_cpu(this.cap, 4), this.len, this.device, this.cap);
      Complexmem_cpu_cftf(this.Mem, out.get().Mem, this.len, get_real);
    } else {
      out.get()._Init_byptr(Calloc_gpu(this.cap, 4), this.len, this.device, this.cap);
      Complexmem_gpu_cftf(this.Mem, out.get().Mem, this.len, get_real);
    }
    return out;
  }

  /** The elements where JavaScript can read them: in place on the CPU, and as a copy from the GPU. */
  private host_elems(): Float32Array {
    if (this.device === Device.cpu) return new Float32Array(this.Mem, 0, 2 * this.len);
    return new Float32Array(Download(this.Mem, 0, this.len * 8));
  }
}
