import type { Design, Tensor } from '../../api/index.js';

export interface UntypedDesign extends Design {
  /** Square zeros, typed so that brackets compile. */
  matrix(side: number, dtype: number): Tensor & { [row: number]: { [column: number]: unknown } };
  /** A contiguous CPU tensor's own memory. */
  memoryOf(tensor: Tensor): ArrayBufferView;
}
