import { bytesOf, newLanes, sublanes } from '../modern/dtype/lanes.js';
import type { Dtype, Kernels, Lanes, Memory } from '../modern/node.js';
import type { Session } from './session.js';

/** The most that one request moves, since neither a pipe nor a byte array takes the largest tensor at once. */
const FRAME_ELEMENTS = 2 ** 20;

const finalizers = new FinalizationRegistry<{ session: Session; id: number }>(({ session, id }) =>
  session.free(id),
);

/** One flat tensor in the Python process, of which every TorchTensor on it is a view. */
export class TorchMemory implements Memory {
  #size: number;

  constructor(
    readonly session: Session,
    readonly kernels: Kernels,
    readonly id: number,
    readonly dtype: Dtype,
    size: number,
  ) {
    this.#size = size;
    finalizers.register(this, { session, id }, this);
  }

  get size(): number {
    return this.#size;
  }

  read(start: number, count: number): Lanes {
    const lanes = newLanes(this.dtype, count);
    for (const [done, length, bytes] of this.#pieces(lanes))
      bytes.set(this.session.request('read', [this.id, start + done, length]).bytes);
    return lanes;
  }

  write(start: number, lanes: Lanes): void {
    for (const [done, , bytes] of this.#pieces(lanes))
      this.session.request('write', [this.id, start + done], bytes.slice());
  }

  grow(size: number): void {
    this.session.request('grow', [this.id, size]);
    this.#size = size;
  }

  dispose(): void {
    finalizers.unregister(this);
    this.session.free(this.id);
  }

  *#pieces(lanes: Lanes): Generator<[start: number, count: number, bytes: Uint8Array]> {
    const size = lanes.length / this.dtype.lanesPerElement;
    for (let start = 0; start < size; start += FRAME_ELEMENTS) {
      const count = Math.min(FRAME_ELEMENTS, size - start);
      yield [start, count, bytesOf(sublanes(this.dtype, lanes, start, count))];
    }
  }
}
