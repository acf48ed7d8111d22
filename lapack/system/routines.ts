// LAPACK reads a matrix column by column, and so sees the transpose of ours. Only QR needs that undone first.
import {
  adjoint,
  diagonalOf,
  lanesOf,
  type Matrix,
  transposed,
  upperTriangle,
  zeroMatrix,
} from '../matrix.js';
import { MatrixError, type MatrixRoutines, noConvergence, type Svd } from '../routines.js';
import { type Argument, type Library, openLibrary } from './library.js';
import { PRODUCT_ROUTINES, type Product, productIn } from './product.js';

/** Each routine for real and for complex matrices. */
const NAMES = {
  svdByHalves: ['dgesdd', 'zgesdd'],
  svdByRotations: ['dgesvd', 'zgesvd'],
  reflect: ['dgeqrf', 'zgeqrf'],
  formQ: ['dorgqr', 'zungqr'],
  eigh: ['dsyevd', 'zheevd'],
  factor: ['dgetrf', 'zgetrf'],
  invert: ['dgetri', 'zgetri'],
} as const;
const LARGEST_INTEGER = 2 ** 31 - 1;

export interface SystemRoutines extends MatrixRoutines {
  /** Undefined where the library's products are no faster than ours. */
  readonly tunedProduct: Product | undefined;
}

function routinesIn(library: Library): SystemRoutines {
  const info = new Int32Array(2);
  const product = productIn(library);

  /** Whether it succeeded. */
  function run(routine: keyof typeof NAMES, { complex }: Matrix, ...args: Argument[]): boolean {
    const name = NAMES[routine][complex ? 1 : 0];
    library.call(name, ...args, info);
    if (info[0] < 0) throw new MatrixError(`${name} in ${library.name} refused its argument ${-info[0]}.`);
    return info[0] === 0;
  }

  /** Asks a routine how much room it wants, and runs it with that. */
  function runWithRoom(
    routine: keyof typeof NAMES,
    matrix: Matrix,
    before: readonly Argument[],
    after: readonly Argument[] = [],
  ): boolean {
    const wanted = new Float64Array(2);
    run(routine, matrix, ...before, wanted, -1, ...after);
    if (!(wanted[0] >= 0 && wanted[0] <= LARGEST_INTEGER))
      throw new MatrixError(`a ${matrix.rows} x ${matrix.columns} matrix is too large for ${library.name}.`);
    const room = Math.max(1, wanted[0]);
    return run(routine, matrix, ...before, new Float64Array(room * lanesOf(matrix)), room, ...after);
  }

  function svd(matrix: Matrix, job: 'S' | 'N'): Svd {
    const { rows, columns, complex, data } = matrix;
    const size = Math.min(rows, columns);
    const kept = job === 'S' ? size : 1;
    const values = new Float64Array(size);
    const [u, vT] = [zeroMatrix(rows, kept, complex), zeroMatrix(kept, columns, complex)];
    const args = (elements: Float64Array): Argument[] => [
      columns,
      rows,
      elements,
      columns,
      values,
      vT.data,
      columns,
      u.data,
      kept,
    ];
    const reals = complex ? [new Float64Array(size * (5 * size + 2 * Math.max(rows, columns) + 7))] : [];
    // The faster routine is known to fail now and then where the slower one does not.
    if (
      runWithRoom(
        'svdByHalves',
        matrix,
        [job, ...args(data.slice())],
        [...reals, new Int32Array(8 * size)],
      ) ||
      runWithRoom('svdByRotations', matrix, [job, job, ...args(data)], reals)
    )
      // A zero may come with a sign.
      return { values: values.map(Math.abs), u, vT };
    throw noConvergence('singular values');
  }

  function eigenvalues(hermitian: Matrix, job: 'V' | 'N'): Float64Array {
    const { rows: size, complex, data } = hermitian;
    const values = new Float64Array(size);
    const [reals, integers] = [1 + 5 * size + (job === 'V' ? 2 * size * size : 0), 3 + 5 * size];
    const rooms = [...(complex ? [new Float64Array(reals), reals] : []), new Int32Array(integers), integers];
    if (runWithRoom('eigh', hermitian, [job, 'U', size, data, size, values], rooms)) return values;
    throw noConvergence('eigenvalues');
  }

  function factor(square: Matrix): { order: Int32Array; regular: boolean } {
    const { rows: size, data } = square;
    const order = new Int32Array(size);
    return { order, regular: run('factor', square, size, size, data, size, order) };
  }

  return {
    name: library.name,
    tunedProduct: library.isTuned ? product : undefined,
    svd: (matrix) => svd(matrix, 'S'),
    singularValues: (matrix) => svd(matrix, 'N').values,
    qr(matrix) {
      const { rows, columns, complex } = matrix;
      const size = Math.min(rows, columns);
      const [turned, tau] = [transposed(matrix), new Float64Array(size * lanesOf(matrix))];
      runWithRoom('reflect', matrix, [rows, columns, turned.data, rows, tau]);
      const r = upperTriangle(transposed(turned), size);
      runWithRoom('formQ', matrix, [rows, size, size, turned.data, rows, tau]);
      return { q: transposed({ rows: size, columns: rows, complex, data: turned.data }), r, tau };
    },
    eigh: (hermitian) => ({ values: eigenvalues(hermitian, 'V'), vectors: adjoint(hermitian) }),
    eigenvalues: (hermitian) => eigenvalues(hermitian, 'N'),
    pivots(square) {
      const { order } = factor(square);
      return { diagonal: diagonalOf(square), exchanges: order.filter((row, at) => row !== at + 1).length };
    },
    inverse(square) {
      const { order, regular } = factor(square);
      const args = [square.rows, square.data, square.rows, order];
      return regular && runWithRoom('invert', square, args) ? square : undefined;
    },
    multiply(left, right) {
      const out = zeroMatrix(left.rows, right.columns, left.complex);
      const [result, first, second] = [out, left, right].map(({ data, columns }) => ({
        lanes: data,
        stride: columns,
      }));
      product(out.complex, result, first, second, out.rows, out.columns, left.columns);
      return out;
    },
  };
}

export function openSystemRoutines(path: string): SystemRoutines {
  const library = openLibrary(path, [...Object.values(NAMES).flat(), ...PRODUCT_ROUTINES]);
  const order = new Int32Array(4);
  library.call('dgetrf', 2, 2, Float64Array.of(1, 0, 0, 1), 2, order, new Int32Array(2));
  if (order[1] !== 2) throw new Error('its integers have 64 bits, and a build with 32 (LP64) is needed');
  return routinesIn(library);
}
