import type * as api from '../../../api/index.js';
import * as modern from '../../../modern/node.js';
import { type ComplexDtype, type Dtype, TypedTensor } from '../../../modern/node.js';
import { sameList } from '../../reference/variables.js';
import { Unsupported } from '../subject.js';
import { runChecks } from './checks/index.js';
import { cast, clone, combine, compare, type Operator, reduce, remainder, update } from './computing.js';
import { crossCheck, elementsOf, readElement, sameValues } from './reading.js';
import { insist, insistOnRefusal, oneWay, taken } from './ways.js';
import { fill, type Source, viewOf, writeElement, writeSlice } from './writing.js';

type Numeric = api.Scalar | api.Value;

export function dtypeOf(id: number): Dtype {
  const dtype = modern.builtinDtypes.find(({ name }) => modern.Type[name] === id);
  if (dtype === undefined) throw new Error(`There is no dtype ${id}.`);
  return dtype;
}

export const typedOf = (tensor: api.Tensor): TypedTensor =>
  modern.matchDtype<TypedTensor>(tensor, { otherwise: (typed) => typed });

const isScalar = (operand: unknown): operand is api.Scalar => operand instanceof modern.Scalar;
const plain = (number: Numeric): api.Value => (isScalar(number) ? number.value() : number);

function sourceOf(operand: api.Operand): Source {
  if (operand instanceof TensorOverTyped) return operand.typed;
  if (isScalar(operand)) return modern.scalar(dtypeOf(operand.dtype()), operand.value());
  if (typeof operand !== 'object' || 're' in operand) return operand;
  throw new Unsupported('The typed API has views in place of selections.');
}

function tensorOf(operand: api.Tensor): TypedTensor {
  if (operand instanceof TensorOverTyped) return operand.typed;
  throw new Error('The operand is not a Tensor.');
}

const isSingle = (shape: readonly number[]): boolean => sameList(shape, [1]);

/** The typed API would broadcast shapes that a program expects to be refused. */
function fitting(shape: readonly number[], operand: api.Operand, singleSpreads = true): Source {
  const source = sourceOf(operand);
  if (!(source instanceof TypedTensor) || sameList(shape, source.shape)) return source;
  if (singleSpreads && isSingle(source.shape)) return source;
  throw new Error(`Shapes [${shape}] and [${source.shape}] differ.`);
}

const over = (typed: TypedTensor): TensorOverTyped => new TensorOverTyped(typed);

/** The untyped API, carried out by a TypedTensor's own calls. Only `storage` and `print` have no typed form. */
export class TensorOverTyped implements api.Tensor {
  typed: TypedTensor;
  /** Made while the tensor is whole, since its storage must stay within reach once it no longer fits. */
  #untyped: api.Tensor;
  #checked: readonly api.Value[] = [];

  constructor(typed: TypedTensor) {
    this.typed = typed;
    this.#untyped = typed.untyped();
  }

  dtype(): number {
    return modern.Type.of(this.typed.dtype);
  }
  device(): number {
    return this.typed.device;
  }
  rank(): number {
    return this.typed.rank;
  }
  shape(): readonly number[] {
    const { typed } = this;
    if (this.storage().size() < typed.size) {
      // Twice, because the first try makes the tensor look at its memory again.
      const last = typed.shape.map((length) => length - 1);
      for (const _ of [1, 2]) insistOnRefusal('a read past its storage', () => typed.get(...last));
    }
    return typed.shape;
  }
  is_contiguous(): boolean {
    return this.typed.isContiguous;
  }
  to_vector(): api.Value[] {
    const values = elementsOf(this.typed);
    if (sameValues(values, this.#checked)) return values;
    crossCheck(this.typed, values);
    runChecks(this.typed, values);
    this.#checked = values;
    return values;
  }

  permute(axes: readonly number[]): TensorOverTyped {
    return over(this.typed.permute(axes));
  }
  permute_(axes: readonly number[]): this {
    return this.#become(this.typed.permute(axes));
  }
  reshape(shape: readonly number[]): TensorOverTyped {
    return over(this.typed.reshape(shape));
  }
  reshape_(shape: readonly number[]): this {
    return this.#become(this.typed.reshape(shape));
  }
  contiguous(): TensorOverTyped {
    return this.#orItself(this.typed.contiguous());
  }
  contiguous_(): this {
    return this.#become(this.typed.contiguous());
  }
  flatten(): TensorOverTyped {
    return over(this.typed.flatten());
  }
  flatten_(): this {
    return this.reshape_([-1]);
  }
  astype(dtype: number): TensorOverTyped {
    return this.#orItself(cast(this.typed, dtypeOf(dtype)));
  }
  clone(): TensorOverTyped {
    return over(clone(this.typed));
  }
  to(device: number): TensorOverTyped {
    return this.#orItself(this.typed.to(device));
  }
  to_(device: number): this {
    return this.#become(this.typed.to(device));
  }
  storage(): api.Storage {
    return this.#untyped.storage();
  }
  same_data(other: api.Tensor): boolean {
    return this.typed.sharesMemory(tensorOf(other));
  }
  append(operand: api.Operand | api.Storage): void {
    const isStorage = typeof operand === 'object' && 'capacity' in operand;
    this.#become(
      this.typed.append(isStorage ? typedOf(modern.Tensor.from_storage(operand)) : sourceOf(operand)),
    );
  }

  at(locator: readonly number[]): api.Scalar {
    return new modern.Scalar(readElement(this.typed, locator), this.dtype());
  }
  set_at(locator: readonly number[], value: Numeric): void {
    writeElement(this.typed, locator, this.#storable(value));
  }
  item(): api.Scalar {
    return new modern.Scalar(this.typed.item(), this.dtype());
  }
  fill(value: Numeric): void {
    fill(this.typed, this.#storable(value));
  }
  get(accessors: readonly api.Accessor[]): TensorOverTyped {
    const view = viewOf(this.typed, accessors);
    return over(
      oneWay(this.typed, accessors, [() => this.typed.take(...accessors), !!view && (() => view.clone())]),
    );
  }
  set(accessors: readonly api.Accessor[], source: api.Operand): void {
    writeSlice(this.typed, accessors, fitting(this.typed.take(...accessors).shape, source));
  }
  slice_Add_(accessors: readonly api.Accessor[], operand: api.Operand): void {
    this.#updateSlice('add', accessors, operand);
  }
  slice_Mul_(accessors: readonly api.Accessor[], operand: api.Operand): void {
    this.#updateSlice('mul', accessors, operand);
  }

  Add(operand: api.Operand): TensorOverTyped {
    return over(combine('add', this.typed, this.#operand(operand)));
  }
  Sub(operand: api.Operand): TensorOverTyped {
    return over(combine('sub', this.typed, this.#operand(operand)));
  }
  Mul(operand: api.Operand): TensorOverTyped {
    return over(combine('mul', this.typed, this.#operand(operand)));
  }
  Div(operand: api.Operand): TensorOverTyped {
    return over(combine('div', this.typed, this.#operand(operand)));
  }
  Add_(operand: api.Operand): this {
    return this.#update('add', operand);
  }
  Sub_(operand: api.Operand): this {
    return this.#update('sub', operand);
  }
  Mul_(operand: api.Operand): this {
    return this.#update('mul', operand);
  }
  Div_(operand: api.Operand): this {
    return this.#update('div', operand);
  }
  Mod(operand: api.Operand): TensorOverTyped {
    return over(remainder(this.typed, this.#operand(operand)));
  }
  Cpr(operand: api.Operand): TensorOverTyped {
    return over(compare(this.typed, fitting(this.typed.shape, operand, false)));
  }
  rSub(left: Numeric): TensorOverTyped {
    return over(this.typed.rsub(sourceOf(left)));
  }
  rDiv(left: Numeric): TensorOverTyped {
    return over(this.typed.rdiv(sourceOf(left)));
  }
  neg(): TensorOverTyped {
    return over(this.typed.neg());
  }

  real(): TensorOverTyped {
    return over(taken<ComplexDtype>(this.typed).real());
  }
  imag(): TensorOverTyped {
    return over(taken<ComplexDtype>(this.typed).imag());
  }
  Conj(): TensorOverTyped {
    return over(this.typed.conj());
  }
  Conj_(): this {
    return this.#become(this.typed.conjInPlace());
  }
  Abs(): TensorOverTyped {
    return over(this.typed.abs());
  }
  Exp(): TensorOverTyped {
    return over(this.typed.exp());
  }
  Pow(exponent: number): TensorOverTyped {
    return over(this.typed.pow(exponent));
  }
  Norm(): TensorOverTyped {
    return over(this.typed.norm());
  }
  Max(): TensorOverTyped {
    return over(reduce('max', this.typed));
  }
  Min(): TensorOverTyped {
    return over(reduce('min', this.typed));
  }
  Sum(): TensorOverTyped {
    return over(reduce('sum', this.typed));
  }
  Trace(firstAxis: number, secondAxis: number): TensorOverTyped {
    const tensor = taken<ComplexDtype>(this.typed);
    return over(firstAxis === 0 && secondAxis === 1 ? tensor.trace() : tensor.trace(firstAxis, secondAxis));
  }
  Matmul(other: api.Tensor): TensorOverTyped {
    return over(this.typed.matmul(tensorOf(other)));
  }
  Tensordot(other: api.Tensor, axes: readonly number[], otherAxes: readonly number[]): TensorOverTyped {
    return over(this.typed.tensordot(tensorOf(other), axes, otherAxes));
  }

  print(): string {
    insist(this.typed.toString().includes(this.typed.dtype.name), 'toString() does not name the dtype');
    return this.typed.untyped().print();
  }
  Save(): Uint8Array {
    return this.typed.save();
  }
  Tofile(): Uint8Array {
    return this.typed.saveRaw();
  }

  /** A plain number stands for a Double, which an integer dtype would saturate where it wraps an integer. */
  #storable(number: Numeric): api.Value {
    const value = plain(number);
    const isWhole = isScalar(number) && /signed$/.test(dtypeOf(number.dtype()).kind);
    return isWhole && typeof value === 'number' && number.dtype() !== this.dtype() ? BigInt(value) : value;
  }

  #orItself(result: TypedTensor): TensorOverTyped {
    return result.sharesMemory(this.typed) ? this : over(result);
  }

  #become(typed: TypedTensor): this {
    this.typed = typed;
    this.#untyped = typed.untyped();
    this.#checked = [];
    return this;
  }

  #operand(operand: api.Operand): Source {
    return isSingle(this.typed.shape) ? sourceOf(operand) : fitting(this.typed.shape, operand);
  }

  /** A TypedTensor keeps its dtype, so a number that promotes it makes a new one. */
  #update(operator: Operator, operand: api.Operand): this {
    const { typed } = this;
    const source = fitting(typed.shape, operand);
    const result = source instanceof TypedTensor ? undefined : typed[operator](source);
    if (result !== undefined && result.dtype !== typed.dtype) return this.#become(result);
    update(operator, typed, source);
    return this;
  }

  #updateSlice(operator: Operator, accessors: readonly api.Accessor[], operand: api.Operand): void {
    const view = viewOf(this.typed, accessors);
    const part = view ?? this.typed.take(...accessors);
    update(operator, part, fitting(part.shape, operand));
    if (view === undefined) this.typed.put(accessors, part);
  }
}

const indexIn = (key: string | symbol): number | undefined =>
  typeof key === 'string' && /^-?\d/.test(key) ? Number(key) : undefined;

// `x[i][j]` goes row by row.
Object.setPrototypeOf(
  TensorOverTyped.prototype,
  new Proxy(
    {},
    {
      get(plainObject, key, tensor: TensorOverTyped) {
        const index = indexIn(key);
        if (index === undefined) return Reflect.get(plainObject, key, tensor);
        const row = tensor.typed.row(index);
        return tensor.typed.rank === 1 ? row.item() : over(row);
      },
      set(plainObject, key, value: api.Operand, tensor: TensorOverTyped) {
        const index = indexIn(key);
        if (index === undefined) return Reflect.set(plainObject, key, value, tensor);
        tensor.set([index], value);
        return true;
      },
    },
  ),
);
