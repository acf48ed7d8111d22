export interface Complex {
  readonly re: number;
  readonly im: number;
}

/**
 * One element: a bigint in Int64 and Uint64, a boolean in Bool, a Complex in the complex dtypes and a
 * number elsewhere. Where no dtype is named, these stand for Int64, Bool, ComplexDouble and Double.
 */
export type Value = number | bigint | boolean | Complex;

export type DtypeName =
  | 'ComplexDouble'
  | 'ComplexFloat'
  | 'Double'
  | 'Float'
  | 'Int64'
  | 'Uint64'
  | 'Int32'
  | 'Uint32'
  | 'Int16'
  | 'Uint16'
  | 'Bool';

/** A path, or a file's bytes. */
export type FileSource = string | Uint8Array | ArrayBufferLike | DataView;
