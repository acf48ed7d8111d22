import type { Matrix } from './matrix.js';

/** The matrix is `u` diag(`values`) `vT`. The values descend, and the factors are thin. */
export interface Svd {
  readonly values: Float64Array;
  readonly u: Matrix;
  readonly vT: Matrix;
}

/** Thin. `tau` has the scale of each Householder reflection, as LAPACK defines it, laid out as a row of `r`. */
export interface Qr {
  readonly q: Matrix;
  readonly r: Matrix;
  readonly tau: Float64Array;
}

/** The values ascend, and the vectors are columns. */
export interface Eigh {
  readonly values: Float64Array;
  readonly vectors: Matrix;
}

/** The diagonal of U in an LU factorization, laid out as a row, and the number of exchanges that it took. */
export interface Pivots {
  readonly diagonal: Float64Array;
  readonly exchanges: number;
}

/**
 * What the system's LAPACK and our own code both offer. A routine may overwrite its argument, whose elements are
 * finite and of moderate size: decompose.ts and invert.ts see to that.
 */
export interface MatrixRoutines {
  /** For people: which library this is. */
  readonly name: string;
  svd(matrix: Matrix): Svd;
  singularValues(matrix: Matrix): Float64Array;
  qr(matrix: Matrix): Qr;
  eigh(hermitian: Matrix): Eigh;
  eigenvalues(hermitian: Matrix): Float64Array;
  pivots(square: Matrix): Pivots;
  /** Undefined if a pivot is zero. */
  inverse(square: Matrix): Matrix | undefined;
  /** Of two real or two complex matrices, which stay as they are. */
  multiply(left: Matrix, right: Matrix): Matrix;
}

/** The matrix has no such decomposition, or none was found. The message reads on after the name of a call. */
export class MatrixError extends RangeError {}

export const noConvergence = (what: string): MatrixError => new MatrixError(`the ${what} did not converge.`);
