// Programs put only indices in brackets, and write only Scalars through them.
import type { Accessor } from '../../../../api/index.js';
import {
  Double,
  narrow,
  type Selection,
  StorageImplementation,
  Tensor,
  type TypedTensor,
} from '../../../../modern/node.js';
import { realPart } from '../../../reference/numbers.js';
import { upTo } from '../../../reference/variables.js';
import { sameValues } from '../reading.js';
import { insist, insistOnRefusal } from '../ways.js';
import { type Check, insistOnSame, plainTensor } from './specimen.js';

const through = (owner: unknown, keys: readonly unknown[]): unknown =>
  keys.reduce((held, key) => Object(held)[String(key)], owner);

function writeThrough(owner: unknown, keys: readonly unknown[], value: unknown): void {
  Object(through(owner, keys.slice(0, -1)))[String(keys.at(-1))] = value;
}

export const elementsInBrackets: Check = ({ tensor, values, pick }) => {
  const [mine, twin] = [tensor.clone(), tensor.clone()];
  const untyped = mine.untyped();
  const { shape, dtype } = tensor;
  for (const _ of upTo(3)) {
    const locator = shape.map((length) => pick([0, length >> 1, length - 1]));
    const indices = locator.map((index, axis) => pick([index, index, index, index - shape[axis]]));
    const keys = pick([indices, indices, [indices.join(', ')]]);
    const number = realPart(values[pick([0, values.length - 1])]) + 1.5;
    writeThrough(untyped, keys, number);
    twin.set(...locator, dtype.fromFloat(number));
    insist(
      sameValues([Object(through(untyped, keys)).valueOf()], [twin.get(...locator)]),
      `[${keys}] reads another element`,
    );
    const axis = pick(upTo(shape.length));
    const outside = locator.with(axis, pick([shape[axis], -shape[axis] - 1, 0.5, Number.NaN]));
    insistOnRefusal(`a read of [${outside}]`, () => through(untyped, outside));
    insistOnRefusal(`a write to [${outside}]`, () => writeThrough(untyped, outside, number));
  }
  insistOnSame('a tensor written through brackets', mine, twin);
  insistOnRefusal('brackets on a typed tensor', () => through(mine, [0]));

  const storage = plainTensor(dtype, [values.length], values).untyped().storage();
  insist(sameValues([...storage], values), "a Storage's iterator is wrong");
  const memory = storage.base();
  const inMemory = memory instanceof StorageImplementation ? [...memory] : [];
  insist(sameValues(inMemory, values), "a StorageImplementation's iterator is wrong");
  insistOnRefusal('two indices of a Storage', () => through(storage, ['0, 0']));
  storage.append(2);
  const grown = Tensor.from_storage(storage);
  insist(sameValues([grown[values.length]], [dtype.fromFloat(2)]), 'append() of a number is wrong');
  storage.resize(values.length);
  insistOnRefusal('brackets past a storage that has shrunk', () => grown[0]);
};

export const selectionsInBrackets: Check = ({ tensor, pick }) => {
  const [mine, twin] = [tensor.clone(), tensor.clone()];
  const accessors = tensor.shape
    .slice(0, pick(upTo(tensor.rank)) + 1)
    .map((length) => pick<Accessor>([length - 1, 0, ':', '::-2', [length - 1, 0]]));
  if (accessors.length === tensor.rank && accessors.every((accessor) => typeof accessor === 'number')) return;
  const parts = accessors.map((accessor) => (typeof accessor === 'object' ? `[${accessor}]` : accessor));
  const keys = pick([parts, [parts.join(', ')]]);
  const selection: Selection = Object(through(mine.untyped(), keys));
  const picked = (): TypedTensor => twin.take(...accessors);
  insistOnSame(`the selection [${keys}]`, narrow(selection.get(), tensor.dtype), picked());
  insist(Object.keys(selection).join() === 'contents', 'a selection has the wrong keys');
  selection.Sub_(plainTensor(Double, [1], [2]).untyped());
  twin.put(accessors, picked().subInPlace(2));
  insistOnSame(`a tensor after Sub_() on [${keys}]`, mine, twin);
  writeThrough(mine.untyped(), keys, 3);
  insistOnSame(`a tensor after a write to [${keys}]`, mine, twin.put(accessors, 3));
};
