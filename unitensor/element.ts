import type { Scalar, Value } from '../api/index.js';
import { show } from './lists.js';

/** What `at` read. Where symmetry forbids the element, `exists` is false and the other two throw. */
export interface Element<V = Value> {
  exists(): boolean;
  value(): V;
  dtype(): number;
}

export function forbiddenError(call: string, locator: readonly number[]): RangeError {
  return new RangeError(
    `${call}: the element ${show(locator)} does not exist, because symmetry forbids its block or it lies off ` +
      'the diagonal. Ask exists() first.',
  );
}

export class ReadElement implements Element {
  /** An ordinary field, so that deep equality and JSON go by it. */
  private readonly found?: { readonly dtype: number; readonly value: Value };
  readonly #locator: readonly number[];

  constructor(scalar: Scalar | undefined, locator: readonly number[]) {
    this.found = scalar && { dtype: scalar.dtype(), value: scalar.value() };
    this.#locator = [...locator];
  }

  get exists(): () => boolean {
    return () => this.found !== undefined;
  }

  get dtype(): () => number {
    return () => this.#read().dtype;
  }

  get value(): () => Value {
    return () => this.#read().value;
  }

  /** Cytnx's Python writes an element this way. */
  set value(_: unknown) {
    throw new TypeError(
      'UniTensor.at: gives a copy of the element. Use set_at(locator, value) to write one.',
    );
  }

  #read(): { readonly dtype: number; readonly value: Value } {
    if (!this.found) throw forbiddenError('UniTensor.at', this.#locator);
    return this.found;
  }
}
