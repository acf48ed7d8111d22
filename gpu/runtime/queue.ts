import { GpuError } from './errors.js';
import {
  BATCH_DATA,
  type Batch,
  type BufferSpan,
  type Command,
  type Link,
  type Reply,
  type Span,
} from './protocol.js';
import { type Shader, WORKGROUP_SIZE } from './shader.js';
import { counters } from './statistics.js';

// A batch is sent when it reaches either size, which bounds the memory that a loop without reads can hold.
const BATCH_COMMANDS = 512;
const BATCH_BYTES = 2 ** 24;
/**
 * The most work in one submission, counted in emulated additions. A driver resets a GPU that spends about two
 * seconds on one.
 */
export const BATCH_WORK = 2 ** 22;
const COPIED_BYTES_PER_WORK = 64;
// Limits that every adapter meets.
const BINDING_ALIGNMENT = 256;
const WORKGROUPS_PER_AXIS = 65_535;

export function roundUp(size: number, multiple: number): number {
  return Math.ceil(size / multiple) * multiple;
}

/** Gathers the commands for one device into batches, so that only a read costs a round trip. */
export class Queue {
  readonly link: Link;
  /** Checks that could not block when they were made. The next awaited read runs them. */
  readonly deferredChecks = new Set<() => Promise<void>>();
  readonly #shaders = new Map<Shader, number>();
  #commands: Command[] = [];
  #data = new Uint8Array(0);
  #dataSize = 0;
  #allocatedBytes = 0;
  #work = 0;
  #lastBuffer = BATCH_DATA;
  #unusable: string | undefined;

  constructor(link: Link) {
    this.link = link;
  }

  assertUsable(): void {
    if (this.#unusable !== undefined) throw new GpuError(`WebGPU: ${this.#unusable}`);
  }

  /** Returns the id of a new buffer of zeros. */
  allocate(size: number): number {
    const { maxBufferBytes, adapter } = this.link;
    if (size > maxBufferBytes) {
      throw new GpuError(
        `WebGPU: cannot allocate ${size} bytes; a buffer holds at most ${maxBufferBytes} on ${adapter.description}. ` +
          'Split the tensor, or keep it on Device.cpu.',
      );
    }
    this.#makeRoom(size);
    const buffer = ++this.#lastBuffer;
    this.#commands.push({ kind: 'allocate', buffer, size });
    this.#allocatedBytes += size;
    if (size >= BATCH_BYTES && this.link.blocking) {
      // Alone in its batch, an allocation can fail without spoiling anything else.
      const reply = this.link.run(this.#takeBatch());
      if ('failure' in reply && reply.failure === 'out-of-memory') {
        this.free(buffer);
        throw new GpuError(`WebGPU: no memory left for ${size} bytes. Free tensors with a Scope.`);
      }
      this.#accept(reply);
    }
    return buffer;
  }

  free(buffer: number): void {
    if (this.#unusable === undefined) this.#commands.push({ kind: 'free', buffer });
  }

  upload(bytes: Uint8Array, buffer: number, offset: number): void {
    const from = { buffer: BATCH_DATA, ...this.#attach(bytes) };
    this.#commands.push({ kind: 'copy', from, to: { buffer, offset, size: from.size } });
  }

  copy(from: BufferSpan, to: BufferSpan): void {
    const most = BATCH_WORK * COPIED_BYTES_PER_WORK;
    for (let done = 0; done < from.size; done += most) {
      const size = Math.min(most, from.size - done);
      const part = ({ buffer, offset }: BufferSpan): BufferSpan => ({ buffer, offset: offset + done, size });
      this.#makeRoom(0, size / COPIED_BYTES_PER_WORK);
      this.#commands.push({ kind: 'copy', from: part(from), to: part(to) });
    }
  }

  /** Runs the threads in as many dispatches as their work needs. It fills in the first THREAD_WORDS of `words`. */
  dispatch(
    shader: Shader,
    threads: number,
    words: Uint32Array,
    output: number,
    inputs: readonly number[],
    threadWork = 1,
  ): void {
    const most = Math.max(Math.floor(BATCH_WORK / threadWork), 1);
    for (let first = 0; first < threads; first += most) {
      const count = Math.min(most, threads - first);
      words[0] = first + count;
      words[1] = first;
      const parameters = this.#attach(new Uint8Array(words.buffer), count * threadWork);
      const groups = Math.ceil(count / WORKGROUP_SIZE);
      const rows = Math.ceil(groups / WORKGROUPS_PER_AXIS);
      const workgroups = [Math.ceil(groups / rows), rows] as const;
      this.#commands.push({
        kind: 'dispatch',
        shader: this.#compile(shader),
        parameters,
        output,
        inputs,
        workgroups,
      });
      counters.dispatches++;
    }
  }

  /** Sends what is queued, blocks until it has run, and returns the bytes asked for. */
  wait(read?: BufferSpan): ArrayBuffer {
    this.assertUsable();
    if (!this.link.blocking) {
      throw new GpuError(
        'WebGPU: a browser cannot wait for the GPU, so this synchronous read is refused. ' +
          'Await the values instead: `await tensor.to_cpu_async()`, or `toCpuAsync()` on a typed tensor.',
      );
    }
    return this.#accept(this.link.run(this.#takeBatch(read)));
  }

  async waitAsync(read: BufferSpan): Promise<ArrayBuffer> {
    this.assertUsable();
    const reply = this.link.run(this.#takeBatch(read));
    const checks = [...this.deferredChecks];
    this.deferredChecks.clear();
    await Promise.all(checks.map((check) => check()));
    return this.#accept(await reply);
  }

  close(): void {
    this.#unusable = 'the device was closed, and its memory is gone.';
    this.#commands = [{ kind: 'destroy' }];
    void this.link.run(this.#takeBatch());
  }

  #compile(shader: Shader): number {
    const known = this.#shaders.get(shader);
    if (known !== undefined) return known;
    const id = this.#shaders.size;
    this.#shaders.set(shader, id);
    this.#commands.push({ kind: 'compile', shader: id, ...shader });
    return id;
  }

  #attach(bytes: Uint8Array, work = 0): Span {
    this.#makeRoom(bytes.length, work);
    const span = { offset: roundUp(this.#dataSize, BINDING_ALIGNMENT), size: roundUp(bytes.length, 4) };
    this.#dataSize = span.offset + span.size;
    if (this.#dataSize > this.#data.length) {
      const grown = new Uint8Array(Math.max(this.#dataSize, 2 * this.#data.length, 1024));
      grown.set(this.#data);
      this.#data = grown;
    }
    this.#data.set(bytes, span.offset);
    return span;
  }

  #makeRoom(bytes: number, work = 0): void {
    this.assertUsable();
    const count = this.#commands.length;
    const fits =
      count < BATCH_COMMANDS &&
      this.#dataSize + this.#allocatedBytes + bytes < BATCH_BYTES &&
      this.#work + work <= BATCH_WORK;
    if (count > 0 && !fits) this.#send();
    this.#work += work;
  }

  #send(): void {
    if (this.link.blocking) this.wait();
    else void this.link.run(this.#takeBatch()).then((reply) => this.#noteFailure(reply));
  }

  #takeBatch(read?: BufferSpan): Batch {
    const whole = this.#data.buffer;
    const data = whole.byteLength === this.#dataSize ? whole : whole.slice(0, this.#dataSize);
    const batch = { commands: this.#commands, data, read };
    this.#commands = [];
    this.#data = new Uint8Array(0);
    this.#dataSize = 0;
    this.#allocatedBytes = 0;
    this.#work = 0;
    if (read || this.link.blocking) counters.roundTrips++;
    return batch;
  }

  /** A batch that failed has left some buffers unwritten, so nothing on the device can be trusted again. */
  #noteFailure(reply: Reply): void {
    if (!('failure' in reply)) return;
    const cause = reply.failure === 'lost' ? 'the device was lost' : 'the device ran out of memory';
    this.#unusable ??= `${cause} (${reply.message.trim()}), and its contents are gone. Call closeGpu() to start again.`;
  }

  #accept(reply: Reply): ArrayBuffer {
    this.#noteFailure(reply);
    if ('bytes' in reply && this.#unusable === undefined) return reply.bytes;
    throw new GpuError(`WebGPU: ${this.#unusable}`);
  }
}
