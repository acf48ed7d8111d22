// Reading every element as a JavaScript value takes far longer than most calls do. A large variable is therefore read
// from the file that it saves, once a few elements have shown that the file tells the truth.
import type { Storage, Tensor } from '../../api/index.js';
import type { DtypeName } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import { type Held, Packed, pack, valueAt } from '../program/packed.js';
import { storageHeader, tensorOutline, widthOf } from '../reference/files.js';
import { countOf, ModelStorage, ModelTensor, sameList } from '../reference/variables.js';

type Variable = Tensor | Storage;

const fewestInFile = 512;
const lastRead = new WeakMap<Variable, { readonly file: Uint8Array; readonly held: Held }>();
const byElement = new WeakSet<object>();

/** Has the variable's next reading go through `to_vector`, so that this too meets every size. */
export const readNextByElement = (variable: object): void => void byElement.add(variable);

/** The elements with which the file ends, in the order of memory. */
function inMemory(file: Uint8Array, dtype: DtypeName, count: number): Packed | undefined {
  const header = storageHeader(dtype, count);
  const start = file.length - count * widthOf(dtype);
  // The header ends in the device, which may be any.
  const fits =
    start >= header.length && header.subarray(0, -4).equals(file.subarray(start - header.length, start - 4));
  return fits ? Packed.fromNative(dtype, file.subarray(start)) : undefined;
}

function inLogicalOrder(file: Uint8Array, dtype: DtypeName, shape: readonly number[]): Packed | undefined {
  const outline = tensorOutline(file);
  if (!sameList(outline.shape, shape)) return undefined;
  const layout = new ModelTensor(new ModelStorage(dtype, []), shape, outline.mapper);
  const packed = inMemory(file, dtype, countOf(shape));
  return layout.contiguous ? packed : packed?.picked(layout.offsets());
}

function fromFile(
  variable: Variable,
  parse: (file: Uint8Array) => Held | undefined,
  at: (index: number) => ReturnType<Variable['at']>,
): Held | undefined {
  try {
    const file = variable.Save();
    const last = lastRead.get(variable);
    // A design may save into one buffer again and again, which then shows nothing.
    const isUnchanged =
      last !== undefined && last.file.buffer !== file.buffer && Buffer.compare(last.file, file) === 0;
    const held = isUnchanged ? last.held : parse(file);
    if (held === undefined) return undefined;
    lastRead.set(variable, { file, held });
    const indices = [0, 0.13, 0.38, 0.62, 0.87, 0.999, 1].map((share) =>
      Math.round(share * (held.length - 1)),
    );
    return indices.every((i) => String(valueAt(held, i)) === String(encode(at(i).value())))
      ? held
      : undefined;
  } catch {
    return undefined;
  }
}

export function storageElements(storage: Storage, dtype: DtypeName): Held {
  const count = storage.size();
  const isQuick = count >= fewestInFile && !byElement.delete(storage);
  const held =
    isQuick &&
    fromFile(
      storage,
      (file) => inMemory(file, dtype, count),
      (index) => storage.at(index),
    );
  return held || pack(dtype, storage.to_vector());
}

export function tensorElements(tensor: Tensor, dtype: DtypeName, shape: readonly number[]): Held {
  const locator = (index: number): number[] =>
    shape.map((extent, axis) => Math.floor(index / countOf(shape.slice(axis + 1))) % extent);
  const isQuick = countOf(shape) >= fewestInFile && !byElement.delete(tensor);
  const held =
    isQuick &&
    fromFile(
      tensor,
      (file) => inLogicalOrder(file, dtype, shape),
      (index) => tensor.at(locator(index)),
    );
  return held || pack(dtype, tensor.to_vector());
}
