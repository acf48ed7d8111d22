// A storage kept in a temporary file, which no pointer reaches. Functions read and write it in bulk.
// Check it with: tensorshift parity modern dist/examples/backends/file-storage.js
import { randomUUID } from 'node:crypto';
import { closeSync, ftruncateSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  Device,
  type Dtype,
  type ElementOf,
  type Lanes,
  makeDesign,
  refusal,
  type StorageBase,
  type StorageFactory,
  UnsupportedError,
} from '../../modern/node.js';

let openFiles = 0;

function close(descriptor: number): void {
  closeSync(descriptor);
  openFiles--;
}

/** For storages made outside any Scope. */
const closeWhenCollected = new FinalizationRegistry(close);

/** A read or a write may move fewer bytes than it was asked to. */
function moveAll(lanes: Lanes, move: (rest: Uint8Array, done: number) => number): void {
  const bytes = new Uint8Array(lanes.buffer, lanes.byteOffset, lanes.byteLength);
  for (let done = 0; done < bytes.length; ) {
    const count = move(bytes.subarray(done, done + 2 ** 30), done);
    if (count === 0) throw refusal(`the storage's file ended ${bytes.length - done} bytes early.`);
    done += count;
  }
}

export class FileStorage<D extends Dtype> implements StorageBase<D> {
  readonly device = Device.cpu;
  readonly #descriptor: number;
  #size = 0;

  constructor(
    readonly dtype: D,
    size: number,
  ) {
    const path = join(tmpdir(), `tensorshift-${randomUUID()}`);
    this.#descriptor = openSync(path, 'wx+', 0o600);
    // Without a name, the file goes when it is closed, even if the process is killed.
    unlinkSync(path);
    openFiles++;
    closeWhenCollected.register(this, this.#descriptor, this);
    this.resize(size);
  }

  get size(): number {
    return this.#size;
  }

  get capacity(): number {
    return this.#size;
  }

  get(index: number): ElementOf<D> {
    return this.dtype.read(this.read(index, 1), 0);
  }

  set(index: number, value: ElementOf<D>): void {
    const lanes = new this.dtype.Lanes(this.dtype.lanesPerElement);
    this.dtype.write(lanes, 0, value);
    this.write(index, lanes);
  }

  read(start: number, count: number): Lanes {
    const lanes = new this.dtype.Lanes(count * this.dtype.lanesPerElement);
    moveAll(lanes, (rest, done) =>
      readSync(this.#descriptor, rest, 0, rest.length, start * this.dtype.bytes + done),
    );
    return lanes;
  }

  write(start: number, lanes: Lanes): void {
    moveAll(lanes, (rest, done) =>
      writeSync(this.#descriptor, rest, 0, rest.length, start * this.dtype.bytes + done),
    );
  }

  /** A file grows with zeros. */
  resize(size: number): void {
    ftruncateSync(this.#descriptor, size * this.dtype.bytes);
    this.#size = size;
  }

  /** A file grows without being moved, so there is nothing to gain. */
  reserve(): void {}

  dispose(): void {
    closeWhenCollected.unregister(this);
    close(this.#descriptor);
  }
}

export const storageFactory: StorageFactory = {
  makeStorage(dtype, size, device) {
    if (device !== Device.cpu) throw new UnsupportedError(`a file cannot be on device ${device}.`);
    return new FileStorage(dtype, size);
  },
};

/** With `live_allocations`, the parity harness also checks that every file is closed. */
export default { ...makeDesign({ storageFactory }), live_allocations: (): number => openFiles };
