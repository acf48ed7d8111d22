import type { FileSource, Value } from '../../../api/index.js';
import { builtinDtypes, type Dtype, type Nested, scalar, TypedTensor } from '../../../modern/node.js';
import type { Placement } from '../../../modern/typed/operands.js';
import { countOf, upTo } from '../../reference/variables.js';
import { choose, insist, insistOnRefusal } from './ways.js';

function nested(values: readonly Value[], [length, ...rest]: readonly number[]): Nested<Value> {
  if (rest.length === 0) return values;
  const run = values.length / length;
  return upTo(length).map((row) => nested(values.slice(row * run, (row + 1) * run), rest));
}

export function fromValues(
  dtype: Dtype,
  shape: readonly number[],
  values: readonly Value[],
  place: Placement | undefined,
): TypedTensor {
  const fits = shape.length > 0 && shape.every((length) => length > 0) && countOf(shape) === values.length;
  const way = choose(3, dtype.name, shape, values[0]);
  if (fits && way === 0) {
    const rows = nested(values, shape);
    insistOnRefusal('a ragged array', () => TypedTensor.from(dtype, [rows, [...rows, rows[0]]], place));
    insistOnRefusal('an array of uneven depth', () => TypedTensor.from(dtype, [rows, values[0]], place));
    return TypedTensor.from(dtype, rows, place);
  }
  const lanes = new dtype.Lanes(values.length * dtype.lanesPerElement);
  for (const [index, value] of values.entries()) dtype.write(lanes, index, scalar(dtype, value).value);
  // Any byte but 0 is true.
  if (dtype.kind === 'bool' && lanes instanceof Uint8Array) lanes[0] *= 2;
  insistOnRefusal('an array of another type', () =>
    TypedTensor.fromTypedArray(dtype, new Int8Array(lanes.length), shape, place),
  );
  return fits && way === 1
    ? TypedTensor.fromTypedArray(dtype, lanes, undefined, place).reshape(shape)
    : TypedTensor.fromTypedArray(dtype, lanes, shape, place);
}

/** `load` must be told the dtype, and refuse any other than the file's. */
export function loadAnyDtype(source: FileSource): TypedTensor {
  let refusal: unknown;
  const loaded = builtinDtypes.flatMap((dtype: Dtype) => {
    try {
      return [TypedTensor.load(dtype, source)];
    } catch (thrown) {
      refusal = thrown;
      return [];
    }
  });
  if (loaded.length === 0) throw refusal;
  insist(loaded.length === 1, 'load() took a file of another dtype');
  return loaded[0];
}

/** Whole numbers may be given as bigints, and a default is left to the call wherever it will do. */
export function range(dtype: Dtype, bounds: readonly number[], place: Placement | undefined): TypedTensor {
  const [start, end, step] = bounds.map((bound, i) =>
    Number.isInteger(bound) && !Object.is(bound, -0) && choose(3, bounds, i) === 0 ? BigInt(bound) : bound,
  );
  return TypedTensor.arange(dtype, start, end, step === 1 ? undefined : step, place);
}
