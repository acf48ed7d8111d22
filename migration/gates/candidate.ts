import type { Standard } from '../../parity/run/replay.js';
import type { Tree } from '../sources.js';

/** Code that claims to have taken a step. */
export interface Candidate {
  readonly name: string;
  readonly step: number;
  readonly tree: Tree;
  /** The code at the step before, against which it is timed. */
  readonly before: Tree;
  /** The code when it last passed, if that is later. A failure is laid to the edits since. */
  readonly lastGood?: Tree;
  /** Whose answers the recordings demand, where that is not what the step's ledger entries imply. */
  readonly standard?: Standard;
}
