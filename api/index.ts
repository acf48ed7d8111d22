// The untyped API, which the migration promises not to change. Types only: the designs share no code.
/// <reference lib="esnext.disposable" preserve="true" />
export type { Design, DeviceTable, Scope, TypeTable } from './design.js';
export type { Scalar, ScalarClass } from './scalar.js';
export type { Storage, StorageClass } from './storage.js';
export type { Accessor, Operand, Selection, Tensor, TensorClass } from './tensor.js';
export type { Complex, DtypeName, FileSource, Value } from './value.js';
