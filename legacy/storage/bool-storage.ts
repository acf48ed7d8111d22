import type { Value } from '../../api/index.js';
import { Device } from '../device.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import { Calloc_cpu, Free_cpu, Memcpy_cpu, round_capacity, type VoidPtr } from '../memory.js';
import { Type } from '../type.js';
import { to_bool } from '../utils/convert.js';
import { Fill_cpu_b } from '../utils/fill-cpu.js';
import { format_flat, format_nested } from '../utils/format.js';
import { Movemem_cpu_b } from '../utils/movemem-cpu.js';
import { Storage_base } from './storage-base.js';

export class BoolStorage extends Storage_base {
  override Init(len: number, device: number): void {
    const cap = round_capacity(len);
    this._Init_byptr(Calloc_cpu(cap, 1), len, device, cap);
  }

  override _Init_byptr(rawptr: VoidPtr, len: number, device: number, cap: number): void {
    this.Mem = rawptr;
    this.len = len;
    this.cap = cap;
    this.dtype = Type.Bool;
    this.device = device;
  }

  override _create_new_sametype(): intrusive_ptr<Storage_base> {
    return new intrusive_ptr<Storage_base>(new BoolStorage());
  }

  override clone(): intrusive_ptr<Storage_base> {
    const out = this._create_new_sametype();
    out.get().Init(this.len, this.device);
    Memcpy_cpu(out.get().Mem, 0, this.Mem, this.len * 1);
    return out;
  }

  override Move_memory(old_shape: readonly number[], mapper: readonly number[]): intrusive_ptr<Storage_base> {
    const out = this._create_new_sametype();
    out.get().Init(this.len, this.device);
    Movemem_cpu_b(this.Mem, out.get().Mem, old_shape, mapper);
    return out;
  }

  override to(_device: number): intrusive_ptr<Storage_base> {
    return new intrusive_ptr<Storage_base>(this);
  }

  override to_(_device: number): void {}

  override resize(len: number): void {
    if (len > this.cap) {
      const cap = round_capacity(len);
      const memory = Calloc_cpu(cap, 1);
      Memcpy_cpu(memory, 0, this.Mem, this.len * 1);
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
    Fill_cpu_b(this.Mem, to_bool(value), this.len);
  }

  override set_zeros(): void {
    this.fill(0);
  }

  override get_item(index: number): Value {
    const elems = new Uint8Array(this.Mem);
    return elems[index] !== 0;
  }

  override set_item(index: number, value: Value): void {
    const elems = new Uint8Array(this.Mem);
    elems[index] = to_bool(value) ? 1 : 0;
  }

  override to_vector(): Value[] {
    const elems = new Uint8Array(this.Mem);
    const values: Value[] = [];
    for (let i = 0; i < this.len; i++) values.push(elems[i] !== 0);
    return values;
  }

  override _from_vector(values: readonly Value[]): void {
    this.Init(values.length, Device.cpu);
    const elems = new Uint8Array(this.Mem);
    for (let i = 0; i < this.len; i++) elems[i] = to_bool(values[i]) ? 1 : 0;
  }

  override print_elems(): string {
    const elems = new Uint8Array(this.Mem);
    return format_flat(this.len, ']', (i) => (elems[i] ? 'True ' : 'False'));
  }

  override PrintElem_byShape(shape: readonly number[], mapper: readonly number[]): string {
    const elems = new Uint8Array(this.Mem);
    return format_nested(shape, mapper, (i) => (elems[i] ? 'True ' : 'False'));
  }
}
