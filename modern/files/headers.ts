// Each function checks a file against its own length, so that nothing is allocated for a bad one.
import { kindOfFile, OPENING_BYTES } from '../../support/file-kind.js';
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
  /** Where the elements are, if they are unpacked or widened on the way. */
  readonly file?: OpenFile;
}

const LONGEST_NAME = 64;

/** The first `count` bytes, or as many as there are. */
export function openingOf(file: OpenFile, count: number): Uint8Array<ArrayBuffer> {
  return new Cursor(file).bytes(Math.min(count, file.size));
}

/** The refusal of a file that is not what was `wanted`, which says what it is. */
export function wrongKind(file: OpenFile, wanted: string): Error {
  const opening = openingOf(file, OPENING_BYTES);
  const kind = kindOfFile(opening);
  const found = kind
    ? `it is ${kind}`
    : `it opens with the bytes ${show([...opening.subarray(0, 8)])}, as no known format does. Fromfile reads bare elements`;
  return refusal(`${file.name} is not ${wanted}: ${found}.`);
}

function checkMark(file: OpenFile, marks: readonly number[], wanted: string): void {
  // A file that ends inside the mark is left to be called cut short.
  const opening = openingOf(file, 4);
  const fits = (mark: number): boolean =>
    opening.every((byte, place) => byte === ((mark >> (8 * place)) & 255));
  if (file.size === 0) throw refusal(`${file.name} is cut short: it is empty.`);
  if (!marks.some(fits)) throw wrongKind(file, wanted);
}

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

/** An element as the file holds it. */
interface Stored {
  readonly name: string;
  readonly bytes: number;
}

function elementsAt(
  file: OpenFile,
  position: number,
  dtype: Dtype,
  size: number,
  stored: Stored = dtype,
): Contents {
  const present = Math.floor((file.size - position) / stored.bytes);
  if (size > present)
    throw refusal(`${file.name} is cut short: it holds ${present} of ${size} ${stored.name} elements.`);
  checkSize(size);
  hooksOf(dtype);
  return { dtype, size, position };
}

/** Elements that end the file. Bytes left over mean that the header's size or dtype is wrong. */
export function finalElements(
  { file, position }: Cursor,
  dtype: Dtype,
  size: number,
  stored: Stored = dtype,
): Contents {
  const contents = elementsAt(file, position, dtype, size, stored);
  const extra = file.size - position - size * stored.bytes;
  if (extra > 0)
    throw refusal(`${file.name} goes on for ${extra} bytes after its ${size} ${stored.name} elements.`);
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
  checkMark(file, [STORAGE_MARK], 'a storage');
  return readStorageHeader(new Cursor(file));
}

export function tensorContents(file: OpenFile): TensorContents {
  checkMark(file, [TENSOR_MARK, VERSIONED_TENSOR_MARK], 'a tensor');
  const cursor = new Cursor(file);
  const mark = cursor.u32();
  const version = mark === TENSOR_MARK ? 1 : cursor.u32();
  if (version !== 1)
    throw refusal(`${file.name} has format version ${version}, and only version 1 is known.`);
  // The contiguous flag that follows the rank says nothing that the mapper does not.
  const [rank] = cursor.u64s(2);
  // Only the newer format has tensors of no axes. They get the shape [1].
  const isScalar = rank === 0 && mark === VERSIONED_TENSOR_MARK;
  if (!isScalar) checkRank(rank);
  const [shape, mapper, inverse] = isScalar
    ? [[1], [0], [0]]
    : [cursor.u64s(rank), cursor.u64s(rank), cursor.u64s(rank)];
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
