// A program's slices are copies and its operands have one shape. The typed API also computes on views, and broadcasts.
import type { Value } from '../../../../api/index.js';
import { builtinDtypes, type Double, type Dtype, TypedTensor } from '../../../../modern/node.js';
import { countOf, upTo } from '../../../reference/variables.js';
import { elementsOf } from '../reading.js';
import { insistOnRefusal, taken } from '../ways.js';
import {
  type Check,
  callLoosely,
  insistOnSame,
  insistOnValues,
  plainTensor,
  type Specimen,
} from './specimen.js';

/** Where the elements of a view with these indices on each axis stand among those of the whole. */
function placesOf(shape: readonly number[], indices: readonly (readonly number[])[]): number[] {
  return indices.reduce<number[]>(
    (places, along, axis) => places.flatMap((place) => along.map((index) => place * shape[axis] + index)),
    [0],
  );
}

interface View {
  readonly view: TypedTensor;
  readonly places: readonly number[];
}

/** Two views of one shape, each with a gap, an offset or a reversal on some axes. */
function twoViews(tensor: TypedTensor, pick: Specimen['pick']): View[] {
  const { shape } = tensor;
  const counts = shape.map((length) =>
    pick([length, length, Math.max(1, length - 1), Math.ceil(length / 2)]),
  );
  return [0, 1].map(() => {
    const indices = counts.map((count, axis) => {
      const step = 2 * count - 1 <= shape[axis] ? pick([1, 2]) : 1;
      const start = pick([0, shape[axis] - 1 - step * (count - 1)]);
      const rising = upTo(count).map((index) => start + step * index);
      return pick([rising, rising, rising.toReversed()]);
    });
    const slices = indices.map((along) => {
      const step = along.length > 1 ? along[1] - along[0] : 1;
      const stop = along[along.length - 1] + Math.sign(step);
      return `${along[0]}:${stop < 0 ? '' : stop}:${step}`;
    });
    return { view: tensor.slice(...slices), places: placesOf(shape, indices) };
  });
}

const copyOf = ({ view, places }: View, values: readonly Value[]): TypedTensor =>
  plainTensor(
    view.dtype,
    view.shape,
    places.map((place) => values[place]),
  );

/** A function gives on views what it gives on copies of them. */
export const computeOnViews: Check = ({ tensor, values, pick }) => {
  const views = twoViews(tensor, pick);
  const [[left, right], [first, second]] = [
    views.map(({ view }) => view),
    views.map((view) => copyOf(view, values)),
  ];
  const operator = pick(['add', 'sub', 'mul', 'equal'] as const);
  insistOnSame(`${operator}() of two views`, left[operator](right), first[operator](second));
  insistOnSame(`${operator}() of a copy and a view`, first[operator](right), first[operator](second));
  insistOnSame('neg() of a view', left.neg(), first.neg());
  const castable = builtinDtypes.filter(({ kind }) => kind === 'complex' || tensor.dtype.kind !== 'complex');
  for (const dtype of [pick<Dtype>(castable), pick<Dtype>(castable), pick<Dtype>(castable)]) {
    const one = (value: Value): Value => plainTensor(tensor.dtype, [1], [value]).astype(dtype).item();
    const [cast, wanted] = [left, first].map((source) => taken<typeof Double>(source).astype(dtype));
    insistOnSame(`astype(${dtype.name}) of a view`, cast, wanted);
    insistOnValues(
      'the end of a cast',
      cast.slice(...cast.shape.map(() => -1)),
      [1],
      [one(values[views[0].places.at(-1) ?? 0])],
    );
  }
  if (tensor.dtype.kind === 'bool') return;
  const [viewed, copied] = [left, first].map(taken<typeof Double>);
  const axes = upTo(tensor.rank).filter(() => pick([true, false]));
  const reduction = pick(['sum', 'max', 'min'] as const);
  insistOnSame(`${reduction}([${axes}]) of a view`, viewed[reduction](axes), copied[reduction](axes));
  insistOnSame('norm() of a view', viewed.norm(), copied.norm());
  if (tensor.rank !== 2) return;
  const [rows, sameRows] = [right, second].map((matrix) => matrix.slice(':9').transpose());
  insistOnSame('matmul() of two views', left.matmul(rows), first.matmul(sameRows));
};

/** A write through a view reads its operand first, though the two overlap, and touches nothing else. */
export const writeThroughViews: Check = ({ tensor, values, pick }) => {
  const whole = tensor.clone();
  const [target, source] = twoViews(whole, pick);
  const [old, given] = [copyOf(target, values), copyOf(source, values)];
  const operand = pick([source.view, source.view, given]);
  const [method, right] = pick([
    ['assign', given],
    ['addInPlace', old.add(given)],
    ['mulInPlace', old.mul(given)],
  ] as const);
  target.view[method](operand);
  const expected = [...values];
  for (const [index, value] of elementsOf(right).entries()) expected[target.places[index]] = value;
  insistOnValues(`a tensor after ${method}() on a view`, whole, tensor.shape, expected);
};

export const broadcast: Check = ({ tensor, values, pick }) => {
  const { shape, dtype } = tensor;
  const kept = shape.map(() => pick([true, false]));
  const narrow = tensor.slice(...kept.map((isKept) => (isKept ? ':' : ':1')));
  const leading = pick(upTo(Math.max(0, kept.indexOf(true)) + 1));
  const part = leading === 0 ? narrow : narrow.slice(...upTo(leading).map(() => 0));
  const indices = shape.map((length, axis) => upTo(length).map((index) => (kept[axis] ? index : 0)));
  const spread = copyOf({ view: tensor, places: placesOf(shape, indices) }, values);
  insistOnSame('a broadcast operand', tensor.sub(part), tensor.sub(spread));
  insistOnSame('a broadcast first operand', part.sub(tensor), spread.sub(tensor));
  insistOnSame('a broadcast in place', tensor.clone().addInPlace(part), tensor.add(spread));
  const twice = TypedTensor.zeros(dtype, [2, ...shape]).assign(part);
  insistOnSame('a broadcast assignment', twice.row(1), spread);

  const axis = pick(upTo(shape.length));
  const longer = TypedTensor.zeros(dtype, shape.with(axis, shape[axis] + 1));
  insistOnRefusal('a view by a list', () => callLoosely(tensor, 'slice', [0]));
  insistOnRefusal('a broadcast to a shorter axis', () => tensor.clone().assign(longer));
  insistOnRefusal('a broadcast to fewer axes', () => tensor.clone().assign(tensor.reshape([1, ...shape])));
  if (shape[axis] > 1) insistOnRefusal('a sum of shapes that do not broadcast', () => tensor.add(longer));
  else
    insistOnValues(
      'two broadcast shapes',
      tensor.equal(longer).sub(tensor.equal(longer)),
      longer.shape,
      upTo(countOf(longer.shape)).map(() => false),
    );
};
