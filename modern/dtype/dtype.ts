import type { Complex, Value } from '../../api/index.js';

export type Kind = 'bool' | 'unsigned' | 'signed' | 'float' | 'complex';
export type Bits = 8 | 16 | 32 | 64 | 128 | 256;

/** The typed array that holds elements. One element takes one lane or several, as a complex number does. */
export type Lanes =
  | Float64Array
  | Float32Array
  | BigInt64Array
  | BigUint64Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array;

export interface LanesClass<L extends Lanes = Lanes> {
  new (length: number): L;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): L;
  readonly BYTES_PER_ELEMENT: number;
}

/** How a dtype's elements are written to a file and read back. Each takes `bytes` of the record. */
export interface FileHooks<E extends Value = Value> {
  encode(file: DataView, byteOffset: number, value: E): void;
  decode(file: DataView, byteOffset: number): E;
}

/** All that the library knows of a dtype. Casts, arithmetic and promotion are derived from it. */
export interface Dtype<
  Name extends string = string,
  K extends Kind = Kind,
  B extends Bits = Bits,
  E extends Value = Value,
  L extends Lanes = Lanes,
> {
  readonly name: Name;
  /** The name that `print` shows. */
  readonly label: string;
  readonly kind: K;
  /** The width of an element, or of each part of a complex one. */
  readonly bits: B;
  readonly bytes: number;
  readonly zero: E;
  readonly Lanes: LanesClass<L>;
  readonly lanesPerElement: number;
  /** The name of its number type in WGSL, where it has one. */
  readonly wgsl?: 'c128' | 'c64' | 'f64' | 'f32' | 'i64' | 'u64' | 'i32' | 'u32' | 'i16' | 'u16' | 'bool';
  readonly file?: FileHooks<E>;
  read(lanes: L, index: number): E;
  write(lanes: L, index: number, value: E): void;
  /** Rounds to nearest. An integer dtype truncates and saturates, and takes NaN as 0. */
  fromFloat(value: number): E;
  /** Rounds to nearest. An integer dtype wraps. */
  fromInteger(value: number): E;
  /** Rounds to nearest, once. An integer dtype wraps. */
  fromBigInt(value: bigint): E;
}

export type ElementOf<D extends Dtype> = D['zero'];
export type LanesOf<D extends Dtype> = InstanceType<D['Lanes']>;

/** The JavaScript type of an element follows from the kind and the width. */
export type ElementFor<K extends Kind, B extends Bits> = K extends 'bool'
  ? boolean
  : K extends 'complex'
    ? Complex
    : K extends 'float'
      ? number
      : B extends 8 | 16 | 32
        ? number
        : bigint;

// Declared through methods so that a function on one element type, such as numbers, can stand for them.
export type Unary = { apply(value: Value): Value }['apply'];
export type Binary = { apply(left: Value, right: Value): Value }['apply'];
export type Ternary = { apply(first: Value, second: Value, third: Value): Value }['apply'];

export function isInexact({ kind }: Dtype): boolean {
  return kind === 'float' || kind === 'complex';
}
