/** Row by row, in double precision. A complex element takes two numbers, the real part first. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly complex: boolean;
  readonly data: Float64Array;
}

/** How many numbers an element takes. */
export const lanesOf = ({ complex }: Pick<Matrix, 'complex'>): number => (complex ? 2 : 1);

export function zeroMatrix(rows: number, columns: number, complex: boolean): Matrix {
  return { rows, columns, complex, data: new Float64Array(rows * columns * lanesOf({ complex })) };
}

export function identity(rows: number, columns: number, complex: boolean): Matrix {
  const matrix = zeroMatrix(rows, columns, complex);
  for (let at = 0; at < Math.min(rows, columns); at++) matrix.data[at * (columns + 1) * lanesOf(matrix)] = 1;
  return matrix;
}

export const copyOf = (matrix: Matrix): Matrix => ({ ...matrix, data: matrix.data.slice() });

export function transposed({ rows, columns, complex, data }: Matrix): Matrix {
  const result = zeroMatrix(columns, rows, complex);
  const [target, lanes] = [result.data, lanesOf(result)];
  for (let row = 0, from = 0; row < rows; row++) {
    for (let to = row * lanes; to < target.length; to += rows * lanes, from += lanes) {
      target[to] = data[from];
      if (complex) target[to + 1] = data[from + 1];
    }
  }
  return result;
}

export function conjugate(values: Float64Array): void {
  for (let at = 1; at < values.length; at += 2) values[at] = -values[at];
}

/** The conjugate transpose. */
export function adjoint(matrix: Matrix): Matrix {
  const result = transposed(matrix);
  if (result.complex) conjugate(result.data);
  return result;
}

export function asComplex(matrix: Matrix): Matrix {
  if (matrix.complex) return matrix;
  const result = zeroMatrix(matrix.rows, matrix.columns, true);
  for (let at = 0; at < matrix.data.length; at++) result.data[2 * at] = matrix.data[at];
  return result;
}

/** A copy of the top left corner. */
export function corner(matrix: Matrix, rows: number, columns: number): Matrix {
  const result = zeroMatrix(rows, columns, matrix.complex);
  const [width, stride] = [columns * lanesOf(matrix), matrix.columns * lanesOf(matrix)];
  for (let row = 0; row < rows; row++)
    result.data.set(matrix.data.subarray(row * stride, row * stride + width), row * width);
  return result;
}

/** The first rows, with zeros below the diagonal. */
export function upperTriangle(matrix: Matrix, rows: number): Matrix {
  const result = corner(matrix, rows, matrix.columns);
  const lanes = lanesOf(matrix);
  for (let row = 1; row < rows; row++)
    result.data.fill(0, row * matrix.columns * lanes, row * (matrix.columns + 1) * lanes);
  return result;
}

/** The diagonal's elements, laid out as in a matrix. */
export function diagonalOf(matrix: Matrix): Float64Array {
  const lanes = lanesOf(matrix);
  return Float64Array.from(
    { length: Math.min(matrix.rows, matrix.columns) * lanes },
    (_, at) => matrix.data[at + (at - (at % lanes)) * matrix.columns],
  );
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) {
    const magnitude = Math.abs(values[at]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}
