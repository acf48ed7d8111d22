import type { Scalar } from './scalar.js';
import type { FileSource, Value } from './value.js';

/** `s[3]` reads, and `s[3] = 0.5` writes, one element as a plain value. */
export interface Storage {
  dtype(): number;
  device(): number;
  size(): number;
  capacity(): number;
  /** A copy of the elements. */
  to_vector(): Value[];

  at(index: number): Scalar;
  back(): Scalar;
  set_at(index: number, value: Scalar | Value): void;
  append(value: Scalar | Value): void;
  fill(value: Scalar | Value): void;
  set_zeros(): void;
  resize(size: number): void;

  astype(dtype: number): Storage;
  clone(): Storage;
  to(device: number): Storage;
  to_(device: number): void;
  real(): Storage;
  imag(): Storage;
  equals(other: Storage): boolean;

  /** Returns the text that Cytnx prints; it writes nothing itself. */
  print(): string;
  /** Without a path, returns the file's bytes. */
  Save(): Uint8Array;
  Save(path: string): void;
  Tofile(): Uint8Array;
  Tofile(path: string): void;
}

export interface StorageClass {
  new (size: number, dtype?: number, device?: number): Storage;
  from_vector(dtype: number, values: readonly Value[], device?: number): Storage;
  Load(source: FileSource): Storage;
  /** A count of -1, the default, reads the whole file. */
  Fromfile(source: FileSource, dtype: number, count?: number): Storage;
}
