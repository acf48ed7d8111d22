import type { Value } from '../../api/index.js';
import { probe } from '../../profiler/hooks.js';
import { Device } from '../device.js';
import { refuse } from '../error.js';
import { type intrusive_ptr, intrusive_ptr_base } from '../intrusive-ptr.js';
import { Free_cpu, type VoidPtr } from '../memory.js';
import { Free_gpu } from '../memory-gpu.js';
import { TYPE_SIZES, Type } from '../type.js';
import { GetElems_cpu, type Locators, SetElems_cpu } from '../utils/elems-cpu.js';
import { GetElems_gpu, SetElems_gpu } from '../utils/elems-gpu.js';

/**
 * Untyped memory and the integers that describe it. On its own it is a Void storage, which refuses
 * everything; a subclass for each dtype overrides the methods. `Storage` has checked their arguments.
 */
export class Storage_base extends intrusive_ptr_base {
  Mem: VoidPtr = null;
  len = 0;
  cap = 0;
  dtype: number = Type.Void;
  device: number = Device.cpu;

  /** The second phase of construction: allocates `len` zeros. */
  Init(_len: number, _device: number): void {
    this.unsupported('Init');
  }

  /** The other second phase: takes over memory that the caller allocated. */
  _Init_byptr(_rawptr: VoidPtr, _len: number, _device: number, _cap: number): void {
    this.unsupported('_Init_byptr');
  }

  /** A storage of this class that still awaits its second phase. */
  _create_new_sametype(): intrusive_ptr<Storage_base> {
    return this.unsupported('_create_new_sametype');
  }

  clone(): intrusive_ptr<Storage_base> {
    return this.unsupported('clone');
  }

  /** A copy with the elements in logical order. `mapper[i]` is the place of axis i in `old_shape`. */
  Move_memory(_old_shape: readonly number[], _mapper: readonly number[]): intrusive_ptr<Storage_base> {
    return this.unsupported('Move_memory');
  }

  to(_device: number): intrusive_ptr<Storage_base> {
    return this.unsupported('to');
  }

  to_(_device: number): void {
    this.unsupported('to_');
  }

  resize(_len: number): void {
    this.unsupported('resize');
  }

  append(_value: Value): void {
    this.unsupported('append');
  }

  fill(_value: Value): void {
    this.unsupported('fill');
  }

  set_zeros(): void {
    this.unsupported('set_zeros');
  }

  get_item(_index: number): Value {
    return this.unsupported('at');
  }

  set_item(_index: number, _value: Value): void {
    this.unsupported('set_at');
  }

  to_vector(): Value[] {
    return this.unsupported('to_vector');
  }

  /** The other way to set up a storage on the CPU: with these elements. */
  _from_vector(_values: readonly Value[]): void {
    this.unsupported('from_vector');
  }

  real(): intrusive_ptr<Storage_base> {
    return this.unsupported('real');
  }

  imag(): intrusive_ptr<Storage_base> {
    return this.unsupported('imag');
  }

  print_elems(): string {
    return this.unsupported('print');
  }

  PrintElem_byShape(_shape: readonly number[], _mapper: readonly number[]): string {
    return this.unsupported('print');
  }

  /** Copies a selection to `out`, which has this dtype and device. Shape and locators are in memory order. */
  GetElem_byShape(out: Storage_base, shape: readonly number[], locators: Locators): void {
    const size = TYPE_SIZES[this.dtype];
    probe.sink?.copy(out.len * size, this.device);
    if (this.device === Device.cpu) GetElems_cpu(this.Mem, out.Mem, size, shape, locators);
    else GetElems_gpu(this.Mem, out.Mem, this.dtype, shape, locators);
  }

  /** The reverse of `GetElem_byShape`. With `is_scalar`, the one element of `source` fills the selection. */
  SetElem_byShape(
    source: Storage_base,
    shape: readonly number[],
    locators: Locators,
    is_scalar: boolean,
  ): void {
    const size = TYPE_SIZES[this.dtype];
    probe.sink?.copy(source.len * size, this.device);
    if (this.device === Device.cpu) SetElems_cpu(source.Mem, this.Mem, size, shape, locators, is_scalar);
    else SetElems_gpu(source.Mem, this.Mem, this.dtype, shape, locators, is_scalar);
  }

  override destruct(): void {
    if (this.Mem === null) return;
    if (this.device === Device.cpu) Free_cpu(this.Mem);
    else Free_gpu(this.Mem);
    this.Mem = null;
  }

  private unsupported(call: string): never {
    refuse(`Storage.${call}`, `not defined for a storage of ${Type.getname(this.dtype)}.`);
  }
}
