import type { Value } from '../../api/index.js';
import { type DtypeName, dtypeNames, facts, isComplex } from '../program/dtypes.js';
import { requireShape } from './layout.js';
import { hasNaN, imaginaryPart, realDtypeOf, realPart, toInteger } from './numbers.js';
import { leaveOpenIf, refusals, refuseIf } from './outcomes.js';
import { ModelStorage, ModelTensor, sameList, upTo } from './variables.js';

export const magic = { storage: 999, tensor: 888, versionedTensor: 889 };

export const widthOf = (dtype: DtypeName): number => (facts[dtype].bits / 8) * (isComplex(dtype) ? 2 : 1);

export function elementBytes(dtype: DtypeName, values: readonly Value[]): Buffer {
  if (isComplex(dtype)) {
    return elementBytes(
      realDtypeOf(dtype),
      values.flatMap((value) => [realPart(value), imaginaryPart(value)]),
    );
  }
  const width = widthOf(dtype);
  const bytes = Buffer.alloc(values.length * width);
  for (const [i, value] of values.entries()) {
    if (dtype === 'Double') bytes.writeDoubleLE(realPart(value), i * width);
    else if (dtype === 'Float') bytes.writeFloatLE(realPart(value), i * width);
    else if (width === 8) bytes.writeBigUInt64LE(BigInt.asUintN(64, toInteger(value)), i * width);
    else bytes.writeUIntLE(Number(BigInt.asUintN(width * 8, toInteger(value))), i * width, width);
  }
  return bytes;
}

export function requireOneSpelling(values: readonly Value[]): void {
  leaveOpenIf(values.some(hasNaN), 'the bits of a NaN');
}

export function storageBytes({ dtype, values }: ModelStorage): Buffer {
  return Buffer.concat([
    elementBytes('Uint32', [magic.storage]),
    elementBytes('Uint64', [values.length]),
    elementBytes('Int32', [dtypeNames.indexOf(dtype) + 1, -1]),
    elementBytes(dtype, values),
  ]);
}

const inverseOf = (mapper: readonly number[]): number[] => mapper.map((_, place) => mapper.indexOf(place));

export function tensorBytes({ shape, mapper, contiguous, storage }: ModelTensor, versioned = false): Buffer {
  return Buffer.concat([
    elementBytes('Uint32', versioned ? [magic.versionedTensor, 1] : [magic.tensor]),
    elementBytes('Uint64', [shape.length, contiguous, ...shape, ...mapper, ...inverseOf(mapper)]),
    storageBytes(storage),
  ]);
}

class Reader {
  private readonly bytes: Buffer;
  private position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes);
  }

  values(dtype: DtypeName, count: number): Value[] {
    refuseIf(this.position + count * widthOf(dtype) > this.bytes.length, refusals.cutShort);
    return upTo(count).map(() => this.value(dtype));
  }

  get atEnd(): boolean {
    return this.position === this.bytes.length;
  }

  numbers(dtype: DtypeName, count: number): number[] {
    return this.values(dtype, count).map(realPart);
  }

  private value(dtype: DtypeName): Value {
    if (isComplex(dtype)) {
      const [re, im] = this.numbers(realDtypeOf(dtype), 2);
      return { re, im };
    }
    const { bytes, position } = this;
    const { kind } = facts[dtype];
    const width = widthOf(dtype);
    this.position += width;
    if (kind === 'bool') return bytes[position] !== 0;
    if (kind === 'float') return width === 8 ? bytes.readDoubleLE(position) : bytes.readFloatLE(position);
    if (width === 8)
      return kind === 'signed' ? bytes.readBigInt64LE(position) : bytes.readBigUInt64LE(position);
    return kind === 'signed' ? bytes.readIntLE(position, width) : bytes.readUIntLE(position, width);
  }
}

function readStorage(reader: Reader): ModelStorage {
  refuseIf(reader.numbers('Uint32', 1)[0] !== magic.storage, 'not a storage file');
  const [size] = reader.numbers('Uint64', 1);
  const [id] = reader.numbers('Int32', 2);
  refuseIf(id < 1 || id > dtypeNames.length, 'an unknown dtype');
  const values = reader.values(dtypeNames[id - 1], size);
  refuseIf(!reader.atEnd, refusals.tooLong);
  return new ModelStorage(dtypeNames[id - 1], values);
}

export const loadStorage = (bytes: Uint8Array): ModelStorage => readStorage(new Reader(bytes));

export function loadTensor(bytes: Uint8Array): ModelTensor {
  const reader = new Reader(bytes);
  const [mark] = reader.numbers('Uint32', 1);
  refuseIf(mark !== magic.tensor && mark !== magic.versionedTensor, 'not a tensor file');
  refuseIf(mark === magic.versionedTensor && reader.numbers('Uint32', 1)[0] !== 1, 'an unknown version');
  const [rank] = reader.numbers('Uint64', 2);
  const [shape, mapper, inverse] = upTo(3).map(() => reader.numbers('Uint64', rank));
  requireShape(shape);
  refuseIf(!sameList(inverse, inverseOf(mapper)), 'the mappers are not inverse permutations');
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
