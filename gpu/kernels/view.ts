import { byteWidth, type NumberType, type NumberValue } from '../number-types.js';
import type { GpuBuffer } from '../runtime/buffer.js';

/** Element (i, j, ...) lies at `offset + i * strides[0] + j * strides[1] + ...`, counted in elements. */
export interface View {
  readonly buffer: GpuBuffer;
  readonly type: NumberType;
  readonly shape: readonly number[];
  /** Row-major if left out. A stride may be zero or negative. */
  readonly strides?: readonly number[];
  readonly offset?: number;
  /** Where an axis has a list, `lists[axis][i]` stands in for `i`. */
  readonly lists?: readonly (readonly number[] | undefined)[];
}

/** One value, which already fits its type. */
export interface Constant {
  readonly type: NumberType;
  readonly value: NumberValue;
}

export type Source = View | Constant;

export interface Axis {
  readonly length: number;
  readonly stride: number;
  readonly list?: readonly number[] | undefined;
}

/** Shaders count elements in 32 bits. */
const MAX_ELEMENTS = 2 ** 31;

export function isView(source: Source): source is View {
  return 'buffer' in source;
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((total, length) => total * length, 1);
}

export function sizeOf(source: Source): number {
  return isView(source) ? product(source.shape) : 1;
}

export function axesOf({ shape, strides, lists }: View): Axis[] {
  return shape.map((length, axis) => ({
    length,
    stride: strides ? strides[axis] : product(shape.slice(axis + 1)),
    list: lists?.[axis],
  }));
}

export function withAxes(view: View, axes: readonly Axis[]): View {
  return {
    ...view,
    shape: axes.map(({ length }) => length),
    strides: axes.map(({ stride }) => stride),
    lists: axes.map(({ list }) => list),
  };
}

/** The fewest axes that visit the same places in the same order, innermost first. */
export function mergedAxes(view: View): Axis[] {
  const merged: Axis[] = [];
  for (const axis of axesOf(view).reverse()) {
    if (axis.length === 1 && !axis.list) continue;
    const inner = merged.at(-1);
    if (inner && !inner.list && !axis.list && axis.stride === inner.stride * inner.length) {
      merged[merged.length - 1] = { length: inner.length * axis.length, stride: inner.stride };
    } else merged.push(axis);
  }
  return merged;
}

/** A shader would clamp a stray index and carry on, so views are checked here. */
export function checkView(call: string, view: View): void {
  view.buffer.use('read');
  const { offset = 0, shape } = view;
  let [lowest, highest] = [offset, offset];
  for (const { length, stride, list } of axesOf(view)) {
    const whole = [length, stride, offset].every(Number.isInteger) && (list?.every(Number.isInteger) ?? true);
    if (!whole || length < 0 || (list && list.length !== length)) {
      throw new RangeError(
        `gpu.${call}: shape [${shape}] needs a whole stride, and any list in full, for each axis.`,
      );
    }
    const steps = (list ?? [0, length - 1]).map((index) => index * stride);
    lowest += steps.reduce((a, b) => Math.min(a, b), Infinity);
    highest += steps.reduce((a, b) => Math.max(a, b), -Infinity);
  }
  const size = sizeOf(view);
  const capacity = Math.floor(view.buffer.byteLength / byteWidth(view.type));
  if (size > 0 && !(lowest >= 0 && highest < capacity)) {
    throw new RangeError(
      `gpu.${call}: a view reaches elements ${lowest} to ${highest} of a buffer of ${capacity}.`,
    );
  }
  if (size > MAX_ELEMENTS) throw new RangeError(`gpu.${call}: shape [${shape}] has more than 2^31 elements.`);
}

/** Each source must have one element, or one for each of the target's. */
export function checkElementwise(call: string, target: View, ...sources: readonly Source[]): void {
  checkView(call, target);
  for (const source of sources.filter(isView)) {
    checkView(call, source);
    if (sizeOf(source) !== 1 && sizeOf(source) !== sizeOf(target)) {
      throw new RangeError(`gpu.${call}: shape [${source.shape}] does not fill shape [${target.shape}].`);
    }
  }
}
