import type { Value } from '../../api/index.js';
import type { DtypeName } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import type { ScalarSnapshot, StorageSnapshot, TensorSnapshot, TypedNumber } from '../program/types.js';
import { cast, requireCastable } from './numbers.js';
import { refuseIf } from './outcomes.js';

export const countOf = (shape: readonly number[]): number =>
  shape.reduce((count, extent) => count * extent, 1);

export function upTo(count: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < count; i++) indices.push(i);
  return indices;
}

export { sameList } from '../program/lists.js';

/** Every sum of one term from each list, the last list running fastest. */
export function outerSums(lists: readonly (readonly number[])[]): number[] {
  let sums = [0];
  for (const list of lists) {
    const next: number[] = [];
    for (const sum of sums) for (const term of list) next.push(sum + term);
    sums = next;
  }
  return sums;
}

export class ModelScalar {
  readonly kind = 'Scalar';

  constructor(
    readonly dtype: DtypeName,
    readonly value: Value,
  ) {}

  get values(): readonly Value[] {
    return [this.value];
  }

  as(dtype: DtypeName): Value {
    return cast(this.value, this.dtype, dtype);
  }

  toResult(): TypedNumber {
    return { dtype: this.dtype, value: encode(this.value) };
  }

  snapshot(): ScalarSnapshot {
    return { kind: this.kind, ...this.toResult() };
  }
}

/** Two variables share memory when they hold the same ModelStorage. */
export class ModelStorage {
  readonly kind = 'Storage';
  /** Whether it was ever longer than it is, which the ledger needs to know. */
  wasShrunk = false;

  constructor(
    readonly dtype: DtypeName,
    public values: Value[],
  ) {}

  /** A copy, also when the dtype stays. */
  copy(dtype: DtypeName = this.dtype): ModelStorage {
    requireCastable(this.dtype, dtype);
    return new ModelStorage(
      dtype,
      this.values.map((value) => cast(value, this.dtype, dtype)),
    );
  }

  snapshot(): StorageSnapshot {
    return { kind: this.kind, dtype: this.dtype, values: this.values.map(encode) };
  }
}

export class ModelTensor {
  readonly kind = 'Tensor';

  constructor(
    public storage: ModelStorage,
    public shape: readonly number[],
    /** The place of each axis in memory. */
    public mapper: readonly number[] = upTo(shape.length),
  ) {}

  /** From values in logical order. */
  static of(
    dtype: DtypeName,
    shape: readonly number[],
    values: readonly Value[],
    mapper?: readonly number[],
  ): ModelTensor {
    const tensor = new ModelTensor(new ModelStorage(dtype, [...values]), shape, mapper);
    if (!tensor.contiguous) tensor.write(values);
    return tensor;
  }

  get dtype(): DtypeName {
    return this.storage.dtype;
  }

  get contiguous(): boolean {
    return this.mapper.every((place, axis) => place === axis);
  }

  get broken(): boolean {
    return countOf(this.shape) !== this.storage.values.length;
  }

  get strides(): number[] {
    return this.mapper.map((place) => countOf(this.shape.filter((_, axis) => this.mapper[axis] > place)));
  }

  /** In logical order. */
  get values(): readonly Value[] {
    const { values } = this.storage;
    return this.contiguous ? values : this.offsets().map((offset) => values[offset]);
  }

  /** Where the chosen indices of each axis lie in memory, in logical order. */
  offsets(indices: readonly (readonly number[])[] = this.shape.map(upTo)): number[] {
    return outerSums(this.strides.map((stride, axis) => indices[axis].map((index) => index * stride)));
  }

  offsetOf(locator: readonly number[]): number {
    refuseIf(locator.length !== this.shape.length, 'the locator does not match the rank');
    refuseIf(
      locator.some((index, axis) => index < 0 || index >= this.shape[axis]),
      'an index is out of range',
    );
    return this.offsets(locator.map((index) => [index]))[0];
  }

  write(values: readonly Value[], offsets: readonly number[] = this.offsets()): void {
    const copy = [...values];
    for (const [i, offset] of offsets.entries()) this.storage.values[offset] = copy[i];
  }

  /** A new tensor of the same layout. */
  map(dtype: DtypeName, change: (value: Value) => Value): ModelTensor {
    return new ModelTensor(new ModelStorage(dtype, this.storage.values.map(change)), this.shape, this.mapper);
  }

  become(other: ModelTensor): void {
    this.storage = other.storage;
    this.shape = other.shape;
    this.mapper = other.mapper;
  }

  snapshot(): TensorSnapshot {
    const { kind, dtype, shape, contiguous } = this;
    if (this.broken) return { kind, dtype, contiguous, broken: true };
    return { kind, dtype, shape, contiguous, values: this.values.map(encode) };
  }
}
