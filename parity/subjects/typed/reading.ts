import type { Value } from '../../../api/index.js';
import { type Lanes, matchDtype, type Nested, narrow, type TypedTensor } from '../../../modern/node.js';
import { upTo } from '../../reference/variables.js';
import { choose, insist, insistOnRefusal, oneWay } from './ways.js';

/** Above this size a tensor is read in one further way, and not in all. */
const mostReadInAllWays = 1024;

const sameValue = (left: Value, right: Value): boolean =>
  typeof left === 'object' && typeof right === 'object'
    ? Object.is(left.re, right.re) && Object.is(left.im, right.im)
    : Object.is(left, right);

export const sameValues = (left: readonly Value[], right: readonly Value[]): boolean =>
  left.length === right.length && left.every((value, i) => sameValue(value, right[i]));

const inLanes = ({ dtype }: TypedTensor, lanes: Lanes): Value[] =>
  upTo(lanes.length / dtype.lanesPerElement).map((index) => dtype.read(lanes, index));

const isNested = (item: Value | Nested<Value>): item is Nested<Value> => Array.isArray(item);

function unnested(item: Value | Nested<Value>, [length, ...rest]: readonly number[]): Value[] {
  insist(isNested(item) ? item.length === length : length === undefined, 'toArray() has another shape');
  return isNested(item) ? item.flatMap((inner) => unnested(inner, rest)) : [item];
}

/** The views along an axis, put back in logical order. */
function alongAxis(tensor: TypedTensor, axis: number): Value[] {
  const views = Array.from(tensor.along(axis), (view) => [...view]);
  const run = tensor.shape.slice(axis + 1).reduce((size, length) => size * length, 1);
  return upTo(views[0].length / run).flatMap((outer) =>
    views.flatMap((view) => view.slice(outer * run, (outer + 1) * run)),
  );
}

const reversed = (tensor: TypedTensor): TypedTensor => tensor.slice(...tensor.shape.map(() => '::-1'));

const readings = Object.entries<(tensor: TypedTensor) => Value[]>({
  'the iterator': (tensor) => [...tensor],
  'locators()': (tensor) => [...tensor.locators()].map((locator) => tensor.get(...locator)),
  'the values of entries()': (tensor) => [...tensor.entries()].map(([, value]) => value),
  'the locators of entries()': (tensor) => [...tensor.entries()].map(([at]) => tensor.ref(...at).value),
  'refs()': (tensor) => [...tensor.refs()].map(({ value }) => value),
  'rows()': (tensor) => [...tensor.rows()].flatMap((row) => [...row]),
  'along()': (tensor) => alongAxis(tensor, choose(tensor.rank, tensor.shape, tensor.dtype.name)),
  'toArray()': (tensor) => unnested(tensor.toArray(), tensor.shape),
  'a reversed slice': (tensor) => [...reversed(tensor)].reverse(),
  'transpose()': (tensor) => {
    const turned = tensor.transpose();
    return Array.from(tensor.locators(), (locator) => turned.get(...locator.reverse()));
  },
  'narrow()': (tensor) => [...narrow(tensor.untyped(), tensor.dtype)],
  'matchDtype()': (tensor) =>
    matchDtype(tensor.untyped(), {
      [tensor.dtype.name]: (same: TypedTensor) => [...same],
      otherwise: () => [],
    }),
  'data()': (tensor) => (hasPointer(tensor) ? inLanes(tensor, tensor.data()) : [...tensor]),
  'data(row)': (tensor) =>
    upTo(tensor.shape[0]).flatMap((row) =>
      hasPointer(tensor) ? inLanes(tensor, tensor.data(row)) : [...tensor.row(row)],
    ),
  "the rows' data()": (tensor) =>
    [...tensor.rows()].flatMap((row) => (hasPointer(row) ? inLanes(row, row.data()) : [...row])),
});

/** Memory that can be freed gives out no array. */
export function hasPointer(tensor: TypedTensor): boolean {
  const { memory } = tensor.base();
  return tensor.isContiguous && memory.data !== undefined && memory.dispose === undefined;
}

export const elementsOf = (tensor: TypedTensor): Value[] => inLanes(tensor, tensor.toTypedArray());

/** Each axis is tried just outside both its ends, since each has its own check. */
function insistOnBounds(tensor: TypedTensor): void {
  const first = tensor.shape.map(() => 0);
  const value = tensor.get(...first);
  const outside = tensor.shape.flatMap((length, axis) => [length, -1, 0.5].map((i) => first.with(axis, i)));
  const misfits = [...outside, first.slice(1), [...first, 0]];
  const locator = misfits[choose(misfits.length, tensor.shape, tensor.dtype.name, value)];
  insistOnRefusal(`get(${locator})`, () => tensor.get(...locator));
  insistOnRefusal(`ref(${locator})`, () => tensor.ref(...locator));
  insistOnRefusal(`set(${locator}, value)`, () => tensor.set(...locator, value));
  insistOnRefusal('along() an axis that it lacks', () => tensor.along(tensor.rank));
  if (!hasPointer(tensor)) insistOnRefusal('data() without a pointer', () => tensor.data());
}

/** Throws unless the other ways of reading the tensor give these values too. */
export function crossCheck(tensor: TypedTensor, values: readonly Value[]): void {
  insist(tensor.size === values.length && tensor.rank === tensor.shape.length, 'size or rank is wrong');
  const chosen =
    values.length <= mostReadInAllWays
      ? readings
      : [readings[choose(readings.length, tensor.shape, tensor.dtype.name)]];
  for (const [name, read] of chosen)
    insist(sameValues(read(tensor), values), `${name} and toTypedArray() give different elements`);
  insistOnBounds(tensor);
}

export const isInside = ({ shape }: TypedTensor, locator: readonly number[]): boolean =>
  locator.length === shape.length &&
  locator.every((index, axis) => Number.isInteger(index) && index >= 0 && index < shape[axis]);

export function readElement(tensor: TypedTensor, locator: readonly number[]): Value {
  return oneWay(tensor, locator, [
    () => tensor.get(...locator),
    () => tensor.ref(...locator).value,
    isInside(tensor, locator) && (() => tensor.slice(...locator).item()),
  ]);
}
