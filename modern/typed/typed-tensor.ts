import type { Accessor, FileSource } from '../../api/index.js';
import { type Listed, listOf, rangeFrom, shapeFrom } from '../../support/arguments.js';
import type { TensorJson } from '../../support/json-values.js';
import { assume } from '../core/assume.js';
import { call, nameCalls, refusal } from '../core/call.js';
import { checkAxes, checkLocator } from '../core/checks.js';
import { held } from '../core/holding.js';
import { memoizePair } from '../core/memoize.js';
import { specialize } from '../core/specialize.js';
import type { Bool } from '../dtype/builtin.js';
import { toElement } from '../dtype/constant.js';
import type { Dtype, ElementOf, Kind, LanesOf } from '../dtype/dtype.js';
import { checkDtype } from '../dtype/registry.js';
import { encodeParts } from '../files/element-bytes.js';
import { deliver, joined } from '../files/file-access.js';
import { anyTensorContents, anyTensorFile, splitName } from '../files/formats.js';
import { rawContents } from '../files/headers.js';
import { loadTensor } from '../files/load.js';
import { type NpyOptions, npyFile } from '../files/npy.js';
import { append } from '../functions/append.js';
import { readAsync, transfer } from '../functions/elements.js';
import { binary, binaryInPlace, power, unary } from '../functions/elementwise.js';
import { arange, eye, ones } from '../functions/makers.js';
import { matmul, tensordot } from '../functions/products.js';
import { extreme, norm, sum, trace } from '../functions/reductions.js';
import { gather, scatter } from '../functions/selection.js';
import { contiguous, permute, rangesAt, reshape, sliceView } from '../functions/views.js';
import { assign, copy } from '../iterator/tensor-iterator.js';
import { resolveAccessors } from '../tensor/accessors.js';
import { allocate } from '../tensor/allocate.js';
import { axesOf } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fromJson } from '../untyped/contents.js';
import { fromLanes, fromNested } from './arrays.js';
import { type Direct, directAccess, elementCheck, isDirect, pointerFor } from './direct-access.js';
import { type Placement, placeOf, toInput, toTensor } from './operands.js';
import { baseOf, shapeOf, TypedElements } from './typed-elements.js';
import type {
  CastTarget,
  Combinable,
  ComplexDtype,
  ExponentialOf,
  InexactOf,
  NegationOf,
  Nested,
  Operand,
  Ordered,
  PartOf,
  RealDtype,
  ResultOf,
  Source,
  Typed,
} from './types.js';

type RealOnly<D extends Dtype> = TypedTensor<D> & Typed<RealDtype>;
type ComplexOnly<D extends Dtype> = TypedTensor<D> & Typed<ComplexDtype>;
type NotBool<D extends Dtype> = TypedTensor<D> & Typed<Dtype<string, Exclude<Kind, 'bool'>>>;

/** A tensor whose dtype the compiler knows. Its dtype, shape and device never change. */
export class TypedTensor<D extends Dtype = Dtype> extends TypedElements<D> {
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

  /** The reverse of `toJSON`, for a tensor of this dtype. */
  static fromJSON<D extends Dtype>(dtype: D, json: TensorJson, place?: Placement): TypedTensor<D> {
    const base = fromJson(placeOf(place), json);
    if (base.dtype === checkDtype(dtype)) return typed(base);
    throw refusal(
      `the JSON holds ${base.dtype.name}, not ${dtype.name}. Use Tensor.from_json for any dtype.`,
    );
  }

  /** Shows a back end's own object. */
  static fromBase<D extends Dtype>(base: TensorBase<D>): TypedTensor<D> {
    return typed(base);
  }

  static zeros<D extends Dtype>(
    dtype: D,
    shape: number | readonly number[],
    place?: Placement,
  ): TypedTensor<D> {
    return typed(allocate(placeOf(place), checkDtype(dtype), shapeFrom(shape)));
  }

  static ones<D extends Dtype>(
    dtype: D,
    shape: number | readonly number[],
    place?: Placement,
  ): TypedTensor<D> {
    return typed(ones(placeOf(place), checkDtype(dtype), shapeFrom(shape)));
  }

  static eye<D extends Dtype>(dtype: D, size: number, place?: Placement): TypedTensor<D> {
    return typed(eye(placeOf(place), checkDtype(dtype), size));
  }

  /** `arange(Double, 6)` counts from 0. */
  static arange<D extends Dtype>(
    dtype: D,
    start: number | bigint,
    end?: number | bigint,
    step: number | bigint = 1,
    place?: Placement,
  ): TypedTensor<D> {
    return typed(arange(placeOf(place), checkDtype(dtype), ...rangeFrom(start, end, refusal), step));
  }

  /** Reads a .cytn, .npy or .npz file that holds this dtype. `name` picks one of the arrays of a .npz file. */
  static load<D extends Dtype>(dtype: D, source: FileSource, place?: Placement): TypedTensor<D>;
  static load<D extends Dtype>(dtype: D, source: FileSource, name: string, place?: Placement): TypedTensor<D>;
  static load<D extends Dtype>(
    dtype: D,
    source: FileSource,
    third?: string | Placement,
    fourth?: Placement,
  ): TypedTensor<D> {
    const [name, place] = splitName(third, fourth);
    return typed(
      loadTensor(placeOf(place), source, (file) => {
        const contents = anyTensorContents(file, name);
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

  // These stay ahead of `put`. Only if the compiler meets `set` first does it take a TypedTensor<D> for a TypedTensor.
  get(...locator: number[]): ElementOf<D> {
    checkLocator(locator, shapeOf(this));
    return baseOf(this).get(locator);
  }

  /** `set(i, j, value)` */
  set(...args: [...locator: number[], value: ElementOf<D>]): void {
    // All but the last argument, as the signature says. checkLocator makes sure.
    const locator = assume<number[]>(args.slice(0, -1));
    checkLocator(locator, shapeOf(this));
    baseOf(this).set(locator, toElement(this.dtype, args[locator.length]));
  }

  /** A view of one index of the first axis. */
  row(index: number): TypedTensor<D> {
    return typed(sliceView(baseOf(this), [index]));
  }

  rows(): IterableIterator<TypedTensor<D>> {
    return this.along(0);
  }

  /** A view for each index of an axis: `along(1)` gives a matrix's columns. */
  along(axis: number): IterableIterator<TypedTensor<D>> {
    checkAxes([axis], this.rank);
    return viewsAlong(this, axis);
  }

  /** A view, by indices and Python slices such as `'1:4:2'`. */
  slice(...accessors: (number | string)[]): TypedTensor<D> {
    return typed(sliceView(baseOf(this), accessors));
  }

  /** A copy. It also takes lists of indices. */
  take(...accessors: Accessor[]): TypedTensor<D> {
    return typed(gather(baseOf(this), resolveAccessors(accessors, shapeOf(this))));
  }

  put(accessors: readonly Accessor[], source: Source<D>): this {
    scatter(baseOf(this), resolveAccessors(accessors, shapeOf(this)), toInput(source, this.dtype));
    return this;
  }

  /** Casts and broadcasts `source` into this tensor's memory. */
  assign(source: Source<D>): this {
    assign(baseOf(this), toInput(source, this.dtype));
    return this;
  }

  fill(value: ElementOf<D>): this {
    assign(baseOf(this), toInput(value, this.dtype));
    return this;
  }

  /** A tensor with one more row, in amortised constant time. It may share memory with this one. */
  append(row: Source<D>): TypedTensor<D> {
    return typed(append(baseOf(this), toInput(row, this.dtype)));
  }

  permute(...axes: number[]): TypedTensor<D>;
  permute(axes: readonly number[]): TypedTensor<D>;
  permute(...axes: Listed): TypedTensor<D> {
    return typed(permute(baseOf(this), listOf('TypedTensor.permute', axes)));
  }

  /** A view with the axes reversed. */
  transpose(): TypedTensor<D> {
    return typed(permute(baseOf(this), axesOf(shapeOf(this)).reverse()));
  }

  /** A view of a contiguous tensor, and otherwise a copy. */
  reshape(...shape: number[]): TypedTensor<D>;
  reshape(shape: readonly number[]): TypedTensor<D>;
  reshape(...shape: Listed): TypedTensor<D> {
    return typed(reshape(baseOf(this), listOf('TypedTensor.reshape', shape)));
  }

  contiguous(): TypedTensor<D> {
    return this.isContiguous ? this : typed(contiguous(baseOf(this)));
  }

  /** Always a copy. */
  flatten(): TypedTensor<D> {
    return typed(reshape(copy(baseOf(this), this.dtype, 'contiguous'), [-1]));
  }

  clone(): TypedTensor<D> {
    return typed(copy(baseOf(this)));
  }

  /** To its own dtype, the same memory. */
  astype<To extends Dtype>(dtype: To & CastTarget<D>): TypedTensor<To> {
    return typed(checkDtype(dtype) === this.dtype ? baseOf(this) : copy(baseOf(this), dtype));
  }

  to(device: number): TypedTensor<D> {
    return device === this.device ? this : typed(transfer(baseOf(this), device));
  }

  /** A copy on the CPU. In a browser it is the only way to read a tensor on the GPU. */
  toCpuAsync(): Promise<TypedTensor<D>> {
    return readAsync(baseOf(this)).then((base) => typed(base));
  }

  add<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('add', baseOf(this), toInput(other)));
  }

  sub<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('sub', baseOf(this), toInput(other)));
  }

  mul<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('mul', baseOf(this), toInput(other)));
  }

  div<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('div', baseOf(this), toInput(other)));
  }

  mod<O extends Ordered>(this: RealOnly<D>, other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('mod', baseOf(this), toInput(other)));
  }

  /** `other - this` */
  rsub<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('sub', toInput(other), baseOf(this)));
  }

  /** `other / this` */
  rdiv<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(binary('div', toInput(other), baseOf(this)));
  }

  equal<O extends Operand>(other: O & Combinable<D, O>): TypedTensor<Bool> {
    return typed(binary('equal', baseOf(this), toInput(other)));
  }

  less<O extends Ordered>(this: RealOnly<D>, other: O & Combinable<D, O>): TypedTensor<Bool> {
    return typed(binary('less', baseOf(this), toInput(other)));
  }

  /** Computes in the promoted dtype and casts back, as do the three below. */
  addInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('add', baseOf(this), toInput(other));
    return this;
  }

  subInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('sub', baseOf(this), toInput(other));
    return this;
  }

  mulInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('mul', baseOf(this), toInput(other));
    return this;
  }

  divInPlace<O extends Source<D>>(other: O & Combinable<D, O>): this {
    binaryInPlace('div', baseOf(this), toInput(other));
    return this;
  }

  neg(): TypedTensor<NegationOf<D>> {
    return typed(unary('neg', baseOf(this)));
  }

  real(this: ComplexOnly<D>): TypedTensor<PartOf<D>> {
    return typed(unary('real', baseOf(this)));
  }

  imag(this: ComplexOnly<D>): TypedTensor<PartOf<D>> {
    return typed(unary('imag', baseOf(this)));
  }

  conj(): TypedTensor<D> {
    return typed(unary('conj', baseOf(this)));
  }

  conjInPlace(): this {
    unary('conj', baseOf(this), baseOf(this));
    return this;
  }

  abs(): TypedTensor<PartOf<D>> {
    return typed(unary('abs', baseOf(this)));
  }

  exp(): TypedTensor<ExponentialOf<D>> {
    return typed(unary('exp', baseOf(this)));
  }

  pow(exponent: number): TypedTensor<InexactOf<D>> {
    return typed(power(baseOf(this), exponent));
  }

  norm(): TypedTensor<PartOf<InexactOf<D>>> {
    return typed(norm(baseOf(this)));
  }

  /** Over `axes`, or over all of them into shape [1]. So too `max` and `min`. */
  sum(this: NotBool<D>, axes?: readonly number[]): TypedTensor<D> {
    return typed(sum(baseOf(this), axes));
  }

  max(this: NotBool<D>, axes?: readonly number[]): TypedTensor<D> {
    return typed(extreme('max', baseOf(this), axes));
  }

  min(this: NotBool<D>, axes?: readonly number[]): TypedTensor<D> {
    return typed(extreme('min', baseOf(this), axes));
  }

  trace(this: NotBool<D>, firstAxis = 0, secondAxis = 1): TypedTensor<D> {
    return typed(trace(baseOf(this), firstAxis, secondAxis));
  }

  matmul<O extends Typed<Dtype>>(other: O & Combinable<D, O>): TypedTensor<ResultOf<D, O>> {
    return typed(matmul(baseOf(this), toTensor(other)));
  }

  tensordot<O extends Typed<Dtype>>(
    other: O & Combinable<D, O>,
    axes: readonly number[],
    otherAxes: readonly number[],
  ): TypedTensor<ResultOf<D, O>> {
    return typed(tensordot(baseOf(this), toTensor(other), axes, otherAxes));
  }

  /** Writes a .cytn file, or NumPy's format if the path ends in .npy or .npz. Without a path, returns .cytn bytes. */
  save(): Uint8Array;
  save(path: string): void;
  save(path?: string): Uint8Array | undefined {
    return deliver(anyTensorFile(baseOf(this), path), path);
  }

  /** The bytes of a .npy file. */
  toNpy(options?: NpyOptions): Uint8Array {
    return joined(npyFile(baseOf(this), options));
  }

  /** The elements alone, in logical order. */
  saveRaw(): Uint8Array;
  saveRaw(path: string): void;
  saveRaw(path?: string): Uint8Array | undefined {
    return deliver(encodeParts(baseOf(this)), path);
  }
}

function* viewsAlong<D extends Dtype>(tensor: Typed<D>, axis: number): IterableIterator<TypedTensor<D>> {
  for (let index = 0; index < shapeOf(tensor)[axis]; index++) {
    yield call('TypedTensor.along', () =>
      typed<D>(baseOf(tensor).slice(rangesAt(baseOf(tensor), [axis], index))),
    );
  }
}

nameCalls('TypedTensor', TypedTensor, [], {
  arange: 5,
  loadRaw: 4,
  trace: 2,
  get: Infinity,
  set: Infinity,
  slice: Infinity,
  take: Infinity,
  permute: Infinity,
  reshape: Infinity,
});

type Face = new (base: TensorBase) => TypedTensor;

// The constructor is protected only to keep it from users.
const General = assume<Face>(TypedTensor);

// Only `typed` makes a face, and only of a base that is direct.
const directBase = (tensor: object): Direct => assume(assume<TypedTensor>(tensor)[held].unchecked);

const [denseFace, stridedFace] = [true, false].map((hasDenseRows) =>
  memoizePair((dtype: Dtype, rank: number) => {
    const face = specialize(
      directAccess,
      General,
      rank,
      hasDenseRows,
      dtype,
      elementCheck(dtype),
      pointerFor,
      directBase,
    );
    // Test runners hold two objects unequal whose constructors differ, as those of a view and its copy would.
    face.prototype.constructor = TypedTensor;
    return face;
  }),
);

/** Shows a result. The caller's signature states its dtype, which the type tests hold to the run-time answer. */
export function typed<D extends Dtype>(base: TensorBase): TypedTensor<D> {
  if (!isDirect(base)) return assume(new General(base));
  const { strides } = base.layout;
  const face = strides[strides.length - 1] === 1 ? denseFace : stridedFace;
  return assume(new (face(base.dtype, strides.length))(base));
}
