import type { Design, Tensor } from '../../api/index.js';

export interface UntypedDesign extends Design {
  /** Whether each call runs in a `Scope`, which gives its memory back. Otherwise that is left to the collector. */
  readonly usesScopes?: boolean;
  /** Square zeros, typed so that brackets compile. */
  matrix(side: number, dtype: number): Tensor & { [row: number]: { [column: number]: unknown } };
  /** A contiguous CPU tensor's own memory. */
  memoryOf(tensor: Tensor): ArrayBufferView;
}
