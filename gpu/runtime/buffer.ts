import { currentQueue } from './device.js';
import { GpuError } from './errors.js';
import type { BufferSpan } from './protocol.js';
import { type Queue, roundUp } from './queue.js';
import { defineShader } from './shader.js';
import { counters } from './statistics.js';

/** A buffer up to this size is read whole, and the bytes are kept until it is next written. */
const REMEMBERED_BYTES = 4096;

const writePartOfWord = defineShader(
  0,
  /* wgsl */ 'fn run(thread: u32) { store_masked(parameters[2], parameters[3], parameters[4]); }',
);

interface Allocation {
  readonly queue: Queue;
  readonly id: number;
  readonly size: number;
}

function release({ queue, id, size }: Allocation): void {
  queue.free(id);
  counters.liveBuffers--;
  counters.liveBytes -= size;
}

const collected = new FinalizationRegistry(release);

/** Bytes on the device, zero at first. */
export class GpuBuffer implements Disposable {
  readonly byteLength: number;
  readonly #allocation: Allocation;
  #freed = false;
  #lastRead: Uint8Array | undefined;

  constructor(byteLength: number) {
    if (!Number.isInteger(byteLength) || byteLength < 0) {
      throw new RangeError(`GpuBuffer: the size must be a whole number of bytes, not ${byteLength}.`);
    }
    const queue = currentQueue();
    const size = Math.max(roundUp(byteLength, 4), 4);
    this.byteLength = byteLength;
    this.#allocation = { queue, id: queue.allocate(size), size };
    collected.register(this, this.#allocation, this);
    counters.liveBuffers++;
    counters.liveBytes += size;
  }

  /** For kernels: the buffer's id on the device, once it is known to be still there. */
  use(access: 'read' | 'write'): number {
    if (this.#freed)
      throw new GpuError('WebGPU: this memory was freed. Use scope.keep() for what outlives its Scope.');
    this.#allocation.queue.assertUsable();
    if (access === 'write') this.#lastRead = undefined;
    return this.#allocation.id;
  }

  write(data: ArrayBufferView, byteOffset = 0): void {
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    this.#checkRange('write', byteOffset, bytes.length);
    const id = this.use('write');
    const end = byteOffset + bytes.length;
    // Copies move whole words. The padding after the last byte may be overwritten.
    const first = Math.min(roundUp(byteOffset, 4), end);
    const last = end === this.byteLength ? end : Math.max(end - (end % 4), first);
    this.#writeWithinWord(bytes.subarray(0, first - byteOffset), byteOffset);
    if (last > first)
      this.#allocation.queue.upload(bytes.subarray(first - byteOffset, last - byteOffset), id, first);
    this.#writeWithinWord(bytes.subarray(last - byteOffset), last);
    counters.bytesUploaded += bytes.length;
  }

  /** Blocks until the bytes are there, which a browser cannot do. */
  read(byteOffset = 0, byteLength: number = this.byteLength - byteOffset): Uint8Array<ArrayBuffer> {
    this.#checkRange('read', byteOffset, byteLength);
    if (this.byteLength > REMEMBERED_BYTES) return this.#fetch(byteOffset, byteLength);
    this.use('read');
    this.#lastRead ??= this.#fetch(0, this.byteLength);
    return this.#lastRead.slice(byteOffset, byteOffset + byteLength);
  }

  async readAsync(
    byteOffset = 0,
    byteLength: number = this.byteLength - byteOffset,
  ): Promise<Uint8Array<ArrayBuffer>> {
    this.#checkRange('readAsync', byteOffset, byteLength);
    const words = await this.#allocation.queue.waitAsync(this.#wordsAround(byteOffset, byteLength));
    return trim(words, byteOffset, byteLength);
  }

  free(): void {
    if (this.#freed) return;
    this.#freed = true;
    this.#lastRead = undefined;
    collected.unregister(this);
    release(this.#allocation);
  }

  [Symbol.dispose](): void {
    this.free();
  }

  #fetch(byteOffset: number, byteLength: number): Uint8Array<ArrayBuffer> {
    return trim(
      this.#allocation.queue.wait(this.#wordsAround(byteOffset, byteLength)),
      byteOffset,
      byteLength,
    );
  }

  #wordsAround(byteOffset: number, byteLength: number): BufferSpan {
    const offset = byteOffset - (byteOffset % 4);
    return { buffer: this.use('read'), offset, size: roundUp(byteOffset + byteLength, 4) - offset };
  }

  #writeWithinWord(bytes: Uint8Array, byteOffset: number): void {
    if (bytes.length === 0) return;
    const words = Uint32Array.of(0, 0, Math.floor(byteOffset / 4), 0, 0);
    const [mask, bits] = [new Uint8Array(words.buffer, 12, 4), new Uint8Array(words.buffer, 16, 4)];
    mask.fill(0xff, byteOffset % 4, (byteOffset % 4) + bytes.length);
    bits.set(bytes, byteOffset % 4);
    this.#allocation.queue.dispatch(writePartOfWord, 1, words, this.#allocation.id, []);
  }

  #checkRange(call: string, byteOffset: number, byteLength: number): void {
    const whole = Number.isInteger(byteOffset) && Number.isInteger(byteLength);
    if (whole && byteOffset >= 0 && byteLength >= 0 && byteOffset + byteLength <= this.byteLength) return;
    throw new RangeError(
      `GpuBuffer.${call}: ${byteLength} bytes at offset ${byteOffset} do not fit a buffer of ${this.byteLength}.`,
    );
  }
}

function trim(words: ArrayBuffer, byteOffset: number, byteLength: number): Uint8Array<ArrayBuffer> {
  counters.bytesDownloaded += byteLength;
  const start = byteOffset % 4;
  return new Uint8Array(words.byteLength === byteLength ? words : words.slice(start, start + byteLength));
}
