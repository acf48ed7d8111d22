import { matrixRoutines } from '../lapack/index.js';

export type { LinearOperator } from './lanczos.js';
export { linalgOver } from './linalg-over.js';
export type { TypedLinalg } from './typed.js';
export type { Linalg } from './types.js';

/** Which matrix routines the calls use, as `TENSORSHIFT_LAPACK` chose them. */
export const matrixRoutinesName = (): string => matrixRoutines().name;
