import type * as api from '../../api/index.js';
import { probe, timed } from '../../profiler/hooks.js';
import { checkSurplus, type Listed, listOf } from '../../support/arguments.js';
import type { Tolerance } from '../../support/closeness.js';
import { type HostAccess, hostAccess } from '../../support/host-access.js';
import type { TensorJson } from '../../support/json-values.js';
import { liveView } from '../../support/live-view.js';
import { call, nameCalls, refusal, UnsupportedError } from '../core/call.js';
import { checkLocator, checkShape } from '../core/checks.js';
import { Holding, held } from '../core/holding.js';
import { show } from '../core/show.js';
import { Double } from '../dtype/builtin.js';
import { Constant, toConstant, toElement } from '../dtype/constant.js';
import { type DtypeLike, idOf, toDtype } from '../dtype/ids.js';
import type { BinaryName } from '../dtype/operations.js';
import { promote } from '../dtype/promotion.js';
import { encodeParts } from '../files/element-bytes.js';
import { deliver, joined } from '../files/file-access.js';
import { anyTensorContents, anyTensorFile, splitName } from '../files/formats.js';
import { rawContents } from '../files/headers.js';
import { loadTensor } from '../files/load.js';
import { type NpyOptions, npyFile } from '../files/npy.js';
import { append } from '../functions/append.js';
import { fromValues, item, readAsync, toValues, transfer } from '../functions/elements.js';
import { binary, binaryInPlace, power, unary } from '../functions/elementwise.js';
import { matmul, tensordot } from '../functions/products.js';
import { extreme, norm, sum, trace } from '../functions/reductions.js';
import { gather } from '../functions/selection.js';
import { contiguous, permute, reshape } from '../functions/views.js';
import { isSingle } from '../iterator/broadcast.js';
import { assign, copy } from '../iterator/tensor-iterator.js';
import { CPU } from '../storage/cpu-storage.js';
import { resolveAccessors } from '../tensor/accessors.js';
import { allocate } from '../tensor/allocate.js';
import { describe, inspect } from '../tensor/describe.js';
import type { TensorBase, TensorFactory } from '../tensor/tensor-base.js';
import { defaultTensorFactory, TensorImplementation } from '../tensor/tensor-implementation.js';
import { usable } from '../tensor/usable.js';
import { addBrackets, type Bracketed } from './brackets.js';
import { areClose, areEqual, contentsOf, fromJson, toJson } from './contents.js';
import { hostAccessTo } from './host-access.js';
import { asTensor, checkFits, setAccessed, toInput, toTensor, updateAccessed } from './operands.js';
import { printTensor } from './print.js';
import { Scalar, type ScalarLike, unwrap } from './scalar.js';
import { tensorBrackets } from './selection.js';
import { elementsOf, isStorage, type Storage, storageOf } from './storage.js';

export function tensorOf(base: TensorBase): Tensor {
  return new Tensor(new Holding(base));
}

const construct = timed('new Tensor', call<Holding<TensorBase>>);

const contents = contentsOf('Tensor', (tensor: Tensor) => tensor[asTensor]());

/** A tensor whose dtype is known only at run time, under Cytnx's names. It holds a TensorBase, and is not one. */
export class Tensor implements api.Tensor {
  [key: number | `${string}${':' | ',' | '['}${string}`]: Bracketed;
  static readonly [hostAccess]: HostAccess<Tensor> = hostAccessTo(tensorOf);
  readonly [held]: Holding<TensorBase>;
  /** What a deep comparison sees. */
  readonly contents: object = liveView(this, contents);

  constructor(
    shape: readonly number[] | Holding<TensorBase>,
    dtype: DtypeLike = Double,
    device = CPU,
    factory: TensorFactory = defaultTensorFactory,
    ...surplus: []
  ) {
    checkSurplus('Tensor', 4, surplus);
    if (shape instanceof Holding) this[held] = shape;
    else {
      this[held] = construct(
        'Tensor',
        () => new Holding(allocate({ factory, device }, toDtype(dtype), shape)),
      );
      probe.sink?.made(this);
    }
  }

  static from_values(
    dtype: DtypeLike,
    shape: readonly number[],
    values: ArrayLike<api.Value>,
    device = CPU,
    factory: TensorFactory = defaultTensorFactory,
  ): Tensor {
    return tensorOf(fromValues({ factory, device }, toDtype(dtype), shape, values));
  }

  static from_storage(storage: api.Storage): Tensor {
    const elements = elementsOf(storage);
    checkShape(elements.layout.shape);
    return tensorOf(elements);
  }

  /** The reverse of `toJSON`. */
  static from_json(json: TensorJson, device = CPU, factory: TensorFactory = defaultTensorFactory): Tensor {
    return tensorOf(fromJson({ factory, device }, json));
  }

  /** Shows a back end's own object. No Scope frees memory that the library did not have made. */
  static from_base(base: TensorBase): Tensor {
    return tensorOf(base);
  }

  /** Reads a .cytn, .npy or .npz file, whatever it is called. `name` picks one of the arrays of a .npz file. */
  static Load(source: api.FileSource, factory?: TensorFactory): Tensor;
  static Load(source: api.FileSource, name: string, factory?: TensorFactory): Tensor;
  static Load(source: api.FileSource, second?: string | TensorFactory, third?: TensorFactory): Tensor {
    const [name, factory = defaultTensorFactory] = splitName(second, third);
    if (typeof factory?.makeTensor !== 'function')
      throw refusal(`${show(factory)} is neither the name of an array nor a TensorFactory.`);
    return tensorOf(loadTensor({ factory, device: CPU }, source, (file) => anyTensorContents(file, name)));
  }

  static Fromfile(
    source: api.FileSource,
    dtype: DtypeLike,
    count = -1,
    factory: TensorFactory = defaultTensorFactory,
  ): Tensor {
    return tensorOf(
      loadTensor({ factory, device: CPU }, source, (file) => rawContents(file, toDtype(dtype), count)),
    );
  }

  /** The back end's own object. */
  base(): TensorBase {
    return this.#base;
  }

  dtype(): number {
    return idOf(this[held].unchecked.dtype);
  }

  device(): number {
    return this[held].unchecked.device;
  }

  rank(): number {
    return this[held].unchecked.layout.shape.length;
  }

  shape(): readonly number[] {
    return this[held].unchecked.layout.shape.slice();
  }

  is_contiguous(): boolean {
    return this[held].unchecked.layout.isContiguous;
  }

  to_vector(): api.Value[] {
    return toValues(this.#base);
  }

  permute(...axes: number[]): Tensor;
  permute(axes: readonly number[]): Tensor;
  permute(...axes: Listed): Tensor {
    return tensorOf(permute(this.#base, listOf('Tensor.permute', axes)));
  }

  permute_(...axes: number[]): this;
  permute_(axes: readonly number[]): this;
  permute_(...axes: Listed): this {
    return this.#become(permute(this.#base, listOf('Tensor.permute_', axes)));
  }

  reshape(...shape: number[]): Tensor;
  reshape(shape: readonly number[]): Tensor;
  reshape(...shape: Listed): Tensor {
    return tensorOf(reshape(this.#base, listOf('Tensor.reshape', shape)));
  }

  reshape_(...shape: number[]): this;
  reshape_(shape: readonly number[]): this;
  reshape_(...shape: Listed): this {
    return this.#become(reshape(this.#base, listOf('Tensor.reshape_', shape)));
  }

  contiguous(): Tensor {
    return this.#base.layout.isContiguous ? this : tensorOf(contiguous(this.#base));
  }

  contiguous_(): this {
    return this.#become(contiguous(this.#base));
  }

  flatten(): Tensor {
    return tensorOf(reshape(copy(this.#base, this.#base.dtype, 'contiguous'), [-1]));
  }

  flatten_(): this {
    return this.#become(reshape(this.#base, [-1]));
  }

  astype(dtype: DtypeLike): Tensor {
    const target = toDtype(dtype);
    return target === this.#base.dtype ? this : tensorOf(copy(this.#base, target));
  }

  clone(): Tensor {
    return tensorOf(copy(this.#base));
  }

  to(device: number): Tensor {
    return device === this.#base.device ? this : tensorOf(transfer(this.#base, device));
  }

  to_(device: number): this {
    return device === this.#base.device ? this : this.#become(transfer(this.#base, device));
  }

  /** A copy on the CPU. In a browser it is the only way to read a tensor on the GPU. */
  to_cpu_async(): Promise<Tensor> {
    return readAsync(this.#base).then(tensorOf);
  }

  storage(): Storage {
    const { base } = this[held];
    if (!(base instanceof TensorImplementation))
      throw new UnsupportedError("this tensor's back end keeps no Storage.");
    return storageOf(base);
  }

  same_data(other: api.Tensor): boolean {
    return this.#base.memory === toTensor(other).memory;
  }

  append(operand: api.Operand | api.Storage): void {
    const base = this.#base;
    this.#become(append(base, isStorage(operand) ? elementsOf(operand) : toInput(operand, base.dtype)));
  }

  at(locator: readonly number[]): Scalar {
    const base = this.#base;
    checkLocator(locator, base.layout.shape);
    return new Scalar(new Constant(base.dtype, base.get(locator)));
  }

  set_at(locator: readonly number[], value: ScalarLike): void {
    const base = this.#base;
    checkLocator(locator, base.layout.shape);
    base.set(locator, toElement(base.dtype, unwrap(value)));
  }

  item(): Scalar {
    return new Scalar(new Constant(this.#base.dtype, item(this.#base)));
  }

  fill(value: ScalarLike): void {
    const base = this.#base;
    assign(base, new Constant(base.dtype, toElement(base.dtype, unwrap(value))));
  }

  get(accessors: readonly api.Accessor[]): Tensor {
    return tensorOf(gather(this.#base, resolveAccessors(accessors, this.#base.layout.shape)));
  }

  set(accessors: readonly api.Accessor[], source: api.Operand): void {
    setAccessed(this.#base, accessors, source);
  }

  slice_Add_(accessors: readonly api.Accessor[], operand: api.Operand): void {
    updateAccessed('add', this.#base, accessors, operand);
  }

  slice_Mul_(accessors: readonly api.Accessor[], operand: api.Operand): void {
    updateAccessed('mul', this.#base, accessors, operand);
  }

  Add(operand: api.Operand): Tensor {
    return this.#binary('add', operand);
  }

  Add_(operand: api.Operand): this {
    return this.#update('add', operand);
  }

  Sub(operand: api.Operand): Tensor {
    return this.#binary('sub', operand);
  }

  Sub_(operand: api.Operand): this {
    return this.#update('sub', operand);
  }

  Mul(operand: api.Operand): Tensor {
    return this.#binary('mul', operand);
  }

  Mul_(operand: api.Operand): this {
    return this.#update('mul', operand);
  }

  Div(operand: api.Operand): Tensor {
    return this.#binary('div', operand);
  }

  Div_(operand: api.Operand): this {
    return this.#update('div', operand);
  }

  Mod(operand: api.Operand): Tensor {
    return this.#binary('mod', operand);
  }

  Cpr(operand: api.Operand): Tensor {
    const input = toInput(operand);
    checkFits(this.#base.layout.shape, input, 'must match');
    return tensorOf(binary('equal', this.#base, input));
  }

  rSub(left: ScalarLike): Tensor {
    return tensorOf(binary('sub', toConstant(unwrap(left)), this.#base));
  }

  rDiv(left: ScalarLike): Tensor {
    return tensorOf(binary('div', toConstant(unwrap(left)), this.#base));
  }

  neg(): Tensor {
    return tensorOf(unary('neg', this.#base));
  }

  real(): Tensor {
    return tensorOf(unary('real', this.#base));
  }

  imag(): Tensor {
    return tensorOf(unary('imag', this.#base));
  }

  Conj(): Tensor {
    return tensorOf(unary('conj', this.#base));
  }

  Conj_(): this {
    const base = this.#base;
    if (base.dtype.kind === 'complex') unary('conj', base, base);
    return this;
  }

  Abs(): Tensor {
    return tensorOf(unary('abs', this.#base));
  }

  Exp(): Tensor {
    return tensorOf(unary('exp', this.#base));
  }

  Pow(exponent: number): Tensor {
    return tensorOf(power(this.#base, exponent));
  }

  Norm(): Tensor {
    return tensorOf(norm(this.#base));
  }

  Max(): Tensor {
    return tensorOf(extreme('max', this.#base));
  }

  Min(): Tensor {
    return tensorOf(extreme('min', this.#base));
  }

  Sum(): Tensor {
    return tensorOf(sum(this.#base));
  }

  Trace(firstAxis: number, secondAxis: number): Tensor {
    return tensorOf(trace(this.#base, firstAxis, secondAxis));
  }

  Matmul(other: api.Tensor): Tensor {
    return tensorOf(matmul(this.#base, toTensor(other)));
  }

  Tensordot(other: api.Tensor, axes: readonly number[], otherAxes: readonly number[]): Tensor {
    return tensorOf(tensordot(this.#base, toTensor(other), axes, otherAxes));
  }

  /** Whether the shapes and the values are the same, whatever the dtypes, layouts and devices. */
  equals(other: api.Tensor | api.Selection): boolean {
    return areEqual(this.#base, toTensor(other));
  }

  allclose(other: api.Tensor | api.Selection, tolerance?: Tolerance): boolean {
    return areClose(this.#base, toTensor(other), tolerance);
  }

  toJSON(): TensorJson {
    return toJson(this.#base);
  }

  print(): string {
    return printTensor(this.#base);
  }

  /** Writes a .cytn file, or NumPy's format if the path ends in .npy or .npz. */
  Save(): Uint8Array;
  Save(path: string): void;
  Save(path?: string): Uint8Array | undefined {
    return deliver(anyTensorFile(this.#base, path), path);
  }

  /** The bytes of a .npy file. */
  to_npy(options?: NpyOptions): Uint8Array {
    return joined(npyFile(this.#base, options));
  }

  Tofile(): Uint8Array;
  Tofile(path: string): void;
  Tofile(path?: string): Uint8Array | undefined {
    return deliver(encodeParts(this.#base), path);
  }

  [asTensor](): TensorBase {
    return this.#base;
  }

  [inspect](): string {
    return describe('Tensor', this[held].unchecked, () => this.#base);
  }

  get #base(): TensorBase {
    return usable(this[held]);
  }

  #become(base: TensorBase): this {
    this[held].replace(base);
    return this;
  }

  #binary(name: BinaryName, operand: api.Operand): Tensor {
    const [base, input] = [this.#base, toInput(operand)];
    if (!isSingle(base.layout.shape)) checkFits(base.layout.shape, input);
    return tensorOf(binary(name, base, input));
  }

  #update(name: BinaryName, operand: api.Operand): this {
    const [base, input] = [this.#base, toInput(operand)];
    // A number promotes the tensor, which then cannot stay in memory that its views read as the old dtype.
    if (input instanceof Constant && promote(base.dtype, input.dtype) !== base.dtype)
      return this.#become(binary(name, base, input));
    checkFits(base.layout.shape, input);
    binaryInPlace(name, base, input);
    return this;
  }
}

/** How many arguments the methods with default or rest parameters take. */
export const tensorCounts = {
  from_values: 5,
  from_json: 3,
  Load: 3,
  Fromfile: 4,
  permute: Infinity,
  permute_: Infinity,
  reshape: Infinity,
  reshape_: Infinity,
};

nameCalls('Tensor', Tensor, ['dtype', 'device', 'rank', 'shape', 'is_contiguous'], tensorCounts);
addBrackets('Tensor', Tensor.prototype, tensorBrackets);
