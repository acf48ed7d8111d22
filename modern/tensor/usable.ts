import { refusal } from '../core/call.js';
import type { Holding } from '../core/holding.js';
import { show } from '../core/show.js';
import type { TensorBase } from './tensor-base.js';

export function checkFitsMemory(base: TensorBase): void {
  const { size } = base.memory;
  if (size !== undefined && size < base.layout.end) {
    throw refusal(
      `shape ${show(base.layout.shape)} no longer fits its storage, which was resized to ${size}.`,
    );
  }
}

/** The tensor that a variable shows, unless its memory was freed or has shrunk from under it. */
export function usable<Base extends TensorBase>(holding: Holding<Base>): Base {
  const { base } = holding;
  checkFitsMemory(base);
  return base;
}
