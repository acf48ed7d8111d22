// The three loops in which the reductions spend their time. Each works on M, the part of a matrix from one element
// to its bottom right corner. They take four real or two complex rows at a time, and fill up the last group by
// repeating the last row with no weight.
import type { Matrix } from '../matrix.js';

type Kernel = (matrix: Matrix, top: number, left: number, first: Float64Array, second: Float64Array) => void;

export interface Kernels {
  /** second = M first */
  readonly times: Kernel;
  /** second += M† first */
  readonly addAdjointTimes: Kernel;
  /** M -= first second† */
  readonly subtractOuter: Kernel;
}

const realKernels: Kernels = {
  times({ rows, columns, data }, top, left, vector, out) {
    const [width, last] = [columns - left, (rows - 1) * columns + left];
    for (let row = top; row < rows; row += 4) {
      const p = row * columns + left;
      const q = Math.min(p + columns, last);
      const r = Math.min(q + columns, last);
      const s = Math.min(r + columns, last);
      let [a, b, c, d] = [0, 0, 0, 0];
      for (let at = 0; at < width; at++) {
        const x = vector[at];
        a += data[(p + at) | 0] * x;
        b += data[(q + at) | 0] * x;
        c += data[(r + at) | 0] * x;
        d += data[(s + at) | 0] * x;
      }
      out[row - top] = a;
      if (q > p) out[row - top + 1] = b;
      if (r > q) out[row - top + 2] = c;
      if (s > r) out[row - top + 3] = d;
    }
  },
  addAdjointTimes({ rows, columns, data }, top, left, vector, out) {
    const [width, last] = [columns - left, (rows - 1) * columns + left];
    for (let row = top; row < rows; row += 4) {
      const p = row * columns + left;
      const q = Math.min(p + columns, last);
      const r = Math.min(q + columns, last);
      const s = Math.min(r + columns, last);
      const a = vector[row - top];
      const b = q > p ? vector[row - top + 1] : 0;
      const c = r > q ? vector[row - top + 2] : 0;
      const d = s > r ? vector[row - top + 3] : 0;
      for (let at = 0; at < width; at++) {
        out[at] +=
          a * data[(p + at) | 0] + b * data[(q + at) | 0] + (c * data[(r + at) | 0] + d * data[(s + at) | 0]);
      }
    }
  },
  subtractOuter({ rows, columns, data }, top, left, column, vector) {
    const [width, last] = [columns - left, (rows - 1) * columns + left];
    for (let row = top; row < rows; row += 4) {
      const p = row * columns + left;
      const q = Math.min(p + columns, last);
      const r = Math.min(q + columns, last);
      const s = Math.min(r + columns, last);
      const a = column[row - top];
      const b = q > p ? column[row - top + 1] : 0;
      const c = r > q ? column[row - top + 2] : 0;
      const d = s > r ? column[row - top + 3] : 0;
      for (let at = 0; at < width; at++) {
        const x = vector[at];
        data[(p + at) | 0] -= a * x;
        data[(q + at) | 0] -= b * x;
        data[(r + at) | 0] -= c * x;
        data[(s + at) | 0] -= d * x;
      }
    }
  },
};

const complexKernels: Kernels = {
  times({ rows, columns, data }, top, left, vector, out) {
    const width = 2 * (columns - left);
    for (let row = top, to = 0; row < rows; row += 2, to += 4) {
      const p = 2 * (row * columns + left);
      const q = row + 1 < rows ? p + 2 * columns : p;
      let [a, b, c, d] = [0, 0, 0, 0];
      for (let at = 0; at < width; at += 2) {
        const x = vector[at];
        const y = vector[at + 1];
        const pRe = data[(p + at) | 0];
        const pIm = data[(p + at + 1) | 0];
        const qRe = data[(q + at) | 0];
        const qIm = data[(q + at + 1) | 0];
        a += pRe * x - pIm * y;
        b += pRe * y + pIm * x;
        c += qRe * x - qIm * y;
        d += qRe * y + qIm * x;
      }
      out[to] = a;
      out[to + 1] = b;
      if (q === p) break;
      out[to + 2] = c;
      out[to + 3] = d;
    }
  },
  addAdjointTimes({ rows, columns, data }, top, left, vector, out) {
    const width = 2 * (columns - left);
    for (let row = top, from = 0; row < rows; row += 2, from += 4) {
      const p = 2 * (row * columns + left);
      const q = row + 1 < rows ? p + 2 * columns : p;
      const a = vector[from];
      const b = vector[from + 1];
      const c = q > p ? vector[from + 2] : 0;
      const d = q > p ? vector[from + 3] : 0;
      for (let at = 0; at < width; at += 2) {
        const pRe = data[(p + at) | 0];
        const pIm = data[(p + at + 1) | 0];
        const qRe = data[(q + at) | 0];
        const qIm = data[(q + at + 1) | 0];
        out[at] += pRe * a + pIm * b + (qRe * c + qIm * d);
        out[at + 1] += pRe * b - pIm * a + (qRe * d - qIm * c);
      }
    }
  },
  subtractOuter({ rows, columns, data }, top, left, column, vector) {
    const width = 2 * (columns - left);
    for (let row = top, from = 0; row < rows; row += 2, from += 4) {
      const p = 2 * (row * columns + left);
      const q = row + 1 < rows ? p + 2 * columns : p;
      const a = column[from];
      const b = column[from + 1];
      const c = q > p ? column[from + 2] : 0;
      const d = q > p ? column[from + 3] : 0;
      for (let at = 0; at < width; at += 2) {
        const x = vector[at];
        const y = vector[at + 1];
        data[(p + at) | 0] -= a * x + b * y;
        data[(p + at + 1) | 0] -= b * x - a * y;
        data[(q + at) | 0] -= c * x + d * y;
        data[(q + at + 1) | 0] -= d * x - c * y;
      }
    }
  },
};

export const kernelsFor = ({ complex }: Matrix): Kernels => (complex ? complexKernels : realKernels);

/** Multiplies a vector in place by a number, whose imaginary part is 0 if the vector is real. */
export function multiplyBy(vector: Float64Array, complex: boolean, re: number, im: number): void {
  if (!complex) for (let at = 0; at < vector.length; at++) vector[at] *= re;
  else {
    for (let at = 0; at < vector.length; at += 2) {
      const x = vector[at];
      vector[at] = x * re - vector[at + 1] * im;
      vector[at + 1] = x * im + vector[at + 1] * re;
    }
  }
}
