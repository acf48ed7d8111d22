// WebAssembly reaches only its own memory. Elements that lie in one, as an arena's do, are worked on where they are.
// Others are copied through a staging area, a piece at a time.
import { memoize } from '../core/memoize.js';
import type { Lanes, LanesClass } from '../dtype/dtype.js';
import { assemble, type Compiled, fixedMemory, type Routine } from './assemble.js';

/** Every workspace starts with the staging area, and then has the blocks of a matrix product. */
export const STAGING_BYTES = 2 ** 21;
export const RESERVED_BYTES = 2 * STAGING_BYTES;

const byBuffer = new WeakMap<ArrayBufferLike, Workspace>();

export class Workspace {
  readonly buffer: ArrayBuffer;
  /** Null where the engine cannot compile it. */
  readonly compiled: (routine: Routine) => Compiled | null;
  /** The reserved bytes, as an array of any class. */
  readonly reserved: (type: LanesClass) => Lanes;

  private constructor(memory: WebAssembly.Memory) {
    this.buffer = memory.buffer;
    this.compiled = memoize((routine) => assemble(routine, memory) ?? null);
    this.reserved = memoize((type) => new type(this.buffer, 0, RESERVED_BYTES / type.BYTES_PER_ELEMENT));
    byBuffer.set(this.buffer, this);
  }

  /** With so many bytes to spare from `RESERVED_BYTES` on. Undefined where no such memory is to be had. */
  static open(bytes: number): Workspace | undefined {
    const memory = fixedMemory(RESERVED_BYTES + bytes);
    return memory && new Workspace(memory);
  }
}

let common: Workspace | undefined | null = null;

/** The first workspace that one of the operands lies in, or else the one that ordinary arrays share. */
export function workspaceFor(operands: readonly { readonly lanes: Lanes }[]): Workspace | undefined {
  for (const { lanes } of operands) {
    const own = byBuffer.get(lanes.buffer);
    if (own) return own;
  }
  if (common === null) common = Workspace.open(0);
  return common;
}
