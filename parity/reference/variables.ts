import type { Value } from '../../api/index.js';
import type { DtypeName } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import { longestUnpacked, pack, withValues } from '../program/packed.js';
import type { ScalarSnapshot, StorageSnapshot, TensorSnapshot, TypedNumber } from '../program/types.js';
import { cast, castAll } from './numbers.js';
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
    const next = new Array<number>(sums.length * list.length);
    let length = 0;
    for (const sum of sums) for (let i = 0; i < list.length; i++) next[length++] = sum + list[i];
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

function identical(left: readonly Value[], right: readonly Value[]): boolean {
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (!Object.is(left[i], right[i])) return false;
  return true;
}

/** Two variables share memory when they hold the same ModelStorage. */
export class ModelStorage {
  readonly kind = 'Storage';
  /** Whether it was ever longer than it is, which the ledger needs to know. */
  wasShrunk = false;
  private copied: ModelStorage | undefined;
  private last: { values: readonly Value[]; snapshot: StorageSnapshot } | undefined;

  constructor(
    readonly dtype: DtypeName,
    public values: Value[],
  ) {}

  /** A copy, also when the dtype stays. */
  copy(dtype: DtypeName = this.dtype): ModelStorage {
    return new ModelStorage(dtype, castAll(this.values, this.dtype, dtype));
  }

  snapshot(): StorageSnapshot {
    const head = { kind: this.kind, dtype: this.dtype } as const;
    if (this.values.length <= longestUnpacked) return withValues(head, this.values.map(encode));
    const { values } = this.frozen();
    if (this.last?.values !== values)
      this.last = { values, snapshot: withValues(head, () => pack(head.dtype, values)) };
    return this.last.snapshot;
  }

  /** A copy that nothing writes to, and the same one for as long as the values stay. */
  frozen(): ModelStorage {
    if (this.copied === undefined || !identical(this.copied.values, this.values)) this.copied = this.copy();
    return this.copied;
  }
}

export class ModelTensor {
  readonly kind = 'Tensor';
  private last: { frozen: ModelTensor; snapshot: TensorSnapshot } | undefined;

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
    const tensor = new ModelTensor(new ModelStorage(dtype, values.slice()), shape, mapper);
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

  /** Without offsets, every element in logical order. */
  write(values: readonly Value[], offsets?: readonly number[]): void {
    const [copy, memory] = [values.slice(), this.storage.values];
    const places = offsets ?? (this.contiguous ? undefined : this.offsets());
    for (let i = 0; i < copy.length; i++) memory[places === undefined ? i : places[i]] = copy[i];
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
    const head = { kind, dtype, shape, contiguous } as const;
    if (this.storage.values.length <= longestUnpacked) return withValues(head, this.values.map(encode));
    // Most right answers are never looked at, since the subjects agree.
    const frozen = new ModelTensor(this.storage.frozen(), shape, this.mapper);
    const { last } = this;
    if (
      last?.frozen.storage === frozen.storage &&
      last.frozen.shape === shape &&
      last.frozen.mapper === frozen.mapper
    )
      return last.snapshot;
    this.last = { frozen, snapshot: withValues(head, () => pack(dtype, frozen.values)) };
    return this.last.snapshot;
  }
}
