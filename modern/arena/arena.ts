import type { Dtype, Lanes } from '../dtype/dtype.js';
import { bytesOf, newLanes } from '../dtype/lanes.js';
import { fixedMemory } from '../simd/assemble.js';
import { LINE_BYTES } from '../simd/binary-routine.js';
import { CPU, cpuAllocator } from '../storage/cpu-storage.js';
import type { Allocator } from '../storage/storage-implementation.js';
import { FreeList } from './free-list.js';

/** Blocks start on a cache line and are padded to one, so a kernel may work in whole lines. */
const padded = (bytes: number): number => Math.ceil(bytes / LINE_BYTES) * LINE_BYTES;

/** Zeros, which are not written until something looks: most blocks are first overwritten by a kernel. */
export class Block {
  #lanes: Lanes;
  #stale: boolean;

  /** `address` is undefined for an ordinary array outside the arena. */
  constructor(
    lanes: Lanes,
    public address?: number,
  ) {
    this.#lanes = lanes;
    this.#stale = address !== undefined;
  }

  get byteLength(): number {
    return this.#lanes.byteLength;
  }

  lanes(): Lanes {
    if (this.#stale) bytesOf(this.#lanes).fill(0);
    this.#stale = false;
    return this.#lanes;
  }

  markOverwritten(): void {
    this.#stale = false;
  }

  /** Leaves it with no way to the memory that it had. */
  empty(): void {
    this.#lanes = this.#lanes.subarray(0, 0);
    this.address = undefined;
  }
}

/** Hands out one WebAssembly memory again and again. When that is full or not to be had, it makes ordinary arrays. */
export class Arena implements Allocator<Block> {
  readonly device = CPU;
  readonly memory: WebAssembly.Memory | undefined;
  readonly #free: FreeList;
  readonly #collected = new FinalizationRegistry(([address, bytes]: [number, number]) =>
    this.#free.giveBack(address, bytes),
  );

  constructor(bytes: number) {
    // A kernel may read up to a line past a view that starts in the middle of one.
    this.memory = fixedMemory(bytes + LINE_BYTES);
    this.#free = new FreeList(bytes);
  }

  allocate(dtype: Dtype, count: number): Block {
    const bytes = padded(count * dtype.bytes);
    const address = this.memory && bytes > 0 ? this.#free.take(bytes) : undefined;
    if (!this.memory || address === undefined) return new Block(newLanes(dtype, count));
    const block = new Block(
      new dtype.Lanes(this.memory.buffer, address, count * dtype.lanesPerElement),
      address,
    );
    this.#collected.register(block, [address, bytes], block);
    return block;
  }

  copy(dtype: Dtype, target: Block, source: Block, count: number): void {
    cpuAllocator.copy(dtype, target.lanes(), source.lanes(), count);
  }

  clear(dtype: Dtype, block: Block, start: number, count: number): void {
    cpuAllocator.clear(dtype, block.lanes(), start, count);
  }

  free(block: Block): void {
    if (block.address !== undefined) {
      this.#collected.unregister(block);
      this.#free.giveBack(block.address, padded(block.byteLength));
    }
    block.empty();
  }
}
