import { call, refusal } from '../core/call.js';
import { show } from '../core/show.js';
import type { Dtype, ElementOf, Lanes } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import { CPU, checkIndex } from '../storage/cpu-storage.js';
import { defaultStorageFactory } from '../storage/devices.js';
import type { StorageFactory } from '../storage/storage-base.js';
import { StorageImplementation } from '../storage/storage-implementation.js';
import { Arena } from './arena.js';

/** Addresses stay below 2^31, where JavaScript and WebAssembly agree on them. */
const MAX_BYTES = 2 ** 30;

class ArenaStorage<D extends Dtype = Dtype> extends StorageImplementation<D, Arena> {
  constructor(dtype: D, size: number, arena: Arena, initial?: Initial) {
    super(dtype, arena, size, initial);
  }

  get(index: number): ElementOf<D> {
    checkIndex(index, this.size);
    return this.dtype.read(this.data(), index);
  }

  set(index: number, value: ElementOf<D>): void {
    checkIndex(index, this.size);
    this.dtype.write(this.data(), index, value);
  }

  data(): Lanes {
    return this.block.lanes;
  }

  dispose(): void {
    this.release();
  }
}

/**
 * Makes CPU storages in an arena of so many bytes. A Scope frees them when it ends, the next result takes their
 * place, and WebAssembly SIMD works on them where they lie.
 */
export function arenaStorageFactory(bytes = 2 ** 28): StorageFactory {
  call('arenaStorageFactory', () => {
    if (!Number.isInteger(bytes) || bytes < 1 || bytes > MAX_BYTES) {
      throw refusal(`the size must be a whole number of bytes from 1 to ${MAX_BYTES}, not ${show(bytes)}.`);
    }
  });
  const arena = new Arena(bytes);
  return {
    makeStorage: (dtype, size, device, initial) =>
      device === CPU
        ? new ArenaStorage(dtype, size, arena, initial)
        : defaultStorageFactory.makeStorage(dtype, size, device),
  };
}
