import { calls, callsInPython } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import { isCytnx } from '../cytnx/subject.js';

/** The names of a run's two subjects. */
interface Sides {
  readonly first: string;
  readonly second: string;
}

export const isInPython = ({ first, second }: Sides): boolean => isCytnx(first) || isCytnx(second);

/** The calls that a run between these two can make. */
export const repertoireOf = (sides: Sides): readonly CallRecord[] =>
  isInPython(sides) ? callsInPython : calls;
