// Long snapshots keep their values in a typed array, which is quick to compare and to send.
import type { Value } from '../../api/index.js';
import { type DtypeName, isComplex } from './dtypes.js';
import { encode, encodeReal } from './encoding.js';
import type { Encoded, Observation, StorageSnapshot, TensorSnapshot } from './types.js';

export const longestUnpacked = 64;

type Lanes = Float64Array | BigInt64Array | BigUint64Array | Uint8Array;

const wideArrayOf = (
  dtype: DtypeName,
): (new (
  buffer: ArrayBuffer,
  start?: number,
  length?: number,
) => Lanes) => (dtype === 'Int64' ? BigInt64Array : dtype === 'Uint64' ? BigUint64Array : Float64Array);

const narrowArrays: Partial<Record<DtypeName, new (buffer: ArrayBuffer) => ArrayLike<number>>> = {
  ComplexFloat: Float32Array,
  Float: Float32Array,
  Int32: Int32Array,
  Uint32: Uint32Array,
  Int16: Int16Array,
  Uint16: Uint16Array,
};

function packNumbers(values: readonly Value[]): Lanes | undefined {
  const lanes = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'number') return undefined;
    lanes[i] = value;
  }
  return lanes;
}

function packComplex(values: readonly Value[]): Lanes | undefined {
  const lanes = new Float64Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'object' || typeof value.re !== 'number' || typeof value.im !== 'number')
      return undefined;
    lanes[2 * i] = value.re;
    lanes[2 * i + 1] = value.im;
  }
  return lanes;
}

function packIntegers(values: readonly Value[], signed: boolean): Lanes | undefined {
  const lanes = signed ? new BigInt64Array(values.length) : new BigUint64Array(values.length);
  const [least, end] = signed ? [-(2n ** 63n), 2n ** 63n] : [0n, 2n ** 64n];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'bigint' || value < least || value >= end) return undefined;
    lanes[i] = value;
  }
  return lanes;
}

function packBooleans(values: readonly Value[]): Lanes | undefined {
  const lanes = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) {
    if (typeof values[i] !== 'boolean') return undefined;
    lanes[i] = values[i] ? 1 : 0;
  }
  return lanes;
}

/** Doubles, two to a complex value, but for 64-bit integers as they are and a byte for each Bool. */
export class Packed {
  /** Lanes to an element. */
  readonly width: 1 | 2;
  readonly length: number;

  private constructor(
    private readonly dtype: DtypeName,
    readonly lanes: Lanes,
  ) {
    this.width = isComplex(dtype) ? 2 : 1;
    this.length = lanes.length / this.width;
  }

  /** Undefined if a value is of the wrong type, which packing would hide. */
  static of(dtype: DtypeName, values: readonly Value[]): Packed | undefined {
    const lanes =
      dtype === 'Int64' || dtype === 'Uint64'
        ? packIntegers(values, dtype === 'Int64')
        : (dtype === 'Bool' ? packBooleans : isComplex(dtype) ? packComplex : packNumbers)(values);
    return lanes && new Packed(dtype, lanes);
  }

  /** Undefined if the bytes end inside an element. */
  static fromBytes(dtype: DtypeName, bytes: Uint8Array<ArrayBuffer>): Packed | undefined {
    if (dtype === 'Bool') return new Packed(dtype, bytes);
    if (bytes.length % (isComplex(dtype) ? 16 : 8) !== 0) return undefined;
    const { buffer, byteOffset } = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    return new Packed(dtype, new (wideArrayOf(dtype))(buffer, byteOffset, bytes.length / 8));
  }

  /** From elements as they lie in a file. */
  static fromNative(dtype: DtypeName, bytes: Uint8Array): Packed {
    const aligned = new Uint8Array(bytes);
    if (dtype === 'Bool') return new Packed(dtype, aligned);
    const narrow = narrowArrays[dtype];
    return new Packed(
      dtype,
      narrow ? new Float64Array(new narrow(aligned.buffer)) : new (wideArrayOf(dtype))(aligned.buffer),
    );
  }

  /** The elements at these indices. */
  picked(indices: readonly number[]): Packed {
    const { lanes, dtype, width } = this;
    if (lanes instanceof Uint8Array)
      return new Packed(dtype, new Uint8Array(indices.map((index) => lanes[index])));
    const words = 2 * width;
    const from = new Int32Array(lanes.buffer, lanes.byteOffset, 2 * lanes.length);
    const to = new Int32Array(words * indices.length);
    for (let i = 0; i < indices.length; i++)
      for (let word = 0; word < words; word++) to[words * i + word] = from[words * indices[i] + word];
    return new Packed(dtype, new (wideArrayOf(dtype))(to.buffer));
  }

  /** One NaN equals another. */
  equals({ lanes: other, bytes }: Packed): boolean {
    const { lanes } = this;
    if (this.bytes.equals(bytes)) return true;
    if (!(lanes instanceof Float64Array && other instanceof Float64Array)) return false;
    for (let i = 0; i < lanes.length; i++) if (!Object.is(lanes[i], other[i])) return false;
    return lanes.length === other.length;
  }

  get bytes(): Buffer {
    return Buffer.from(this.lanes.buffer, this.lanes.byteOffset, this.lanes.byteLength);
  }

  at(index: number): Encoded {
    const { lanes } = this;
    if (lanes instanceof Uint8Array) return lanes[index] !== 0;
    if (!(lanes instanceof Float64Array) || this.width === 1) return encode(lanes[index]);
    return [encodeReal(lanes[2 * index]), encodeReal(lanes[2 * index + 1])];
  }
}

export type Held = Packed | readonly Encoded[];

export const pack = (dtype: DtypeName, values: readonly Value[]): Held =>
  (values.length > longestUnpacked && Packed.of(dtype, values)) || values.map(encode);

const holding = Symbol('holding');

/** A function stands for values that nothing has asked for yet. */
interface Listing {
  readonly values?: readonly Encoded[];
  readonly [holding]?: { held: Held | (() => Held); spelled?: readonly Encoded[] };
}

/** A snapshot's values in the form in which it holds them. */
export function heldBy(snapshot: Listing): Held {
  const box = snapshot[holding];
  if (box === undefined) return snapshot.values ?? [];
  if (typeof box.held === 'function') box.held = box.held();
  return box.held;
}

function spelledValues(this: Required<Listing>): readonly Encoded[] {
  const held = heldBy(this);
  this[holding].spelled ??=
    held instanceof Packed ? Array.from({ length: held.length }, (_, i) => held.at(i)) : held;
  return this[holding].spelled;
}

/** Completes `head` as the snapshot of a tensor or a storage. Long `values` are spelled out only when something reads them. */
export function withValues<const T extends object>(
  head: T,
  held: Held | (() => Held),
): T & { readonly values: readonly Encoded[] } {
  const isList = typeof held !== 'function' && !(held instanceof Packed);
  const snapshot = Object.assign(head, { values: isList ? held : [] });
  if (isList) return snapshot;
  return Object.defineProperties(snapshot, {
    [holding]: { value: { held } },
    values: { get: spelledValues },
  });
}

export const isPending = (snapshot: Listing): boolean => typeof snapshot[holding]?.held === 'function';

export const valueAt = (held: Held, index: number): Encoded =>
  held instanceof Packed ? held.at(index) : held[index];

function packedForm(snapshot: TensorSnapshot | StorageSnapshot): object {
  const packed = heldBy(snapshot);
  if (!(packed instanceof Packed)) return snapshot;
  const { kind, dtype } = snapshot;
  const rest =
    snapshot.kind === 'Storage'
      ? { capacity: snapshot.capacity }
      : { shape: snapshot.shape, contiguous: snapshot.contiguous };
  return { kind, dtype, ...rest, values: { base64: packed.bytes.toString('base64') } };
}

/** The observation as JSON, with the values of its long snapshots in base64. */
export function packedJson({ changed, ...rest }: Observation): string {
  const forms = Object.entries(changed ?? {}).map(([name, snapshot]) => {
    if (snapshot.kind === 'Tensor' || snapshot.kind === 'Storage') return [name, packedForm(snapshot)];
    if (snapshot.kind !== 'UniTensor') return [name, snapshot];
    const blocks = snapshot.blocks.map((block) => ({ ...block, tensor: packedForm(block.tensor) }));
    return [name, { ...snapshot, blocks }];
  });
  return JSON.stringify({ ...rest, changed: changed && Object.fromEntries(forms) });
}
