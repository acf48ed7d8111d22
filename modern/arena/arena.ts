import type { Dtype, Lanes } from '../dtype/dtype.js';
import { clearLanes, type Initial, newLanes } from '../dtype/lanes.js';
import { RESERVED_BYTES, Workspace } from '../simd/workspace.js';
import { CPU, cpuAllocator } from '../storage/cpu-storage.js';
import type { Allocator } from '../storage/storage-implementation.js';
import { FreeList } from './free-list.js';

/** Blocks start on a cache line. */
const LINE_BYTES = 64;
/** The most blocks that wait to be made known to the garbage collector. */
const MOST_YOUNG = 256;

const padded = (bytes: number): number => Math.ceil(bytes / LINE_BYTES) * LINE_BYTES;
const NO_LANES = new Uint8Array(0);

export interface Block {
  lanes: Lanes;
  /** Undefined for an ordinary array outside the arena, and once it is freed. */
  address: number | undefined;
  isWatched: boolean;
}

/** Hands out one WebAssembly memory again and again. When that is full or not to be had, it makes ordinary arrays. */
export class Arena implements Allocator<Block> {
  readonly device = CPU;
  readonly #buffer: ArrayBuffer | undefined;
  readonly #free: FreeList;
  readonly #collected = new FinalizationRegistry(([address, bytes]: [number, number]) =>
    this.#free.giveBack(address, bytes),
  );
  /** Watching a block is slow, and no use before the running code returns. By then a Scope has freed most of them. */
  #young: Block[] = [];
  #willWatch = false;

  constructor(bytes: number) {
    this.#buffer = Workspace.open(bytes)?.buffer;
    this.#free = new FreeList(bytes);
  }

  allocate(dtype: Dtype, count: number, initial?: Initial): Block {
    const bytes = padded(count * dtype.bytes);
    const address = this.#buffer && bytes > 0 ? this.#free.take(bytes) : undefined;
    if (!this.#buffer || address === undefined)
      return { lanes: newLanes(dtype, count, initial), address: undefined, isWatched: false };
    const lanes = new dtype.Lanes(this.#buffer, RESERVED_BYTES + address, count * dtype.lanesPerElement);
    if (initial !== 'anything') clearLanes(lanes);
    const block = { lanes, address, isWatched: false };
    if (this.#young.push(block) >= MOST_YOUNG) this.#watchYoung();
    if (!this.#willWatch) {
      this.#willWatch = true;
      void Promise.resolve().then(() => {
        this.#willWatch = false;
        this.#watchYoung();
      });
    }
    return block;
  }

  copy(dtype: Dtype, target: Block, source: Block, count: number): void {
    cpuAllocator.copy(dtype, target.lanes, source.lanes, count);
  }

  clear(dtype: Dtype, block: Block, start: number, count: number): void {
    cpuAllocator.clear(dtype, block.lanes, start, count);
  }

  free(block: Block): void {
    if (block.address !== undefined) {
      if (block.isWatched) this.#collected.unregister(block);
      this.#free.giveBack(block.address, padded(block.lanes.byteLength));
    }
    block.lanes = NO_LANES;
    block.address = undefined;
  }

  #watchYoung(): void {
    for (const block of this.#young) {
      if (block.address === undefined) continue;
      block.isWatched = true;
      this.#collected.register(block, [block.address, padded(block.lanes.byteLength)], block);
    }
    this.#young = [];
  }
}
