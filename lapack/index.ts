// Matrix routines on plain arrays: the system's LAPACK where there is one, and otherwise our own.
import { ownRoutines } from './own/routines.js';
import type { MatrixRoutines } from './routines.js';
import { systemRoutines } from './system/find.js';

export { eigenvalues, eigh, qr, singularValues, svd } from './decompose.js';
export { determinant, inverse } from './invert.js';
export type { Matrix } from './matrix.js';
export { MatrixError, type MatrixRoutines } from './routines.js';

export const matrixRoutines = (): MatrixRoutines => systemRoutines() ?? ownRoutines;
