import type { Value } from '../../api/index.js';
import { Device } from '../device.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import { Calloc_cpu, Free_cpu, Memcpy_cpu, round_capacity, type VoidPtr } from '../memory.js';
import { Type } from '../type.js';
import { Complexmem_cpu_cftf } from '../utils/complexmem-cpu.js';
import { to_complex_float } from '../utils/convert.js';
import { Fill_cpu_cf } from '../utils/fill-cpu.js';
import { format_e, format_flat, format_nested } from '../utils/format.js';
import { Movemem_cpu_cf } from '../utils/movemem-cpu.js';
import { FloatStorage } from './float-storage.js';
import { Storage_base } from './storage-base.js';

export class ComplexFloatStorage extends Storage_base {
  override Init(len: number, device: number): void {
    const cap = round_capacity(len);
    this._Init_byptr(Calloc_cpu(cap, 8), len, device, cap);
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
    Memcpy_cpu(out.get().Mem, 0, this.Mem, this.len * 8);
    return out;
  }

  override Move_memory(old_shape: readonly number[], mapper: readonly number[]): intrusive_ptr<Storage_base> {
    const out = this._create_new_sametype();
    out.get().Init(this.len, this.device);
    Movemem_cpu_cf(this.Mem, out.get().Mem, old_shape, mapper);
    return out;
  }

  override to(_device: number): intrusive_ptr<Storage_base> {
    return new intrusive_ptr<Storage_base>(this);
  }

  override to_(_device: number): void {}

  override resize(len: number): void {
    if (len > this.cap) {
      const cap = round_capacity(len);
      const memory = Calloc_cpu(cap, 8);
      Memcpy_cpu(memory, 0, this.Mem, this.len * 8);
      Free_cpu(this.Mem);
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
    Fill_cpu_cf(this.Mem, to_complex_float(value), this.len);
  }

  override set_zeros(): void {
    this.fill(0);
  }

  override get_item(index: number): Value {
    const elems = new Float32Array(this.Mem);
    return { re: elems[2 * index], im: elems[2 * index + 1] };
  }

  override set_item(index: number, value: Value): void {
    const elems = new Float32Array(this.Mem);
    const { re, im } = to_complex_float(value);
    elems[2 * index] = re;
    elems[2 * index + 1] = im;
  }

  override to_vector(): Value[] {
    const elems = new Float32Array(this.Mem);
    const values: Value[] = [];
    for (let i = 0; i < this.len; i++) values.push({ re: elems[2 * i], im: elems[2 * i + 1] });
    return values;
  }

  override _from_vector(values: readonly Value[]): void {
    this.Init(values.length, Device.cpu);
    const elems = new Float32Array(this.Mem);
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
    const elems = new Float32Array(this.Mem);
    return format_flat(this.len, ' ]', (i) => `${format_e(elems[2 * i])}${format_e(elems[2 * i + 1], '+')}j`);
  }

  override PrintElem_byShape(shape: readonly number[], mapper: readonly number[]): string {
    const elems = new Float32Array(this.Mem);
    return format_nested(
      shape,
      mapper,
      (i) => `${format_e(elems[2 * i])}${format_e(elems[2 * i + 1], '+')}j`,
    );
  }

  private part(get_real: boolean): intrusive_ptr<Storage_base> {
    const out = new intrusive_ptr<Storage_base>(new FloatStorage());
    out.get()._Init_byptr(Calloc_cpu(this.cap, 4), this.len, this.device, this.cap);
    Complexmem_cpu_cftf(this.Mem, out.get().Mem, this.len, get_real);
    return out;
  }
}
