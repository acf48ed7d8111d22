import type { Accessor } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { checkList, isIndex } from '../core/checks.js';
import { show } from '../core/show.js';
import { type AxisRange, wholeAxis } from './layout.js';

/** What is taken of one axis. With a `list`, `count` is its length, and `start` and `step` are 0 and 1. */
export interface AxisPick extends AxisRange {
  readonly list?: readonly number[];
}

const SLICE = /^\s*([-+]?\d+)?\s*:\s*([-+]?\d+)?\s*(?::\s*([-+]?\d+)?\s*)?$/;

export function resolveIndex(index: number, length: number, axis: number): number {
  const resolved = index < 0 ? index + length : index;
  if (!Number.isInteger(index) || !isIndex(resolved, length)) {
    throw refusal(`there is no index ${show(index)} on axis ${axis}, whose length is ${length}.`);
  }
  return resolved;
}

function resolveSlice(slice: string, length: number, axis: number): AxisRange {
  const parts = SLICE.exec(slice);
  if (!parts) throw refusal(`${show(slice)} is not a slice. Write start:stop:step, as in "1:4:2" or ":".`);
  const step = Math.max(-length, Math.min(length, Number(parts[3] ?? 1)));
  if (step === 0) throw refusal(`slice ${show(slice)} has a step of zero.`);
  const [low, high] = step > 0 ? [0, length] : [-1, length - 1];
  const bound = (text: string | undefined, open: number): number => {
    if (text === undefined) return open;
    const index = Number(text);
    return Math.max(low, Math.min(high, index < 0 ? index + length : index));
  };
  const start = bound(parts[1], step > 0 ? low : high);
  const count = Math.ceil((bound(parts[2], step > 0 ? high : low) - start) / step);
  if (count < 1)
    throw refusal(`slice ${show(slice)} selects nothing on axis ${axis}, whose length is ${length}.`);
  return { start, step, count, dropped: false };
}

function resolve(accessor: Accessor, length: number, axis: number): AxisPick {
  if (typeof accessor === 'number') {
    return { start: resolveIndex(accessor, length, axis), step: 1, count: 1, dropped: true };
  }
  if (typeof accessor === 'string') return resolveSlice(accessor, length, axis);
  if (!Array.isArray(accessor) || accessor.length === 0) {
    throw refusal(
      `${show(accessor)} on axis ${axis} is not an index, a slice or a list of at least one index.`,
    );
  }
  const list = Array.from(accessor, (index) => resolveIndex(index, length, axis));
  return { ...wholeAxis(list.length), list };
}

/** A pick for every axis. Indices and slices mean what they do in Python. */
export function resolveAccessors(accessors: readonly Accessor[], shape: readonly number[]): AxisPick[] {
  checkList(accessors, 'the accessors');
  if (accessors.length > shape.length) {
    throw refusal(`${accessors.length} accessors are too many for shape ${show(shape)}.`);
  }
  return shape.map((length, axis) =>
    axis < accessors.length ? resolve(accessors[axis], length, axis) : wholeAxis(length),
  );
}

export function pickedShape(picks: readonly AxisPick[]): number[] {
  const shape = picks.filter(({ dropped }) => !dropped).map(({ count }) => count);
  return shape.length > 0 ? shape : [1];
}
