import type { Accessor, FileSource } from '../../api/index.js';
import { assume } from '../core/assume.js';
import { call, nameCalls, refusal } from '../core/call.js';
import { checkAxes, checkLocator } from '../core/checks.js';
import { Holding, held } from '../core/holding.js';
import { memoizePair } from '../core/memoize.js';
import { specialize } from '../core/specialize.js';
import type { Bool } from '../dtype/builtin.js';
import { toElement } from '../dtype/constant.js';
import type { Dtype, ElementOf, LanesOf } from '../dtype/dtype.js';
import { checkDtype } from '../dtype/registry.js';
import { encodeElements } from '../files/element-bytes.js';
import { deliver } from '../files/file-access.js';
import { rawContents, tensorContents } from '../files/headers.js';
import { loadTensor } from '../files/load.js';
import { tensorFile } from '../files/save.js';
import { append } from '../functions/append.js';
import { item, readAsync, transfer } from '../functions/elements.js';
import { binary, binaryInPlace, power, unary } from '../functions/elementwise.js';
import { arange, eye, ones } from '../functions/makers.js';
import { matmul, tensordot } from '../functions/products.js';
import { extreme, norm, sum, trace } from '../functions/reductions.js';
import { gather, scatter } from '../functions/selection.js';
import { contiguous, permute, rangesAt, reshape, sliceView } from '../functions/views.js';
import { nextLocator } from '../iterator/host-view.js';
import { assign, copy } from '../iterator/tensor-iterator.js';
import { storageMoves } from '../storage/storage-implementation.js';
import { resolveAccessors } from '../tensor/accessors.js';
import { allocate } from '../tensor/allocate.js';
import { describe, inspect } from '../tensor/describe.js';
import { axesOf } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { usable } from '../tensor/usable.js';
import { type Tensor, tensorOf } from '../untyped/tensor.js';
import { fromLanes, fromNested, ownLanes, toLanes, toNested } from './arrays.js';
import { directAccess, elementCheck, isDirect } from './direct-access.js';
import { type Placement, placeOf, toInput, toTensor } from './operands.js';
import type {
  CastTarget,
  Combinable,
  ComplexOnly,
  ExponentialOf,
  InexactOf,
  NegationOf,
  Nested,
  NotBool,
  Operand,
  Ordered,
  PartOf,
  RealOnly,
  ResultOf,
  Source,
  Typed,
} from './types.js';

/** A place in a tensor. Reading and writing `value` go to the tensor's memory. */
export interface ElementRef<D extends Dtype> {
  value: ElementOf<D>;
}

/** A tensor whose dtype the compiler knows. Its dtype, shape and device never change. */
export class TypedTensor<D extends Dtype = Dtype> {
  readonly [held]: Holding<TensorBase>;
  readonly dtype: D;
  #frozenShape: readonly number[] | undefined;

  protected constructor(base: TensorBase<D>) {
    this[held] = new Holding(base);
    this.dtype = base.dtype;
  }

  /** From nested arrays, which give the shape. */
  static from<D extends Dtype>(
    dtype: D,
    values: Nested<ElementOf<NoInfer<D>>>,
    place?: Placement,
  ): TypedTensor<D> {
    return typed(fromNested(placeOf(place), checkDtype(dtype), values));
  }

  /** A copy of a typed array in row-major order. Complex parts are interleaved. */
  static fromTypedArray<D extends Dtype>(
    dtype: D,
    lanes: LanesOf<NoInfer<D>>,
    shape?: readonly number[],
    place?: Placement,
  ): TypedTensor<D> {
    return typed(fromLanes(placeOf(place), checkDtype(dtype), lanes, shape));
  }

  /** Shows a back end's own object. */
  static fromBase<D extends Dtype>(base: TensorBase<D>): TypedTensor<D> {
    return typed(base);
  }

  static zeros<D extends Dtype>(dtype: D, shape: readonly number[], place?: Placement): TypedTensor<D> {
    return typed(allocate(placeOf(place), checkDtype(dtype), shape));
  }

  static ones<D extends Dtype>(dtype: D, shape: readonly number[], place?: Placement): TypedTensor<D> {
    return typed(ones(placeOf(place), checkDtype(dtype), shape));
  }

  static eye<D extends Dtype>(dtype: D, size: number, place?: Placement): TypedTensor<D> {
    return typed(eye(placeOf(place), checkDtype(dtype), size));
  }

  static arange<D extends Dtype>(
    dtype: D,
    start: number,
    end: number,
    step = 1,
    place?: Placement,
  ): TypedTensor<D> {
    return typed(arange(placeOf(place), checkDtype(dtype), start, end, step));
  }

  /** Reads a .cytn file that holds this dtype. */
  static load<D extends Dtype>(dtype: D, source: FileSource, place?: Placement): TypedTensor<D> {
    return typed(
      loadTensor(placeOf(place), source, (file) => {
        const contents = tensorContents(file);
        if (contents.dtype === checkDtype(dtype)) return contents;
        throw refusal(
          `${file.name} holds ${contents.dtype.name}, not ${dtype.name}. Use Tensor.Load for any dtype.`,
        );
      }),
    );
  }

  /** Reads a file of elements alone. */
  static loadRaw<D extends Dtype>(
    dtype: D,
    source: FileSource,
    count = -1,
    place?: Placement,
  ): TypedTensor<D> {
    return typed(loadTensor(placeOf(place), source, (file) => rawContents(file, checkDtype(dtype), count)));
  }

  get shape(): readonly number[] {
    this.#frozenShape ??= Object.freeze(this.#shape.slice());
    return this.#frozenShape;
  }

  get rank(): number {
    return this.#shape.length;
  }

  get size(): number {
    return this[held].unchecked.layout.size;
  }

  get device(): number {
    return this[held].unchecked.device;
  }

  get isContiguous(): boolean {
    return this[held].unchecked.layout.isContiguous;
  }

  /** The back end's own object. */
  base(): TensorBase<D> {
    // The constructor took the dtype from it.
    return assume(this.#base);
  }

  /** The same memory under the untyped API. */
  untyped(): Tensor {
    return tensorOf(this.#base);
  }

  sharesMemory(other: Typed<Dtype>): boolean {
    return this.#base.memory === toTensor(other).memory;
  }

  get(...locator: number[]): ElementOf<D> {
    checkLocator(locator, this.#shape);
    return this.#base.get(locator);
  }

  /** `set(i, j, value)` */
  set(...args: [...locator: number[], value: ElementOf<D>]): void {
    // All but the last argument, as the signature says. checkLocator makes sure.
    const locator = assume<number[]>(args.slice(0, -1));
    checkLocator(locator, this.#shape);
    this.#base.set(locator, toElement(this.dtype, args[locator.length]));
  }

  item(): ElementOf<D> {
    return item(this.#base);
  }

  ref(...locator: number[]): ElementRef<D> {
    checkLocator(locator, this.#shape);
    const tensor = this;
    return {
      get value() {
        return tensor.get(...locator);
      },
      set value(value) {
        tensor.set(...locator, value);
      },
    };
  }

  /** In logical row-major order, as are the three iterators below. */
  *locators(): IterableIterator<number[]> {
    const locator = this.#shape.map(() => 0);
    do yield locator.slice();
    while (nextLocator(locator, this.#shape));
  }

  *[Symbol.iterator](): IterableIterator<ElementOf<D>> {
    for (const locator of this.locators()) yield this.get(...locator);
  }

  *entries(): IterableIterator<[locator: number[], value: ElementOf<D>]> {
    for (const locator of this.locators()) yield [locator, this.get(...locator)];
  }

  *refs(): IterableIterator<ElementRef<D>> {
    for (const locator of this.locators()) yield this.ref(...locator);
  }

  /** A view of one index of the first axis. */
  row(index: number): TypedTensor<D> {
    return typed(sliceView(this.#base, [index]));
  }

  rows(): IterableIterator<TypedTensor<D>> {
    return this.along(0);
  }

  /** A view for each index of an axis: `along(1)` gives a matrix's columns. */
  along(axis: number): IterableIterator<TypedTensor<D>> {
    checkAxes([axis], this.rank);
    return this.#along(axis);
  }

  toArray(): Nested<ElementOf<D>> {
    return toNested(this.#base);
  }

  /** A copy in row-major order. */
  toTypedArray(): LanesOf<D> {
    // Made by the dtype's own Lanes class, as is the array below.
    return assume(toLanes(this.#base));
  }

  /** A contiguous tensor's own memory, until its storage next grows. */
  data(): LanesOf<D> {
    return assume(ownLanes(this.#base));
  }

  /** A view, by indices and Python slices such as `'1:4:2'`. */
  slice(...accessors: (number | string)[]): TypedTensor<D> {
    return typed(sliceView(this.#base, accessors));
  }

  /** A copy. It also takes lists of indices. */
  take(...accessors: Accessor[]): TypedTensor<D> {
    return typed(gather(this.#base, resolveAccessors(accessors, this.#shape)));
  }

  put(accessors: readonly Accessor[], source: Source<D>): this {
    scatter(this.#base, resolveAccessors(accessors, this.#shape), toInput(source, this.dtype));
    return this;
  }

  /** Casts and broadcasts `source` into this tensor's memory. */
  assign(source: Source<D>): this {
    assign(this.#base, toInput(source, this.dtype));
    return this;
  }

  fill(value: ElementOf<D>): this {
    assign(this.#base, toInput(value, this.dtype));
    return this;
  }

  /** A tensor with one more row, in amortised constant time. It may share memory with this one. */
  append(row: Source<D>): TypedTensor<D> {
    return typed(append(this.#base, toInput(row, this.dtype)));
  }

  permute(axes: readonly number[]): TypedTensor<D> {
    return typed(permute(this.#base, axes));
  }

  /** A view with the axes reversed. */
  transpose(): TypedTensor<D> {
    return typed(permute(this.#base, axesOf(this.#shape).reverse()));
  }

  /** A view of a contiguous tensor, and otherwise a copy. */
  reshape(shape: readonly number[]): TypedTensor<D> {
    return typed(reshape(this.#base, shape));
  }

  contiguous(): TypedTensor<D> {
    return this.isContiguous ? this : typed(contiguous(this.#base));
  }

  /** Always a copy. */
  flatten(): TypedTensor<D> {
    return typed(reshape(copy(this.#base, this.dtype, 'contiguous'), [-1]));
  }

  clone(): TypedTensor<D> {
    return typed(copy(this.#base));
  }

  /** To its own dtype, the same memory. */
  astype<To extends Dtype>(dtype: To & CastTarget<D>): TypedTensor<To> {
    return typed(checkDtype(dtype) === this.dtype ? this.#base : copy(this.#base, dtype));
  }

  to(device: number): TypedTensor<D> {
    return device === this.device ? this : typed(transfer(this.#base, device));
  }

  /** A copy on the CPU. In a browser it is the only way to read a tensor on the GPU. */
  toCpuAsync(): Promise<TypedTensor<D>> {
    return readAsync(this.#base).then((base) => typed(base));
  }

  add<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('add', this.#base, toInput(other)));
  }

  sub<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('sub', this.#base, toInput(other)));
  }

  mul<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('mul', this.#base, toInput(other)));
  }

  div<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('div', this.#base, toInput(other)));
  }

  mod<O extends Ordered>(this: RealOnly<D>, other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('mod', this.#base, toInput(other)));
  }

  /** `other - this` */
  rsub<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('sub', toInput(other), this.#base));
  }

  /** `other / this` */
  rdiv<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('div', toInput(other), this.#base));
  }

  equal<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<Bool> {
    return typed(binary('equal', this.#base, toInput(other)));
  }

  less<O extends Ordered>(this: RealOnly<D>, other: O & Combinable<D, O>): TypedTensor<Bool> {
    return typed(binary('less', this.#base, toInput(other)));
  }

  /** Computes in the promoted dtype and casts back, as do the three below. */
  addInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('add', this.#base, toInput(other));
    return this;
  }

  subInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('sub', this.#base, toInput(other));
    return this;
  }

  mulInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('mul', this.#base, toInput(other));
    return this;
  }

  divInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('div', this.#base, toInput(other));
    return this;
  }

  neg(): TypedTensor<NegationOf<D>> {
    return typed(unary('neg', this.#base));
  }

  real(this: ComplexOnly<D>): TypedTensor<PartOf<D>> {
    return typed(unary('real', this.#base));
  }

  imag(this: ComplexOnly<D>): TypedTensor<PartOf<D>> {
    return typed(unary('imag', this.#base));
  }

  conj(): TypedTensor<D> {
    return typed(unary('conj', this.#base));
  }

  conjInPlace(): this {
    unary('conj', this.#base, this.#base);
    return this;
  }

  abs(): TypedTensor<PartOf<D>> {
    return typed(unary('abs', this.#base));
  }

  exp(): TypedTensor<ExponentialOf<D>> {
    return typed(unary('exp', this.#base));
  }

  pow(exponent: number): TypedTensor<InexactOf<D>> {
    return typed(power(this.#base, exponent));
  }

  norm(): TypedTensor<PartOf<InexactOf<D>>> {
    return typed(norm(this.#base));
  }

  /** Over `axes`, or over all of them into shape [1]. So too `max` and `min`. */
  sum(this: NotBool<D>, axes?: readonly number[]): TypedTensor<D> {
    return typed(sum(this.#base, axes));
  }

  max(this: NotBool<D>, axes?: readonly number[]): TypedTensor<D> {
    return typed(extreme('max', this.#base, axes));
  }

  min(this: NotBool<D>, axes?: readonly number[]): TypedTensor<D> {
    return typed(extreme('min', this.#base, axes));
  }

  trace(this: NotBool<D>, firstAxis = 0, secondAxis = 1): TypedTensor<D> {
    return typed(trace(this.#base, firstAxis, secondAxis));
  }

  matmul<O extends Typed<Dtype>>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(matmul(this.#base, toTensor(other)));
  }

  tensordot<O extends Typed<Dtype>>(
    other: O & Combinable<D, O>,
    axes: readonly number[],
    otherAxes: readonly number[],
  ): TypedTensor<ResultOf<D, O>> {
    return typed(tensordot(this.#base, toTensor(other), axes, otherAxes));
  }

  /** Writes a .cytn file, or without a path returns its bytes. */
  save(): Uint8Array;
  save(path: string): void;
  save(path?: string): Uint8Array | undefined {
    return deliver(tensorFile(this.#base), path);
  }

  /** The elements alone, in logical order. */
  saveRaw(): Uint8Array;
  saveRaw(path: string): void;
  saveRaw(path?: string): Uint8Array | undefined {
    return deliver([encodeElements(this.#base)], path);
  }

  toString(): string {
    return describe('TypedTensor', this[held].unchecked, () => this.#base);
  }

  [inspect](): string {
    return this.toString();
  }

  get #shape(): readonly number[] {
    return this[held].unchecked.layout.shape;
  }

  get #base(): TensorBase {
    return usable(this[held]);
  }

  *#along(axis: number): IterableIterator<TypedTensor<D>> {
    for (let index = 0; index < this.#shape[axis]; index++) {
      yield call('TypedTensor.along', () => typed<D>(this.#base.slice(rangesAt(this.#base, [axis], index))));
    }
  }
}

nameCalls('TypedTensor', TypedTensor);

type Face = new (base: TensorBase) => TypedTensor;

// The constructor is protected only to keep it from users.
const General = assume<Face>(TypedTensor);

const directFace = memoizePair((dtype: Dtype, rank: number) =>
  specialize(directAccess, General, rank, dtype, elementCheck(dtype), storageMoves),
);

/** Shows a result. The caller's signature states its dtype, which the type tests hold to the run-time answer. */
export function typed<D extends Dtype>(base: TensorBase): TypedTensor<D> {
  if (!isDirect(base)) return assume(new General(base));
  return assume(new (directFace(base.dtype, base.layout.shape.length))(base));
}
