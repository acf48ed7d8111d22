// The storage proposal's CustomUint64Storage: Uint64 elements in another library's container, here a plain array.
// Check it with: tensorshift parity modern dist/examples/backends/custom-uint64.js
import {
  Device,
  defaultStorageFactory,
  makeDesign,
  type StorageBase,
  type StorageFactory,
  Uint64,
} from '../../modern/node.js';

export class CustomUint64Storage implements StorageBase<Uint64> {
  readonly dtype = Uint64;
  readonly device = Device.cpu;
  readonly #elements: bigint[] = [];

  constructor(size: number) {
    this.resize(size);
  }

  get size(): number {
    return this.#elements.length;
  }

  get capacity(): number {
    return this.#elements.length;
  }

  get(index: number): bigint {
    return this.#elements[index];
  }

  set(index: number, value: bigint): void {
    this.#elements[index] = value;
  }

  resize(size: number): void {
    while (this.#elements.length < size) this.#elements.push(0n);
    this.#elements.length = size;
  }

  /** A plain array manages its own spare room. */
  reserve(): void {}
}

/** Leaves every other dtype and device to the library. */
export const storageFactory: StorageFactory = {
  makeStorage: (dtype, size, device) =>
    dtype === Uint64 && device === Device.cpu
      ? new CustomUint64Storage(size)
      : defaultStorageFactory.makeStorage(dtype, size, device),
};

export default makeDesign({ storageFactory });
