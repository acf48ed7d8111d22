import type {
  Accessor,
  FileSource,
  Operand,
  Scalar as ScalarApi,
  Storage as StorageApi,
  Tensor as TensorApi,
  Value,
} from '../../api/index.js';
import { probe, timed } from '../../profiler/hooks.js';
import { checkSurplus, type Listed, limitArguments, listOf } from '../../support/arguments.js';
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
  check_shape,
  check_size,
} from '../checks.js';
import { are_close, are_equal, check_listable, check_printable, contents, to_json } from '../contents.js';
import { Device, device_name } from '../device.js';
import { refuse, show } from '../error.js';
import { read_source, write_target } from '../file-io.js';
import { FileReader } from '../file-reader.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import { Arithmetic, iArithmetic } from '../linalg/arithmetic.js';
import { Matmul, Tensordot, Trace } from '../linalg/contraction.js';
import { Op } from '../linalg/op.js';
import { Max, Min, Norm, Sum } from '../linalg/reduction.js';
import { Abs, Conj_, Exp, Pow } from '../linalg/unary.js';
import { box, type Scalar } from '../scalar/scalar.js';
import { block } from '../scope.js';
import { as_storage, Storage, storage_of_values } from '../storage/storage.js';
import type { Storage_base } from '../storage/storage-base.js';
import { raw_bytes, read_raw } from '../storage/storage-file.js';
import { PRINTED_NAMES, Type } from '../type.js';
import { vec_product } from '../utils/vec.js';
import { make_accessors, parse_subscript } from './accessor.js';
import { append_scalar, append_slab } from './append.js';
import { read_tensor, tensor_bytes } from './tensor-file.js';
import { Tensor_impl } from './tensor-impl.js';
import { Tproxy } from './tproxy.js';

const construct = timed('new Tensor', (shape: readonly number[], dtype: number, device: number) => {
  check_tensor_arguments('Tensor', shape, dtype, device);
  return block(() => tensor_over(new Storage(vec_product(shape), dtype, device), shape)._impl);
});

/** A handle: a counted pointer to an untyped Tensor_impl. */
export class Tensor implements TensorApi, Disposable {
  [index: number]: any;
  [slices: `${string}${':' | ','}${string}`]: any;

  /** What a deep comparison sees. */
  readonly contents: object = liveView(this, contents);
  _impl: intrusive_ptr<Tensor_impl>;

  /** Given a pointer, it takes that pointer over. */
  constructor(
    shape: readonly number[] | intrusive_ptr<Tensor_impl>,
    dtype: number = Type.Double,
    device: number = Device.cpu,
    ...surplus: []
  ) {
    checkSurplus('Tensor', 3, surplus);
    if (shape instanceof intrusive_ptr) this._impl = shape;
    else {
      this._impl = construct(shape, dtype, device);
      probe.sink?.made(this);
    }
  }

  static from_values(
    dtype: number,
    shape: readonly number[],
    values: readonly Value[],
    device: number = Device.cpu,
  ): Tensor {
    const call = 'Tensor.from_values';
    check_tensor_arguments(call, shape, dtype, device);
    check_list(call, 'the values', values);
    if (values.length !== vec_product(shape))
      refuse(call, `cannot fit ${values.length} values into shape ${show(shape)}.`);
    return block(() => tensor_over(storage_of_values(call, dtype, values, device), shape));
  }

  static from_storage(storage: StorageApi): Tensor {
    return vector_over('Tensor.from_storage', as_storage('Tensor.from_storage', storage));
  }

  static Load(source: FileSource): Tensor {
    return block(
      () => new Tensor(read_tensor(new FileReader('Tensor.Load', read_source('Tensor.Load', source)))),
    );
  }

  static Fromfile(source: FileSource, dtype: number, count = -1): Tensor {
    const call = 'Tensor.Fromfile';
    return block(() => vector_over(call, read_raw(call, read_source(call, source), dtype, count)));
  }

  dtype(): number {
    return this._impl.get()._storage.dtype();
  }

  device(): number {
    return this._impl.get()._storage.device();
  }

  rank(): number {
    return this._impl.get()._shape.length;
  }

  shape(): number[] {
    return [...this._impl.get()._shape];
  }

  is_contiguous(): boolean {
    return this._impl.get()._contiguous;
  }

  to_vector(): Value[] {
    check_listable('Tensor.to_vector', this);
    return this.run('Tensor.to_vector', () => this.contiguous().storage().to_vector());
  }

  permute(...axes: number[]): Tensor;
  permute(axes: readonly number[]): Tensor;
  permute(...given: Listed): Tensor {
    const axes = listOf('Tensor.permute', given);
    return this.run('Tensor.permute', (impl, call) => {
      const out = impl._clone_meta_only(impl._storage);
      out.get().permute_(call, axes);
      return new Tensor(out);
    });
  }

  permute_(...axes: number[]): this;
  permute_(axes: readonly number[]): this;
  permute_(...given: Listed): this {
    const axes = listOf('Tensor.permute_', given);
    return this.change('Tensor.permute_', (impl, call) => impl.permute_(call, axes));
  }

  reshape(...shape: number[]): Tensor;
  reshape(shape: readonly number[]): Tensor;
  reshape(...given: Listed): Tensor {
    const shape = listOf('Tensor.reshape', given);
    return this.run('Tensor.reshape', (impl, call) => {
      const out = impl._clone_meta_only(impl._storage);
      out.get().reshape_(call, shape);
      return new Tensor(out);
    });
  }

  reshape_(...shape: number[]): this;
  reshape_(shape: readonly number[]): this;
  reshape_(...given: Listed): this {
    const shape = listOf('Tensor.reshape_', given);
    const impl = this._impl.get();
    // A contiguous tensor need not be intact: this is how one that a refusal broke is mended.
    if (!impl._contiguous) impl.check_intact('Tensor.reshape_');
    block(() => impl.reshape_('Tensor.reshape_', shape));
    return this;
  }

  contiguous(): Tensor {
    return this.run('Tensor.contiguous', (impl) =>
      impl._contiguous
        ? new Tensor(this._impl.copy())
        : new Tensor(impl._clone_meta_only(impl._storage)).contiguous_(),
    );
  }

  contiguous_(): this {
    return this.change('Tensor.contiguous_', (impl) => impl.contiguous_());
  }

  flatten(): Tensor {
    return this.run('Tensor.flatten', (impl) =>
      (impl._contiguous ? this.clone() : this.contiguous()).flatten_(),
    );
  }

  flatten_(): this {
    return this.change('Tensor.flatten_', (impl, call) => impl.reshape_(call, [-1]));
  }

  astype(dtype: number): Tensor {
    return this.run('Tensor.astype', (impl, call) => {
      check_dtype(call, dtype);
      check_cast(call, this.dtype(), dtype);
      if (dtype === this.dtype()) return new Tensor(this._impl.copy());
      return new Tensor(impl._clone_meta_only(impl._storage.astype(dtype)));
    });
  }

  clone(): Tensor {
    return this.run('Tensor.clone', (impl) => new Tensor(impl._clone_meta_only(impl._storage.clone())));
  }

  to(device: number): Tensor {
    return this.run('Tensor.to', (impl, call) => {
      check_device(call, device);
      if (device === this.device()) return new Tensor(this._impl.copy());
      return new Tensor(impl._clone_meta_only(impl._storage.to(device)));
    });
  }

  to_(device: number): this {
    check_device('Tensor.to_', device);
    return this.change('Tensor.to_', (impl) => impl._storage.to_(device));
  }

  storage(): Storage {
    return new Storage(this._impl.get()._storage._impl.copy());
  }

  same_data(other: TensorApi): boolean {
    return storage_of(this) === storage_of(as_tensor('Tensor.same_data', other));
  }

  append(operand: Operand | StorageApi): void {
    this.change('Tensor.append', (impl, call) => {
      if (operand instanceof Storage) return append_slab(impl, operand, [operand.size()]);
      const source = as_operand(call, operand as Operand);
      return source instanceof Tensor
        ? append_slab(impl, source.storage(), source.shape())
        : append_scalar(impl, source);
    });
  }

  at(locator: readonly number[]): Scalar {
    return this.intact('Tensor.at').at('Tensor.at', locator).get();
  }

  set_at(locator: readonly number[], value: ScalarApi | Value): void {
    this.intact('Tensor.set_at').at('Tensor.set_at', locator).set(value);
  }

  /** The first element, however many there are. */
  item(): Scalar {
    return this.intact('Tensor.item')._storage.at(0);
  }

  fill(value: ScalarApi | Value): void {
    const scalar = box('Tensor.fill', value);
    check_cast('Tensor.fill', scalar.dtype(), this.dtype());
    this.intact('Tensor.fill')._storage.fill(scalar);
  }

  get(accessors: readonly Accessor[]): Tensor {
    return this.select('Tensor.get', accessors).get();
  }

  set(accessors: readonly Accessor[], source: Operand): void {
    this.select('Tensor.set', accessors).set(source);
  }

  slice_Add_(accessors: readonly Accessor[], operand: Operand): void {
    this.select('Tensor.slice_Add_', accessors).Add_(operand);
  }

  slice_Mul_(accessors: readonly Accessor[], operand: Operand): void {
    this.select('Tensor.slice_Mul_', accessors).Mul_(operand);
  }

  Add(operand: Operand): Tensor {
    return this.run('Tensor.Add', (_, call) => Arithmetic(call, Op.Add, this, operand));
  }

  Add_(operand: Operand): this {
    return this.change('Tensor.Add_', (_, call) => iArithmetic(call, Op.Add, this, operand));
  }

  Sub(operand: Operand): Tensor {
    return this.run('Tensor.Sub', (_, call) => Arithmetic(call, Op.Sub, this, operand));
  }

  Sub_(operand: Operand): this {
    return this.change('Tensor.Sub_', (_, call) => iArithmetic(call, Op.Sub, this, operand));
  }

  Mul(operand: Operand): Tensor {
    return this.run('Tensor.Mul', (_, call) => Arithmetic(call, Op.Mul, this, operand));
  }

  Mul_(operand: Operand): this {
    return this.change('Tensor.Mul_', (_, call) => iArithmetic(call, Op.Mul, this, operand));
  }

  Div(operand: Operand): Tensor {
    return this.run('Tensor.Div', (_, call) => Arithmetic(call, Op.Div, this, operand));
  }

  Div_(operand: Operand): this {
    return this.change('Tensor.Div_', (_, call) => iArithmetic(call, Op.Div, this, operand));
  }

  Mod(operand: Operand): Tensor {
    return this.run('Tensor.Mod', (_, call) => Arithmetic(call, Op.Mod, this, operand));
  }

  Cpr(operand: Operand): Tensor {
    return this.run('Tensor.Cpr', (_, call) => Arithmetic(call, Op.Cpr, this, operand));
  }

  rSub(left: ScalarApi | Value): Tensor {
    return this.run('Tensor.rSub', (_, call) => Arithmetic(call, Op.Sub, box(call, left), this));
  }

  rDiv(left: ScalarApi | Value): Tensor {
    return this.run('Tensor.rDiv', (_, call) => Arithmetic(call, Op.Div, box(call, left), this));
  }

  neg(): Tensor {
    return this.run('Tensor.neg', (_, call) => Arithmetic(call, Op.Mul, this, -1));
  }

  real(): Tensor {
    check_complex('Tensor.real', this.dtype());
    return this.run('Tensor.real', (impl) => new Tensor(impl._clone_meta_only(impl._storage.real())));
  }

  imag(): Tensor {
    check_complex('Tensor.imag', this.dtype());
    return this.run('Tensor.imag', (impl) => new Tensor(impl._clone_meta_only(impl._storage.imag())));
  }

  Conj(): Tensor {
    return this.run('Tensor.Conj', () => this.clone().Conj_());
  }

  Conj_(): this {
    return this.change('Tensor.Conj_', () => Conj_(this));
  }

  Abs(): Tensor {
    return this.run('Tensor.Abs', () => Abs(this));
  }

  Exp(): Tensor {
    return this.run('Tensor.Exp', () => Exp(this));
  }

  Pow(exponent: number): Tensor {
    return this.run('Tensor.Pow', () => Pow(this, exponent));
  }

  Norm(): Tensor {
    return this.run('Tensor.Norm', () => Norm(this));
  }

  Max(): Tensor {
    return this.run('Tensor.Max', () => Max(this));
  }

  Min(): Tensor {
    return this.run('Tensor.Min', () => Min(this));
  }

  Sum(): Tensor {
    return this.run('Tensor.Sum', () => Sum(this));
  }

  Trace(firstAxis: number, secondAxis: number): Tensor {
    return this.run('Tensor.Trace', () => Trace(this, firstAxis, secondAxis));
  }

  Matmul(other: TensorApi): Tensor {
    return this.run('Tensor.Matmul', (_, call) => Matmul(this, as_intact_tensor(call, other)));
  }

  Tensordot(other: TensorApi, axes: readonly number[], otherAxes: readonly number[]): Tensor {
    return this.run('Tensor.Tensordot', (_, call) =>
      Tensordot(this, as_intact_tensor(call, other), axes, otherAxes),
    );
  }

  /** Whether the shapes and the values are the same, whatever the dtypes, layouts and devices. */
  equals(other: TensorApi): boolean {
    return are_equal(this, as_tensor('Tensor.equals', other));
  }

  allclose(other: TensorApi, tolerance?: Tolerance): boolean {
    return are_close('Tensor.allclose', this, as_tensor('Tensor.allclose', other), tolerance);
  }

  toJSON(): TensorJson {
    return to_json('Tensor.toJSON', this);
  }

  print(): string {
    check_printable('Tensor.print', this);
    const { _shape, _mapper } = this.intact('Tensor.print');
    const storage = storage_of(this);
    const header = [
      `Total elem: ${storage.len}`,
      `type  : ${PRINTED_NAMES[storage.dtype]}`,
      device_name(storage.device),
    ];
    return `\n${header.join('\n')}\nShape : (${_shape.join(',')})\n${storage.PrintElem_byShape(_shape, _mapper)}\n\n`;
  }

  Save(): Uint8Array;
  Save(path: string): void;
  Save(path?: string): Uint8Array | undefined {
    return this.run('Tensor.Save', (impl, call) => write_target(call, path, tensor_bytes(impl)));
  }

  Tofile(): Uint8Array;
  Tofile(path: string): void;
  Tofile(path?: string): Uint8Array | undefined {
    return this.run('Tensor.Tofile', (_, call) =>
      write_target(call, path, raw_bytes(this.contiguous().storage()).slice()),
    );
  }

  [Symbol.dispose](): void {
    this._impl[Symbol.dispose]();
  }

  private intact(call: string): Tensor_impl {
    const impl = this._impl.get();
    impl.check_intact(call);
    return impl;
  }

  /** Runs a method's body in a block of its own. */
  private run<T>(call: string, body: (impl: Tensor_impl, call: string) => T): T {
    const impl = this.intact(call);
    return block(() => body(impl, call));
  }

  private change(call: string, body: (impl: Tensor_impl, call: string) => void): this {
    this.run(call, body);
    return this;
  }

  private select(call: string, accessors: readonly Accessor[]): Tproxy {
    return new Tproxy(this._impl, make_accessors(call, accessors), call);
  }
}

limitArguments('Tensor', Tensor, {
  from_values: 4,
  Fromfile: 3,
  permute: Infinity,
  permute_: Infinity,
  reshape: Infinity,
  reshape_: Infinity,
});

overload_brackets(
  'Tensor',
  Tensor.prototype,
  (self, subscript) => new Tproxy(self._impl, parse_subscript(subscript)).read(),
  (self, subscript, value) => new Tproxy(self._impl, parse_subscript(subscript)).set(value),
);

export function check_tensor_arguments(
  call: string,
  shape: readonly number[],
  dtype: number,
  device: number,
): void {
  check_shape(call, shape);
  check_dtype(call, dtype);
  check_device(call, device);
  check_size(call, Math.min(vec_product(shape), Number.MAX_VALUE), dtype);
}

/** A contiguous tensor that shares the storage. */
export function tensor_over(storage: Storage, shape: readonly number[]): Tensor {
  return new Tensor(new intrusive_ptr(new Tensor_impl(storage, shape)));
}

function vector_over(call: string, storage: Storage): Tensor {
  if (storage.size() === 0) refuse(call, 'a tensor needs at least one element.');
  return tensor_over(storage, [storage.size()]);
}

/** The way past both handles to the untyped memory. */
export function storage_of(tensor: Tensor): Storage_base {
  return tensor._impl.get()._storage._impl.get();
}

function as_tensor(call: string, value: unknown): Tensor {
  if (!(value instanceof Tensor)) refuse(call, `needs a Tensor of the legacy design, not ${show(value)}.`);
  return value;
}

function as_intact_tensor(call: string, value: unknown): Tensor {
  const tensor = as_tensor(call, value);
  tensor._impl.get().check_intact(call);
  return tensor;
}

/** A selection is copied out, and a plain value is boxed. */
export function as_operand(call: string, operand: Operand): Tensor | Scalar {
  if (operand instanceof Tproxy) return operand.get();
  return operand instanceof Tensor ? as_intact_tensor(call, operand) : box(call, operand as Value);
}
