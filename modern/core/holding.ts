import type { Memory } from '../storage/storage-base.js';
import { refusal } from './call.js';
import { claim, currentFrame, extend, type Frame, free, type Lease } from './lifetime.js';

/** The key under which a public variable keeps its Holding. */
export const held: unique symbol = Symbol('held');

/** What one public variable shows, and the scope that the variable belongs to. */
export class Holding<Base extends { readonly memory: Memory }> {
  #base: Base;
  #frame: Frame = currentFrame();
  #lease: Lease | undefined;
  /** What brackets with one index gave last. */
  lastRow: { readonly index: number; readonly row: unknown } | undefined;

  constructor(base: Base) {
    this.#base = base;
    this.#lease = claim(base.memory, this.#frame);
  }

  /** For facts such as the dtype and shape, which outlive the memory. */
  get unchecked(): Base {
    return this.#base;
  }

  get base(): Base {
    if (this.#lease?.freed) {
      throw refusal('its memory was freed when its Scope ended. Use scope.keep(variable) to hand it on.');
    }
    return this.#base;
  }

  replace(base: Base): void {
    const previous = this.#lease;
    const moved = base.memory !== this.#base.memory;
    this.#base = base;
    this.lastRow = undefined;
    if (!moved) return;
    this.#lease = claim(base.memory, this.#frame);
    if (previous && !previous.shared) free(previous);
  }

  handTo(frame: Frame): void {
    if (frame.depth < this.#frame.depth) this.#frame = frame;
    if (this.#lease) extend(this.#lease, frame);
  }
}
