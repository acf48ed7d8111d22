import type { Value } from '../../api/index.js';
import { type DtypeName, dtypeNames, facts, isComplex } from '../program/dtypes.js';
import { requireShape } from './layout.js';
import { hasNaN, imaginaryPart, realPart, toInteger } from './numbers.js';
import { leaveOpenIf, refusals, refuseIf } from './outcomes.js';
import { countOf, ModelStorage, ModelTensor, sameList, upTo } from './variables.js';

export const magic = { storage: 999, tensor: 888, versionedTensor: 889 };

export const widthOf = (dtype: DtypeName): number => (facts[dtype].bits / 8) * (isComplex(dtype) ? 2 : 1);

interface Coding {
  read(view: DataView, at: number): Value;
  write(view: DataView, at: number, value: Value): void;
}

function realCoding(name: 'Float64' | 'Float32' | 'Int32' | 'Uint32' | 'Int16' | 'Uint16'): Coding {
  const [get, set] = [DataView.prototype[`get${name}`], DataView.prototype[`set${name}`]];
  return {
    read: (view, at) => get.call(view, at, true),
    write: (view, at, value) => set.call(view, at, realPart(value), true),
  };
}

function complexCoding({ read, write }: Coding, width: number): Coding {
  return {
    read: (view, at) => ({ re: Number(read(view, at)), im: Number(read(view, at + width)) }),
    write(view, at, value) {
      write(view, at, realPart(value));
      write(view, at + width, imaginaryPart(value));
    },
  };
}

const write64: Coding['write'] = (view, at, value) => view.setBigInt64(at, toInteger(value), true);

const codings: Record<DtypeName, Coding> = {
  ComplexDouble: complexCoding(realCoding('Float64'), 8),
  ComplexFloat: complexCoding(realCoding('Float32'), 4),
  Double: realCoding('Float64'),
  Float: realCoding('Float32'),
  Int64: { read: (view, at) => view.getBigInt64(at, true), write: write64 },
  Uint64: { read: (view, at) => view.getBigUint64(at, true), write: write64 },
  Int32: realCoding('Int32'),
  Uint32: realCoding('Uint32'),
  Int16: realCoding('Int16'),
  Uint16: realCoding('Uint16'),
  Bool: {
    read: (view, at) => view.getUint8(at) !== 0,
    write: (view, at, value) => view.setUint8(at, value ? 1 : 0),
  },
};

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function elementBytes(dtype: DtypeName, values: readonly Value[]): Buffer {
  const width = widthOf(dtype);
  const bytes = Buffer.alloc(values.length * width);
  const [view, { write }] = [viewOf(bytes), codings[dtype]];
  for (let i = 0; i < values.length; i++) write(view, i * width, values[i]);
  return bytes;
}

export function requireOneSpelling(values: readonly Value[]): void {
  leaveOpenIf(values.some(hasNaN), 'the bits of a NaN');
}

export function storageHeader(dtype: DtypeName, size: number): Buffer {
  return Buffer.concat([
    elementBytes('Uint32', [magic.storage]),
    elementBytes('Uint64', [size]),
    elementBytes('Int32', [dtypeNames.indexOf(dtype) + 1, -1]),
  ]);
}

export const storageBytes = ({ dtype, values }: ModelStorage): Buffer =>
  Buffer.concat([storageHeader(dtype, values.length), elementBytes(dtype, values)]);

const inverseOf = (mapper: readonly number[]): number[] => mapper.map((_, place) => mapper.indexOf(place));

/** All that comes before the elements. */
export function tensorHeader(
  { dtype, shape, mapper }: Pick<ModelTensor, 'dtype' | 'shape' | 'mapper'>,
  versioned = false,
): Buffer {
  const contiguous = sameList(mapper, upTo(shape.length));
  return Buffer.concat([
    elementBytes('Uint32', versioned ? [magic.versionedTensor, 1] : [magic.tensor]),
    elementBytes('Uint64', [shape.length, contiguous, ...shape, ...mapper, ...inverseOf(mapper)]),
    storageHeader(dtype, countOf(shape)),
  ]);
}

export const tensorBytes = (tensor: ModelTensor, versioned = false): Buffer =>
  Buffer.concat([tensorHeader(tensor, versioned), elementBytes(tensor.dtype, tensor.storage.values)]);

export class Reader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  values(dtype: DtypeName, count: number): Value[] {
    const [start, width] = [this.position, widthOf(dtype)];
    refuseIf(start + count * width > this.bytes.length, refusals.cutShort);
    this.position += count * width;
    const [view, { read }] = [viewOf(this.bytes), codings[dtype]];
    return upTo(count).map((i) => read(view, start + i * width));
  }

  text(length: number): string {
    refuseIf(this.position + length > this.bytes.length, refusals.cutShort);
    this.position += length;
    return Buffer.from(this.bytes.subarray(this.position - length, this.position)).toString();
  }

  get atEnd(): boolean {
    return this.position === this.bytes.length;
  }

  numbers(dtype: DtypeName, count: number): number[] {
    return this.values(dtype, count).map(realPart);
  }
}

function readStorage(reader: Reader): ModelStorage {
  refuseIf(reader.numbers('Uint32', 1)[0] !== magic.storage, 'not a storage file');
  const [size] = reader.numbers('Uint64', 1);
  const [id] = reader.numbers('Int32', 2);
  refuseIf(id < 1 || id > dtypeNames.length, 'an unknown dtype');
  return new ModelStorage(dtypeNames[id - 1], reader.values(dtypeNames[id - 1], size));
}

export function readWhole<Contents>(bytes: Uint8Array, read: (reader: Reader) => Contents): Contents {
  const reader = new Reader(bytes);
  const contents = read(reader);
  refuseIf(!reader.atEnd, refusals.tooLong);
  return contents;
}

export const loadStorage = (bytes: Uint8Array): ModelStorage => readWhole(bytes, readStorage);

function readOutline(reader: Reader, mayLackAxes = false): Pick<ModelTensor, 'shape' | 'mapper'> {
  const [mark] = reader.numbers('Uint32', 1);
  refuseIf(mark !== magic.tensor && mark !== magic.versionedTensor, 'not a tensor file');
  refuseIf(mark === magic.versionedTensor && reader.numbers('Uint32', 1)[0] !== 1, 'an unknown version');
  const [rank] = reader.numbers('Uint64', 2);
  if (rank === 0 && mayLackAxes) return { shape: [1], mapper: [0] };
  const [shape, mapper, inverse] = upTo(3).map(() => reader.numbers('Uint64', rank));
  requireShape(shape);
  refuseIf(!sameList(inverse, inverseOf(mapper)), 'the mappers are not inverse permutations');
  return { shape, mapper };
}

export const tensorOutline = (header: Uint8Array): ReturnType<typeof readOutline> =>
  readOutline(new Reader(header));

export const loadTensor = (bytes: Uint8Array): ModelTensor => readWhole(bytes, readTensor);

/** In the newest Cytnx, the block of a UniTensor with no bonds has no axes. */
export function readTensor(reader: Reader, mayLackAxes = false): ModelTensor {
  const { shape, mapper } = readOutline(reader, mayLackAxes);
  const tensor = new ModelTensor(readStorage(reader), shape, mapper);
  refuseIf(tensor.broken, 'the shape does not fit the storage');
  return tensor;
}

export function loadElements(bytes: Uint8Array, dtype: DtypeName, count: number): ModelStorage {
  refuseIf(count < -1, 'a negative count');
  refuseIf(count === -1 && bytes.length % widthOf(dtype) !== 0, 'the file ends inside an element');
  return new ModelStorage(
    dtype,
    new Reader(bytes).values(dtype, count === -1 ? bytes.length / widthOf(dtype) : count),
  );
}
