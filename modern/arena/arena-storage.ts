import { call, refusal } from '../core/call.js';
import { sameList } from '../core/checks.js';
import { memoizePair } from '../core/memoize.js';
import { show } from '../core/show.js';
import type { Dtype, ElementOf, Lanes } from '../dtype/dtype.js';
import type { BinaryName } from '../dtype/operations.js';
import { assemble } from '../simd/assemble.js';
import { binaryRoutine } from '../simd/binary-routine.js';
import { CPU, checkIndex } from '../storage/cpu-storage.js';
import { defaultStorageFactory } from '../storage/devices.js';
import type { StorageFactory } from '../storage/storage-base.js';
import { StorageImplementation } from '../storage/storage-implementation.js';
import type { Input, Kernels } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { Arena, type Block } from './arena.js';

/** Addresses stay below 2^31, where JavaScript and WebAssembly agree on them. */
const MAX_BYTES = 2 ** 30;

class ArenaStorage<D extends Dtype = Dtype> extends StorageImplementation<D, Arena> {
  constructor(
    dtype: D,
    size: number,
    arena: Arena,
    readonly kernels: Kernels,
  ) {
    super(dtype, arena, size);
  }

  static blockOf(input: Input): Block | undefined {
    return 'memory' in input && input.memory instanceof ArenaStorage ? input.memory.block : undefined;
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
    return this.block.lanes();
  }

  dispose(): void {
    this.release();
  }
}

/** Where an input starts, if it is in the arena and its elements lie just as those of `out` do. */
function addressLike(out: TensorBase, input: Input): number | undefined {
  const block = ArenaStorage.blockOf(input);
  if (!('layout' in input) || block?.address === undefined || input.dtype !== out.dtype) return undefined;
  const { shape, strides, offset } = input.layout;
  if (!sameList(shape, out.layout.shape) || !sameList(strides, out.layout.strides)) return undefined;
  return block.lanes().byteOffset + offset * input.dtype.bytes;
}

function arenaKernels({ memory }: Arena): Kernels {
  const compiled = memoizePair((name: BinaryName, dtype: Dtype) => {
    const routine = binaryRoutine(name, dtype);
    return (routine && memory && assemble(routine, memory)) ?? null;
  });
  return {
    binary(name, out, left, right) {
      const block = ArenaStorage.blockOf(out);
      const run = compiled(name, out.dtype);
      // The routine writes whole lines, which only the end of a block has room for.
      const isWholeBlock = out.layout.offset === 0 && out.layout.size * out.dtype.bytes === block?.byteLength;
      if (!run || !isWholeBlock || block.address === undefined) return false;
      const [first, second] = [addressLike(out, left), addressLike(out, right)];
      if (first === undefined || second === undefined) return false;
      run(block.address, block.address + block.byteLength, first, second);
      block.markOverwritten();
      return true;
    },
  };
}

/**
 * Makes CPU storages in an arena of so many bytes. A Scope frees them when it ends, the next result takes their
 * place, and arithmetic between them runs in WebAssembly SIMD.
 */
export function arenaStorageFactory(bytes = 2 ** 28): StorageFactory {
  call('arenaStorageFactory', () => {
    if (!Number.isInteger(bytes) || bytes < 1 || bytes > MAX_BYTES) {
      throw refusal(`the size must be a whole number of bytes from 1 to ${MAX_BYTES}, not ${show(bytes)}.`);
    }
  });
  const arena = new Arena(bytes);
  const kernels = arenaKernels(arena);
  return {
    makeStorage: (dtype, size, device) =>
      device === CPU
        ? new ArenaStorage(dtype, size, arena, kernels)
        : defaultStorageFactory.makeStorage(dtype, size, device),
  };
}
