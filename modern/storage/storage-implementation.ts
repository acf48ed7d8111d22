import { probe } from '../../profiler/hooks.js';
import { checkSize, MAX_SIZE } from '../core/checks.js';
import type { Dtype, ElementOf, Lanes } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import type { StorageBase } from './storage-base.js';

/** Obtains and moves one device's memory. Places and counts are in elements. */
export interface Allocator<Block extends object> {
  readonly device: number;
  /** A block of zeros, which may be left out if `initial` is 'anything'. */
  allocate(dtype: Dtype, count: number, initial?: Initial): Block;
  /** Copies the first `count` elements. */
  copy(dtype: Dtype, target: Block, source: Block, count: number): void;
  clear(dtype: Dtype, block: Block, start: number, count: number): void;
  /** Left out where the garbage collector does it. */
  free?(block: Block): void;
}

/** A storage's lanes for those who keep them. When it moves, shrinks or is freed, they are swapped for empty ones. */
export class Pointer {
  declare lanes: Lanes;

  constructor(lanes: Lanes) {
    this.lanes = lanes;
  }
}

/** Size, capacity and growth, which are the same on every device. A subclass for each device reaches the elements. */
export abstract class StorageImplementation<
  D extends Dtype,
  A extends Allocator<Block>,
  Block extends object = ReturnType<A['allocate']>,
> implements StorageBase<D>
{
  readonly dtype: D;
  readonly #allocator: A;
  #block: Block;
  #size: number;
  #capacity: number;
  #pointer: Pointer | undefined;

  constructor(dtype: D, allocator: A, size: number, initial?: Initial) {
    checkSize(size);
    this.dtype = dtype;
    this.#allocator = allocator;
    this.#block = this.#allocate(size, initial);
    this.#size = size;
    this.#capacity = size;
  }

  abstract get(index: number): ElementOf<D>;
  abstract set(index: number, value: ElementOf<D>): void;

  get device(): number {
    return this.#allocator.device;
  }

  get size(): number {
    return this.#size;
  }

  get capacity(): number {
    return this.#capacity;
  }

  reserve(capacity: number): void {
    checkSize(capacity);
    if (capacity <= this.#capacity) return;
    const block = this.#allocate(capacity);
    this.#allocator.copy(this.dtype, block, this.#block, this.#size);
    probe.sink?.copy(this.#size * this.dtype.bytes, this.device);
    this.#free();
    this.#block = block;
    this.#capacity = capacity;
  }

  /** The spare capacity is kept at zero, so growing into it costs nothing. */
  resize(size: number): void {
    checkSize(size);
    if (size > this.#capacity) this.#grow(size);
    if (size < this.#size) {
      this.#allocator.clear(this.dtype, this.#block, size, this.#size - size);
      this.#revoke();
    }
    this.#size = size;
  }

  *[Symbol.iterator](): IterableIterator<ElementOf<D>> {
    for (let index = 0; index < this.#size; index++) yield this.get(index);
  }

  /** Static, so that it takes no name away from a subclass. */
  static pointerTo(storage: StorageImplementation<Dtype, Allocator<object>> & { data(): Lanes }): Pointer {
    storage.#pointer ??= new Pointer(storage.data());
    return storage.#pointer;
  }

  /** Replaced whenever the capacity grows. */
  protected get block(): Block {
    return this.#block;
  }

  /** For the `dispose` of a device whose memory must be freed. */
  protected release(): void {
    this.#free();
    this.#size = 0;
    this.#capacity = 0;
  }

  #grow(size: number): void {
    const doubled = Math.min(2 * this.#capacity, MAX_SIZE);
    try {
      this.reserve(Math.max(size, doubled));
    } catch (error) {
      if (size >= doubled) throw error;
      // The device may have room for what was asked, if not for twice as much.
      this.reserve(size);
    }
  }

  #allocate(count: number, initial?: Initial): Block {
    const block = this.#allocator.allocate(this.dtype, count, initial);
    probe.sink?.allocate(block, count * this.dtype.bytes, this.device);
    return block;
  }

  #revoke(): void {
    if (this.#pointer) this.#pointer.lanes = new this.dtype.Lanes(0);
    this.#pointer = undefined;
  }

  #free(): void {
    this.#revoke();
    this.#allocator.free?.(this.#block);
    probe.sink?.free(this.#block, this.#capacity * this.dtype.bytes, this.device);
  }
}
