import { type ScalarJson, valueToJson } from '../../support/json-values.js';
import type { Dtype, ElementOf } from '../dtype/dtype.js';

/** A place in a tensor. Reading and writing `value` go to the tensor's memory. */
export interface ElementRef<D extends Dtype> {
  value: ElementOf<D>;
}

interface Referred<D extends Dtype> {
  readonly dtype: D;
  get(...locator: number[]): ElementOf<D>;
  set(...args: [...locator: number[], value: ElementOf<D>]): void;
}

export class ElementReference<D extends Dtype> implements ElementRef<D> {
  declare value: ElementOf<D>;
  readonly #tensor: Referred<D>;
  readonly #locator: number[];

  static readonly #value: PropertyDescriptor & ThisType<ElementReference<Dtype>> = {
    enumerable: true,
    get() {
      return this.#tensor.get(...this.#locator);
    },
    set(value) {
      this.#tensor.set(...this.#locator, value);
    },
  };

  constructor(tensor: Referred<D>, locator: number[]) {
    this.#tensor = tensor;
    this.#locator = locator;
    // An own property, which deep comparisons and structuredClone read.
    Object.defineProperty(this, 'value', ElementReference.#value);
  }

  toJSON(): Pick<ScalarJson, 'value'> {
    return { value: valueToJson(this.value) };
  }
}
