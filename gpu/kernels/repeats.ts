import { type Axis, axesOf, type View, withAxes } from './view.js';

/** The positions along an axis that no later position overwrites, or undefined if that is all of them. */
function survivors({ length, stride, list }: Axis): number[] | undefined {
  if (stride === 0 && length > 1) return [length - 1];
  if (!list) return undefined;
  const last = new Map(list.map((index, position) => [index, position]));
  return last.size < length ? [...last.values()] : undefined;
}

/** Whether several threads would write one element of this target. */
export function hasRepeats(target: View): boolean {
  return axesOf(target).some((axis) => survivors(axis) !== undefined);
}

/** The part of `view` that pairs with the last write to each element of `target`, whose shape it has. */
export function lastWrites(view: View, target: View): View {
  const kept = axesOf(target).map(survivors);
  const axes = axesOf(view).map(({ length, stride, list }, axis) => {
    const narrowed = kept[axis]?.map((position) => list?.[position] ?? position) ?? list;
    return { length: narrowed?.length ?? length, stride, list: narrowed };
  });
  return withAxes(view, axes);
}
