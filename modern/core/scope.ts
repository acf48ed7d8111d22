import type * as api from '../../api/index.js';
import { Holding, held } from './holding.js';
import { closeFrame, type Frame, openFrame } from './lifetime.js';

function handOn(value: unknown, frame: Frame, seen: Set<object>): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
  seen.add(value);
  if (held in value && value[held] instanceof Holding) value[held].handTo(frame);
  else {
    const members = value instanceof Map || value instanceof Set ? value.values() : Object.values(value);
    for (const member of members) handOn(member, frame, seen);
  }
}

/**
 * `using scope = new Scope()` frees, when the block ends, the device memory of the variables made inside it.
 * Memory that an outer or a kept variable shows survives. CPU memory is left to the garbage collector.
 */
export class Scope implements api.Scope {
  readonly #frame = openFrame();

  /** Hands a variable on to the enclosing scope, or all those in an array, a Map, a Set or an object's fields. */
  keep<T extends object>(variable: T): T {
    handOn(variable, this.#frame.parent ?? this.#frame, new Set());
    return variable;
  }

  [Symbol.dispose](): void {
    closeFrame(this.#frame);
  }
}
