// Plane rotations of a matrix's rows. They are real, so a complex row turns like a real one of twice the length.
import { lanesOf, type Matrix, zeroMatrix } from '../matrix.js';

/** Rotation i turns rows i and i + 1: x, y become c x + s y, c y - s x. */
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

  /** Applies the rotations from `first` to `last - 1`. Four go together, so that a row is read and written once. */
  sweep(matrix: Matrix, first: number, last: number): void {
    const { cosines, sines } = this;
    const { data } = matrix;
    const width = (matrix.columns * lanesOf(matrix)) | 0;
    let index = first;
    // biome-ignore format: one rotation to a line
    for (; index + 4 <= last; index += 4) {
      const c0 = cosines[index], c1 = cosines[index + 1], c2 = cosines[index + 2], c3 = cosines[index + 3];
      const s0 = sines[index], s1 = sines[index + 1], s2 = sines[index + 2], s3 = sines[index + 3];
      for (let p = index * width, end = p + width; p < end; p++) {
        const q = (p + width) | 0, r = (q + width) | 0, s = (r + width) | 0, t = (s + width) | 0;
        const y0 = data[q], y1 = data[r], y2 = data[s], y3 = data[t];
        let x = data[p];
        data[p] = c0 * x + s0 * y0; x = c0 * y0 - s0 * x;
        data[q] = c1 * x + s1 * y1; x = c1 * y1 - s1 * x;
        data[r] = c2 * x + s2 * y2; x = c2 * y2 - s2 * x;
        data[s] = c3 * x + s3 * y3; data[t] = c3 * y3 - s3 * x;
      }
    }
    for (; index < last; index++) this.turn(matrix, index, index, index + 1);
  }

  /** Applies rotation `index` to any two rows. */
  turn(matrix: Matrix, index: number, first: number, second: number): void {
    const { data } = matrix;
    const width = matrix.columns * lanesOf(matrix);
    const cosine = this.cosines[index];
    const sine = this.sines[index];
    for (let p = first * width, q = second * width, end = p + width; p < end; p++, q++) {
      const x = data[p];
      const y = data[q];
      data[p] = cosine * x + sine * y;
      data[q] = cosine * y - sine * x;
    }
  }
}

/** The rows in another order, each times its sign. */
export function reordered(matrix: Matrix, order: readonly number[], signs?: readonly number[]): Matrix {
  const { rows, columns, complex, data } = matrix;
  const result = zeroMatrix(rows, columns, complex);
  const width = columns * lanesOf(matrix);
  let to = 0;
  for (const row of order) {
    const sign = signs ? signs[row] : 1;
    for (let from = row * width, end = from + width; from < end; from++)
      result.data[to++] = sign * data[from];
  }
  return result;
}
