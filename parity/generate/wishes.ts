import type { DtypeName } from '../program/dtypes.js';

/**
 * How a call's second dtype arrives. `single` is an operand of shape [1], and `spread` a target of shape
 * [1] with a larger operand.
 */
export type OperandForm = 'variable' | 'number' | 'single' | 'spread' | 'storage' | 'dtype';

/** `shared` has a second variable on its memory, which for a permuted tensor is the original. */
export const layouts = ['contiguous', 'permuted', 'shared', 'permuted-shared'] as const;
export type Layout = (typeof layouts)[number];

/** What the sweep wants of a call. Whatever is left out is drawn. */
export interface Wishes {
  readonly dtype?: DtypeName;
  readonly otherDtype?: DtypeName;
  readonly layout?: Layout;
  readonly otherLayout?: Layout;
  readonly form?: OperandForm;
  readonly rank?: number;
  readonly invalid?: boolean;
  /** For a division: an operand of zeros, or the side that must have none. */
  readonly zeros?: 'operand' | 'not in the operand' | 'not in the target';
}
