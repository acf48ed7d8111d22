import { lanesOf, type Matrix, upperTriangle } from '../matrix.js';
import type { Qr } from '../routines.js';
import { clearColumn, productOf } from './reflections.js';

export function qr(matrix: Matrix): Qr {
  const { rows, columns, complex } = matrix;
  const size = Math.min(rows, columns);
  const reflections = Array.from({ length: size }, (_, at) => clearColumn(matrix, at, at));
  const r = upperTriangle(matrix, size);
  for (const [at, { beta }] of reflections.entries())
    r.data.set(complex ? [beta, 0] : [beta], at * (columns + 1) * lanesOf(r));
  const tau = Float64Array.from(
    reflections.flatMap(({ tauRe, tauIm }) => (complex ? [tauRe, tauIm] : tauRe)),
  );
  return { q: productOf(reflections, rows, size, complex), r, tau };
}
