import type { Depth } from '../generate/depth.js';

/** How much to run. The run ends at the first limit that it meets. */
export interface Budget {
  /** Random programs after the sweep, over all shards. 5,000 when no limit is given. */
  readonly runs?: number;
  /** Steps to check over all shards, the sweep's included. */
  readonly steps?: number;
  /** The last part of this is kept for random programs, even if the sweep is not finished. */
  readonly seconds?: number;
  /** False leaves the sweep out. */
  readonly sweep?: boolean;
  /** How much of the sweep over large operands to run. `full` by default, and `utmost` with `seconds`. */
  readonly depth?: Depth;
  /** No operand is made much larger. */
  readonly mostElements?: number;
}
