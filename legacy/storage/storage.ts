import type { FileSource, Scalar as ScalarApi, Storage as StorageApi, Value } from '../../api/index.js';
import { probe, timed } from '../../profiler/hooks.js';
import { checkSurplus, limitArguments } from '../../support/arguments.js';
import type { Tolerance } from '../../support/closeness.js';
import type { TensorJson } from '../../support/json-values.js';
import { liveView } from '../../support/live-view.js';
import { overload_brackets } from '../brackets.js';
import {
  check_cast,
  check_complex,
  check_device,
  check_dtype,
  check_list,
  check_same_device,
  check_size,
} from '../checks.js';
import { are_close, are_equal, check_listable, check_printable, contents, to_json } from '../contents.js';
import { Device, device_name } from '../device.js';
import { refuse, show } from '../error.js';
import { read_source, write_target } from '../file-io.js';
import { FileReader } from '../file-reader.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import { box, dtype_of, type Scalar } from '../scalar/scalar.js';
import { block } from '../scope.js';
import { PRINTED_NAMES, TYPE_SIZES, Type } from '../type.js';
import { ElemCast_cpu } from '../utils/cast-cpu.js';
import { ElemCast_gpu } from '../utils/cast-gpu.js';
import { Sproxy } from './sproxy.js';
import { Storage_base } from './storage-base.js';
import { raw_bytes, read_raw, read_storage, storage_bytes } from './storage-file.js';
import { USIInit } from './usi-init.js';

const construct = timed(
  'new Storage',
  (size: number | undefined, dtype: number, device: number) =>
    new intrusive_ptr(size === undefined ? new Storage_base() : allocate(size, dtype, device)),
);

/** A handle: a counted pointer to the Storage_base that does the work. */
export class Storage implements StorageApi, Disposable {
  [index: number]: any;

  /** What a deep comparison sees. */
  readonly contents: object = liveView(this, contents);
  _impl: intrusive_ptr<Storage_base>;

  /** With no arguments it is Void until `Init`. Given a pointer, it takes that pointer over. */
  constructor(
    size?: number | intrusive_ptr<Storage_base>,
    dtype: number = Type.Double,
    device: number = Device.cpu,
    ...surplus: []
  ) {
    checkSurplus('Storage', 3, surplus);
    if (size instanceof intrusive_ptr) this._impl = size;
    else {
      this._impl = construct(size, dtype, device);
      probe.sink?.made(this);
    }
  }

  static from_vector(dtype: number, values: readonly Value[], device: number = Device.cpu): Storage {
    return storage_of_values('Storage.from_vector', dtype, values, device);
  }

  static Load(source: FileSource): Storage {
    return read_storage(new FileReader('Storage.Load', read_source('Storage.Load', source)));
  }

  static Fromfile(source: FileSource, dtype: number, count = -1): Storage {
    return read_raw('Storage.Fromfile', read_source('Storage.Fromfile', source), dtype, count);
  }

  /** Points this handle at a new storage of zeros. */
  Init(size: number, dtype: number = Type.Double, device: number = Device.cpu): void {
    block(() => this._impl.reset(new Storage(size, dtype, device)._impl.get()));
  }

  dtype(): number {
    return this._impl.get().dtype;
  }

  device(): number {
    return this._impl.get().device;
  }

  size(): number {
    return this._impl.get().len;
  }

  capacity(): number {
    return this._impl.get().cap;
  }

  to_vector(): Value[] {
    check_listable('Storage.to_vector', this);
    return this._impl.get().to_vector();
  }

  at(index: number): Scalar {
    return new Sproxy('Storage.at', this._impl.get(), index).get();
  }

  back(): Scalar {
    if (this.size() === 0) refuse('Storage.back', 'the storage is empty.');
    return this.at(this.size() - 1);
  }

  set_at(index: number, value: ScalarApi | Value): void {
    new Sproxy('Storage.set_at', this._impl.get(), index).set(value);
  }

  append(value: ScalarApi | Value): void {
    const scalar = box('Storage.append', value);
    check_cast('Storage.append', scalar.dtype(), this.dtype());
    check_size('Storage.append', this.size() + 1, this.dtype());
    this._impl.get().append(scalar.value());
  }

  fill(value: ScalarApi | Value): void {
    const scalar = box('Storage.fill', value);
    check_cast('Storage.fill', scalar.dtype(), this.dtype());
    this._impl.get().fill(scalar.value());
  }

  set_zeros(): void {
    this._impl.get().set_zeros();
  }

  resize(size: number): void {
    check_size('Storage.resize', size, this.dtype());
    this._impl.get().resize(size);
  }

  astype(dtype: number): Storage {
    const source = this._impl.get();
    check_dtype('Storage.astype', source.dtype);
    check_dtype('Storage.astype', dtype);
    check_cast('Storage.astype', source.dtype, dtype);
    if (dtype === source.dtype) return new Storage(this._impl.copy());
    return block(() => {
      const out = new Storage(source.len, dtype, source.device);
      const casts = source.device === Device.cpu ? ElemCast_cpu : ElemCast_gpu;
      probe.sink?.copy(source.len * TYPE_SIZES[dtype], source.device);
      casts[source.dtype][dtype]!(source.Mem, out._impl.get().Mem, source.len);
      return out;
    });
  }

  clone(): Storage {
    return block(() => new Storage(this._impl.get().clone()));
  }

  to(device: number): Storage {
    check_device('Storage.to', device);
    return block(() => new Storage(this._impl.get().to(device)));
  }

  to_(device: number): void {
    check_device('Storage.to_', device);
    this._impl.get().to_(device);
  }

  real(): Storage {
    check_complex('Storage.real', this.dtype());
    return block(() => new Storage(this._impl.get().real()));
  }

  imag(): Storage {
    check_complex('Storage.imag', this.dtype());
    return block(() => new Storage(this._impl.get().imag()));
  }

  equals(other: StorageApi): boolean {
    const right = as_storage('Storage.equals', other);
    if (right.dtype() !== this.dtype()) {
      const names = `${Type.getname(this.dtype())} with ${Type.getname(right.dtype())}`;
      refuse('Storage.equals', `cannot compare ${names}. Cast one with astype() first.`);
    }
    check_same_device('Storage.equals', this.device(), right.device());
    if (right.size() !== this.size()) return false;
    return are_equal(this, right);
  }

  allclose(other: StorageApi, tolerance?: Tolerance): boolean {
    return are_close('Storage.allclose', this, as_storage('Storage.allclose', other), tolerance);
  }

  toJSON(): TensorJson {
    return to_json('Storage.toJSON', this);
  }

  print(): string {
    check_printable('Storage.print', this);
    const { dtype, device, len } = this._impl.get();
    const header = `dtype : ${PRINTED_NAMES[dtype]}\ndevice: ${device_name(device)}\nsize  : ${len}\n`;
    return `${header}${this._impl.get().print_elems()}\n`;
  }

  Save(): Uint8Array;
  Save(path: string): void;
  Save(path?: string): Uint8Array | undefined {
    check_dtype('Storage.Save', this.dtype());
    return write_target('Storage.Save', path, storage_bytes(this));
  }

  Tofile(): Uint8Array;
  Tofile(path: string): void;
  Tofile(path?: string): Uint8Array | undefined {
    check_dtype('Storage.Tofile', this.dtype());
    return write_target('Storage.Tofile', path, raw_bytes(this).slice());
  }

  [Symbol.dispose](): void {
    this._impl[Symbol.dispose]();
  }
}

limitArguments('Storage', Storage, { from_vector: 3, Fromfile: 3, Init: 3 });

overload_brackets(
  'Storage',
  Storage.prototype,
  (self, subscript) => self.at(index_of(subscript)).value(),
  (self, subscript, value) => self.set_at(index_of(subscript), value),
);

function index_of(subscript: string): number {
  if (!/^-?\d+$/.test(subscript)) refuse('Storage[]', `${show(subscript)} is not an index.`);
  return Number(subscript);
}

function allocate(size: number, dtype: number, device: number): Storage_base {
  check_dtype('Storage', dtype);
  check_size('Storage', size, dtype);
  check_device('Storage', device);
  const storage = USIInit[dtype]();
  storage.Init(size, device);
  return storage;
}

export function storage_of_values(
  call: string,
  dtype: number,
  values: readonly Value[],
  device: number,
): Storage {
  check_dtype(call, dtype);
  check_device(call, device);
  check_list(call, 'the values', values);
  check_size(call, values.length, dtype);
  for (const value of values) check_cast(call, dtype_of(call, value), dtype);
  return block(() => {
    const out = new Storage(new intrusive_ptr(USIInit[dtype]()));
    out._impl.get()._from_vector(values);
    out.to_(device);
    return out;
  });
}

/** A number as a storage of one element. */
export function storage_of_scalar(scalar: Scalar, device: number): Storage {
  const out = new Storage(1, scalar.dtype(), device);
  out._impl.get().set_item(0, scalar.value());
  return out;
}

export function as_storage(call: string, value: unknown): Storage {
  if (!(value instanceof Storage)) refuse(call, `needs a Storage of the legacy design, not ${show(value)}.`);
  return value;
}
