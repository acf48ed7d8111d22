import type { Tolerance } from '../../support/closeness.js';
import type { TensorJson } from '../../support/json-values.js';
import { liveView } from '../../support/live-view.js';
import { assume } from '../core/assume.js';
import { nameCalls, refusal } from '../core/call.js';
import { checkLocator } from '../core/checks.js';
import { Holding, held } from '../core/holding.js';
import type { Dtype, ElementOf, LanesOf } from '../dtype/dtype.js';
import { item } from '../functions/elements.js';
import { nextLocator } from '../iterator/host-view.js';
import { describe, inspect } from '../tensor/describe.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { usable } from '../tensor/usable.js';
import { addBrackets } from '../untyped/brackets.js';
import { areClose, areEqual, contentsOf, toJson } from '../untyped/contents.js';
import { type Tensor, tensorOf } from '../untyped/tensor.js';
import { ownLanes, toLanes, toNested } from './arrays.js';
import { type ElementRef, ElementReference } from './element-ref.js';
import { toTensor } from './operands.js';
import type { Nested, Typed } from './types.js';

export const shapeOf = (tensor: Typed<Dtype>): readonly number[] => tensor[held].unchecked.layout.shape;
export const baseOf = (tensor: Typed<Dtype>): TensorBase => usable(tensor[held]);

const contents = contentsOf('TypedTensor', baseOf);

/** The half of TypedTensor that makes no new one: its facts, its elements, and the ways to read them out. */
export abstract class TypedElements<D extends Dtype> {
  // No class fields or private methods: V8 defines them slowly once many subclasses have been seen, and rows are many.
  declare readonly [held]: Holding<TensorBase>;
  declare readonly dtype: D;
  /** What a deep comparison sees. */
  declare readonly contents: object;

  protected constructor(base: TensorBase<D>) {
    this[held] = new Holding(base);
    this.contents = liveView<Typed<Dtype>>(this, contents);
    this.dtype = base.dtype;
  }

  get shape(): readonly number[] {
    return this[held].frozenShape();
  }

  get rank(): number {
    return shapeOf(this).length;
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
    return assume(baseOf(this));
  }

  /** The same memory under the untyped API. */
  untyped(): Tensor {
    return tensorOf(baseOf(this));
  }

  sharesMemory(other: Typed<Dtype>): boolean {
    return baseOf(this).memory === toTensor(other).memory;
  }

  abstract get(...locator: number[]): ElementOf<D>;
  abstract set(...args: [...locator: number[], value: ElementOf<D>]): void;

  item(): ElementOf<D> {
    return item(baseOf(this));
  }

  ref(...locator: number[]): ElementRef<D> {
    checkLocator(locator, shapeOf(this));
    return new ElementReference(this, locator);
  }

  /** In logical row-major order, as are the three iterators below. */
  *locators(): IterableIterator<number[]> {
    const locator = shapeOf(this).map(() => 0);
    do yield locator.slice();
    while (nextLocator(locator, shapeOf(this)));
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

  toArray(): Nested<ElementOf<D>> {
    return toNested(baseOf(this));
  }

  /** A copy in row-major order. */
  toTypedArray(): LanesOf<D> {
    // Made by the dtype's own Lanes class, as is the array below.
    return assume(toLanes(baseOf(this)));
  }

  /** A contiguous tensor's own memory, until its storage next grows. `data(i)` is a quicker `row(i).data()`. */
  data(row?: number): LanesOf<D> {
    return assume(ownLanes(baseOf(this), row));
  }

  /** Whether the shapes and the values are the same, whatever the dtypes, layouts and devices. */
  equals(other: Typed<Dtype>): boolean {
    return areEqual(baseOf(this), toTensor(other));
  }

  allclose(other: Typed<Dtype>, tolerance?: Tolerance): boolean {
    return areClose(baseOf(this), toTensor(other), tolerance);
  }

  toJSON(): TensorJson {
    return toJson(baseOf(this));
  }

  toString(): string {
    return describe('TypedTensor', this[held].unchecked, () => baseOf(this));
  }

  [inspect](): string {
    return this.toString();
  }
}

nameCalls('TypedTensor', TypedElements, [], { ref: Infinity });

function refuseBrackets(): never {
  throw refusal('a typed tensor takes no brackets. Use get, set, row or slice, or brackets on untyped().');
}

addBrackets('TypedTensor', TypedElements.prototype, { read: refuseBrackets, write: refuseBrackets });
// The constructor's assignments stop at these, short of the Proxy that addBrackets puts behind them.
for (const key of [held, 'dtype', 'contents'])
  Object.defineProperty(TypedElements.prototype, key, { writable: true });
