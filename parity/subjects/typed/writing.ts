import type { Accessor, Value } from '../../../api/index.js';
import type { Constant, TypedTensor } from '../../../modern/node.js';
import { hasPointer, isInside } from './reading.js';
import { oneWay } from './ways.js';

export type Source = TypedTensor | Constant | Value;

const isRange = (accessor: Accessor): accessor is number | string => typeof accessor !== 'object';

/** Undefined where a list picks the elements. */
export const viewOf = (tensor: TypedTensor, accessors: readonly Accessor[]): TypedTensor | undefined =>
  accessors.every(isRange) ? tensor.slice(...accessors) : undefined;

export function writeElement(tensor: TypedTensor, locator: readonly number[], value: Value): void {
  const inside = isInside(tensor, locator);
  const last = tensor.rank - 1;
  oneWay<unknown>(
    tensor,
    [locator, value],
    [
      () => tensor.set(...locator, value),
      () => tensor.set(...locator, value),
      () => Object.assign(tensor.ref(...locator), { value }),
      inside && (() => tensor.transpose().set(...locator.toReversed(), value)),
      inside && last > 0 && (() => tensor.row(locator[0]).set(...locator.slice(1), value)),
      inside &&
        last > 0 &&
        (() => [...tensor.along(last)][locator[last]].set(...locator.slice(0, -1), value)),
      inside && (() => tensor.slice(...locator).fill(value)),
    ],
  );
}

export function fill(tensor: TypedTensor, value: Value): void {
  oneWay<unknown>(tensor, value, [
    () => tensor.fill(value),
    () => tensor.assign(value),
    () => Array.from(tensor.refs(), (ref) => Object.assign(ref, { value })),
    () => Array.from(tensor.locators(), (locator) => tensor.set(...locator, value)),
    () => Array.from(tensor.rows(), (row) => row.fill(value)),
    hasPointer(tensor) &&
      (() => {
        const cast = tensor.row(0).fill(value).toTypedArray();
        for (let row = 1; row < tensor.shape[0]; row++) bytesOf(tensor.data(row)).set(bytesOf(cast));
      }),
  ]);
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function writeSlice(tensor: TypedTensor, accessors: readonly Accessor[], source: Source): void {
  const view = viewOf(tensor, accessors);
  oneWay(tensor, accessors, [() => tensor.put(accessors, source), !!view && (() => view.assign(source))]);
}
