import { bytesOf, newLanes } from '../modern/dtype/lanes.js';
import type { Dtype, Kernels, Lanes, Memory } from '../modern/node.js';
import type { Session } from './session.js';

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
    bytesOf(lanes).set(this.session.request('read', [this.id, start, count]).bytes);
    return lanes;
  }

  write(start: number, lanes: Lanes): void {
    this.session.request('write', [this.id, start], bytesOf(lanes).slice());
  }

  grow(size: number): void {
    this.session.request('grow', [this.id, size]);
    this.#size = size;
  }

  dispose(): void {
    finalizers.unregister(this);
    this.session.free(this.id);
  }
}
