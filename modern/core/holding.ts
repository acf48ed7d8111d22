import type { Memory } from '../storage/storage-base.js';
import type { Layout } from '../tensor/layout.js';
import { refusal } from './call.js';
import { claim, currentFrame, extend, type Frame, free, type Lease } from './lifetime.js';

/** The key under which a public variable keeps its Holding. */
export const held: unique symbol = Symbol('held');

interface Row {
  readonly index: number;
  readonly row: unknown;
}

/** Whether the buffer was handed to another thread, which leaves every array over it empty. */
export function wasTransferred(memory: Memory): boolean {
  if (memory.dispose || memory.data?.().length !== 0) return false;
  return ('capacity' in memory ? memory.capacity : memory.size) !== 0;
}

/** What one public variable shows, and the scope that the variable belongs to. */
export class Holding<Base extends { readonly memory: Memory }> {
  #base: Base;
  #frame: Frame = currentFrame();
  #lease: Lease | undefined;
  // Private, or a deep comparison would tell a variable that has been read from one that has not.
  #lastRow: Row | undefined;
  #frozenShape: readonly number[] | undefined;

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
    if (wasTransferred(this.#base.memory)) {
      throw refusal('its buffer was transferred, and the elements went with it. Transfer a copy instead.');
    }
    return this.#base;
  }

  /** What brackets with one index gave last. */
  get lastRow(): Row | undefined {
    return this.#lastRow;
  }

  set lastRow(row: Row) {
    this.#lastRow = row;
  }

  /** A copy of the shape that users can be handed again and again. */
  frozenShape(this: Holding<Base & { readonly layout: Layout }>): readonly number[] {
    this.#frozenShape ??= Object.freeze(this.#base.layout.shape.slice());
    return this.#frozenShape;
  }

  replace(base: Base): void {
    const previous = this.#lease;
    const moved = base.memory !== this.#base.memory;
    this.#base = base;
    this.#lastRow = undefined;
    this.#frozenShape = undefined;
    if (!moved) return;
    this.#lease = claim(base.memory, this.#frame);
    if (previous && !previous.shared) free(previous);
  }

  handTo(frame: Frame): void {
    if (frame.depth < this.#frame.depth) this.#frame = frame;
    if (this.#lease) extend(this.#lease, frame);
  }
}
