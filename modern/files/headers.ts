// Each function checks a file against its own length, so that nothing is allocated for a bad one.
import { refusal } from '../core/call.js';
import { checkRank, checkShape, checkSize } from '../core/checks.js';
import { show } from '../core/show.js';
import type { Dtype } from '../dtype/dtype.js';
import { builtinWithId } from '../dtype/ids.js';
import { dtypeNamed } from '../dtype/registry.js';
import { hooksOf } from './element-bytes.js';
import type { OpenFile } from './file-access.js';
import { NAMED_DTYPE, STORAGE_MARK, TENSOR_MARK, VERSIONED_TENSOR_MARK } from './marks.js';

/** What a file holds, and where its elements start. */
export interface Contents {
  readonly dtype: Dtype;
  readonly size: number;
  readonly position: number;
}

export interface TensorContents extends Contents {
  readonly shape: readonly number[];
  readonly mapper?: readonly number[];
  readonly bigEndian?: boolean;
}

const LONGEST_NAME = 64;

export class Cursor {
  position = 0;

  constructor(readonly file: OpenFile) {}

  bytes(count: number): Uint8Array<ArrayBuffer> {
    if (this.position + count > this.file.size) {
      throw refusal(
        `${this.file.name} is cut short: it ends inside its header, after ${this.file.size} bytes.`,
      );
    }
    const bytes = new Uint8Array(count);
    this.file.readInto(bytes, this.position);
    this.position += count;
    return bytes;
  }

  u32(): number {
    return new Uint32Array(this.bytes(4).buffer)[0];
  }

  u64s(count: number): number[] {
    return Array.from(new BigUint64Array(this.bytes(8 * count).buffer), Number);
  }
}

function elementsAt(file: OpenFile, position: number, dtype: Dtype, size: number): Contents {
  const present = Math.floor((file.size - position) / dtype.bytes);
  if (size > present)
    throw refusal(`${file.name} is cut short: it holds ${present} of ${size} ${dtype.name} elements.`);
  checkSize(size);
  hooksOf(dtype);
  return { dtype, size, position };
}

/** Elements that end the file. Bytes left over mean that the header's size or dtype is wrong. */
export function finalElements({ file, position }: Cursor, dtype: Dtype, size: number): Contents {
  const contents = elementsAt(file, position, dtype, size);
  const extra = file.size - position - size * dtype.bytes;
  if (extra > 0)
    throw refusal(`${file.name} goes on for ${extra} bytes after its ${size} ${dtype.name} elements.`);
  return contents;
}

function readDtype(cursor: Cursor): Dtype {
  const id = cursor.u32();
  // The device on which it was saved does not matter.
  cursor.u32();
  if (id !== NAMED_DTYPE) {
    const dtype = builtinWithId(id);
    if (!dtype) throw refusal(`${cursor.file.name} has the unknown dtype id ${id}.`);
    return dtype;
  }
  const length = cursor.u32();
  if (length > LONGEST_NAME) throw refusal(`${cursor.file.name} has a dtype name of ${length} bytes.`);
  const name = new TextDecoder().decode(cursor.bytes(length));
  const dtype = dtypeNamed(name);
  if (!dtype)
    throw refusal(`${cursor.file.name} holds the dtype ${show(name)}. Import the module that defines it.`);
  return dtype;
}

function readStorageHeader(cursor: Cursor): Contents {
  const mark = cursor.u32();
  if (mark !== STORAGE_MARK) {
    throw refusal(
      `${cursor.file.name} has no storage at byte ${cursor.position - 4}: found ${mark}, not ${STORAGE_MARK}.`,
    );
  }
  const [size] = cursor.u64s(1);
  const dtype = readDtype(cursor);
  return finalElements(cursor, dtype, size);
}

export function storageContents(file: OpenFile): Contents {
  return readStorageHeader(new Cursor(file));
}

export function tensorContents(file: OpenFile): TensorContents {
  const cursor = new Cursor(file);
  const mark = cursor.u32();
  if (mark !== TENSOR_MARK && mark !== VERSIONED_TENSOR_MARK) {
    throw refusal(
      `${file.name} is not a tensor: it opens with ${mark}, not ${TENSOR_MARK} or ${VERSIONED_TENSOR_MARK}.`,
    );
  }
  const version = mark === TENSOR_MARK ? 1 : cursor.u32();
  if (version !== 1)
    throw refusal(`${file.name} has format version ${version}, and only version 1 is known.`);
  // The contiguous flag that follows the rank says nothing that the mapper does not.
  const [rank] = cursor.u64s(2);
  checkRank(rank);
  const [shape, mapper, inverse] = [cursor.u64s(rank), cursor.u64s(rank), cursor.u64s(rank)];
  const needed = checkShape(shape);
  if (mapper.some((place, axis) => inverse[place] !== axis)) {
    throw refusal(
      `${file.name} has the mappers ${show(mapper)} and ${show(inverse)}, which are not inverse permutations.`,
    );
  }
  const contents = readStorageHeader(cursor);
  if (contents.size !== needed)
    throw refusal(`${file.name} has ${contents.size} elements for shape ${show(shape)}.`);
  return { ...contents, shape, mapper };
}

/** A file of elements alone. A count of -1 takes them all. */
export function rawContents(file: OpenFile, dtype: Dtype, count: number): TensorContents {
  if (!Number.isInteger(count) || count < -1) {
    throw refusal(`the count must be a whole number, or -1 for the whole file, not ${show(count)}.`);
  }
  if (count === -1 && file.size % dtype.bytes !== 0) {
    throw refusal(`${file.name} has ${file.size} bytes, which is no whole number of ${dtype.name} elements.`);
  }
  const size = count === -1 ? file.size / dtype.bytes : count;
  return { ...elementsAt(file, 0, dtype, size), shape: [size] };
}
