import { type DtypeName, isSingle } from './dtypes.js';

/** How far a rounded result may be off, as a share of its largest magnitude, or of 1 if that is larger. */
export const allowanceFor = (involved: readonly DtypeName[]): number =>
  involved.some(isSingle) ? 1e-5 : 1e-12;
