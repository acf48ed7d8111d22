import { refusal } from './call.js';
import { show } from './show.js';

/** The most axes that a tensor may have. */
export const MAX_RANK = 64;
/** The most elements that a tensor or a storage may have. */
export const MAX_SIZE = 2 ** 30;

export function checkList(list: unknown, what: string): void {
  if (!Array.isArray(list)) throw refusal(`${what} must be an array, not ${show(list)}.`);
}

export function checkSize(size: number): number {
  if (!Number.isInteger(size) || size < 0) {
    throw refusal(`a size must be a whole number of at least 0, not ${show(size)}.`);
  }
  if (size > MAX_SIZE) throw refusal(`${size} elements are more than the limit of ${MAX_SIZE}.`);
  return size;
}

export function checkRank(rank: number): void {
  if (rank < 1 || rank > MAX_RANK) throw refusal(`the rank must be from 1 to ${MAX_RANK}, not ${rank}.`);
}

/** Returns the number of elements. */
export function checkShape(shape: readonly number[]): number {
  checkList(shape, 'a shape');
  checkRank(shape.length);
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) {
    const length = shape[axis];
    if (!Number.isInteger(length) || length < 1) {
      throw refusal(`each axis of shape ${show(shape)} must be a whole number of at least 1.`);
    }
    size *= length;
  }
  if (size > MAX_SIZE) {
    throw refusal(`shape ${show(shape)} has ${size} elements, more than the limit of ${MAX_SIZE}.`);
  }
  return size;
}

export function isIndex(index: number, length: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < length;
}

export function checkLocator(locator: readonly number[], shape: readonly number[]): void {
  checkList(locator, 'a locator');
  let fits = locator.length === shape.length;
  for (let axis = 0; fits && axis < shape.length; axis++) fits = isIndex(locator[axis], shape[axis]);
  if (!fits) throw refusal(`there is no element ${show(locator)} in shape ${show(shape)}.`);
}

export function checkAxes(axes: readonly number[], rank: number): void {
  checkList(axes, 'the axes');
  for (let place = 0; place < axes.length; place++) {
    if (!isIndex(axes[place], rank) || axes.indexOf(axes[place]) !== place) {
      throw refusal(`axes ${show(axes)} must be distinct, and each from 0 to ${rank - 1}.`);
    }
  }
}

export function sameList(first: readonly number[], second: readonly number[]): boolean {
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}
