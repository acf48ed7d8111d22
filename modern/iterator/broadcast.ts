import { refusal } from '../core/call.js';
import { sameList } from '../core/checks.js';
import { show } from '../core/show.js';

/** NumPy's rule: shapes line up at their last axes, and an axis of length 1 repeats. */
export function broadcastShapes(first: readonly number[], second: readonly number[]): readonly number[] {
  if (sameList(first, second)) return first;
  if (first.length < second.length) return broadcastShapes(second, first);
  const added = first.length - second.length;
  return first.map((length, axis) => {
    const other = axis < added ? 1 : second[axis - added];
    if (length !== other && length !== 1 && other !== 1) {
      throw refusal(`shapes ${show(first)} and ${show(second)} do not broadcast together.`);
    }
    return Math.max(length, other);
  });
}

export function checkBroadcast(shape: readonly number[], target: readonly number[]): void {
  if (sameList(shape, target)) return;
  const added = target.length - shape.length;
  if (added < 0 || shape.some((length, axis) => length !== 1 && length !== target[axis + added])) {
    throw refusal(`shape ${show(shape)} does not broadcast to ${show(target)}.`);
  }
}

/** A tensor of shape [1] acts as a number does. */
export function isSingle(shape: readonly number[]): boolean {
  return shape.length === 1 && shape[0] === 1;
}
