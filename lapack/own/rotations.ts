// Plane rotations of a matrix's columns. They are real, so the two parts of a complex row turn like two real rows.
import { lanesOf, type Matrix, zeroMatrix } from '../matrix.js';

/** Rotation i turns columns i and i + 1: x, y become c x + s y, c y - s x. */
export class Rotations {
  readonly cosines: Float64Array;
  readonly sines: Float64Array;

  constructor(count: number) {
    this.cosines = new Float64Array(count);
    this.sines = new Float64Array(count);
  }

  /** Makes rotation `index` the one that takes (x, y) to (length, 0), and returns that length. */
  aim(index: number, x: number, y: number): number {
    const squares = x * x + y * y;
    if (squares < 2 ** -900 && (x !== 0 || y !== 0))
      return this.aim(index, x * 2 ** 500, y * 2 ** 500) / 2 ** 500;
    const length = Math.sqrt(squares);
    this.cosines[index] = length === 0 ? 1 : x / length;
    this.sines[index] = length === 0 ? 0 : y / length;
    return length;
  }

  /**
   * Applies the rotations from `first` to `last - 1`. Running along a row, each element is read and written once;
   * four rows go together, since each step waits for the one before. The last row fills up the last four.
   */
  sweep(matrix: Matrix, first: number, last: number): void {
    const { cosines, sines } = this;
    const { data, columns } = matrix;
    const lanes = lanesOf(matrix);
    const lines = matrix.rows * lanes;
    const startOf = (line: number): number => {
      const within = Math.min(line, lines - 1);
      return (within - (within % lanes)) * columns + (within % lanes) + first * lanes;
    };
    for (let line = 0; line < lines; line += 4) {
      let p = startOf(line);
      let q = startOf(line + 1);
      let r = startOf(line + 2);
      let s = startOf(line + 3);
      let a = data[p];
      let b = data[q];
      let c = data[r];
      let d = data[s];
      for (let index = first; index < last; index++) {
        const cosine = cosines[index];
        const sine = sines[index];
        const nextA = data[(p + lanes) | 0];
        const nextB = data[(q + lanes) | 0];
        const nextC = data[(r + lanes) | 0];
        const nextD = data[(s + lanes) | 0];
        data[p] = cosine * a + sine * nextA;
        data[q] = cosine * b + sine * nextB;
        data[r] = cosine * c + sine * nextC;
        data[s] = cosine * d + sine * nextD;
        a = cosine * nextA - sine * a;
        b = cosine * nextB - sine * b;
        c = cosine * nextC - sine * c;
        d = cosine * nextD - sine * d;
        p = (p + lanes) | 0;
        q = (q + lanes) | 0;
        r = (r + lanes) | 0;
        s = (s + lanes) | 0;
      }
      data[p] = a;
      data[q] = b;
      data[r] = c;
      data[s] = d;
    }
  }

  /** Applies rotation `index` to any two columns. */
  turn(matrix: Matrix, index: number, first: number, second: number): void {
    const { data, columns } = matrix;
    const [cosine, sine, lanes] = [this.cosines[index], this.sines[index], lanesOf(matrix)];
    for (let start = 0; start < data.length; start += columns * lanes) {
      for (let p = start + first * lanes, q = start + second * lanes, n = 0; n < lanes; n++) {
        const x = data[p + n];
        data[p + n] = cosine * x + sine * data[q + n];
        data[q + n] = cosine * data[q + n] - sine * x;
      }
    }
  }
}

/** The columns in another order, each times its sign. */
export function reordered(matrix: Matrix, order: readonly number[], signs?: readonly number[]): Matrix {
  const { rows, columns, complex, data } = matrix;
  const result = zeroMatrix(rows, columns, complex);
  const lanes = lanesOf(matrix);
  for (let row = 0, to = 0; row < rows; row++) {
    for (const column of order) {
      const [from, sign] = [(row * columns + column) * lanes, signs ? signs[column] : 1];
      for (let lane = 0; lane < lanes; lane++) result.data[to++] = sign * data[from + lane];
    }
  }
  return result;
}
