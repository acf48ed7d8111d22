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
    `${call}: the element ${show(locator)} does not exist, because symmetry forbids its block. Ask exists() first.`,
  );
}

export function elementOf(scalar: Scalar | undefined, locator: readonly number[]): Element {
  const read = (): Scalar => {
    if (!scalar) throw forbiddenError('UniTensor.at', locator);
    return scalar;
  };
  return { exists: () => scalar !== undefined, value: () => read().value(), dtype: () => read().dtype() };
}
