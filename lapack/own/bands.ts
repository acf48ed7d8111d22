// The implicit QR iterations that take a real band to a diagonal (Golub and Van Loan, Matrix Computations, 8.3 and 8.6).
import { largestMagnitude, type Matrix } from '../matrix.js';
import { noConvergence } from '../routines.js';
import { Rotations } from './rotations.js';

/** `beside[i]` joins `diagonal[i]` and `diagonal[i + 1]`. */
export interface Band {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
}

/** Two or three are usual. */
const SWEEPS_FOR_A_VALUE = 60;

/** Calls `step` on the last stretch that still hangs together, until there is none. */
function deflate(
  what: string,
  { diagonal, beside }: Band,
  step: (first: number, last: number, negligible: number) => void,
): void {
  const negligible = (Number.EPSILON / 2) * Math.max(largestMagnitude(diagonal), largestMagnitude(beside));
  let sweepsLeft = SWEEPS_FOR_A_VALUE * diagonal.length;
  for (let last = diagonal.length - 1; last > 0; ) {
    let first = last;
    while (first > 0 && !(Math.abs(beside[first - 1]) <= negligible)) first--;
    if (first > 0) beside[first - 1] = 0;
    if (first === last) last--;
    else if (sweepsLeft-- > 0) step(first, last, negligible);
    else throw noConvergence(what);
  }
}

/** Wilkinson's shift: the eigenvalue of [[before, joint], [joint, end]] that is nearer to `end`. */
function shiftOf(before: number, joint: number, end: number): number {
  const half = (before - end) / 2;
  return joint === 0 ? end : end - (joint / (half + (half < 0 ? -1 : 1) * Math.hypot(half, joint))) * joint;
}

/** Leaves the eigenvalues of a symmetric tridiagonal matrix on its diagonal, and turns the rows of `vectors` along. */
export function diagonalizeTridiagonal(band: Band, vectors?: Matrix): void {
  const { diagonal, beside } = band;
  const rotations = new Rotations(diagonal.length);
  deflate('eigenvalues', band, (first, last) => {
    let x = diagonal[first] - shiftOf(diagonal[last - 1], beside[last - 1], diagonal[last]);
    let bulge = beside[first];
    for (let at = first; at < last; at++) {
      const length = rotations.aim(at, x, bulge);
      if (at > first) beside[at - 1] = length;
      const c = rotations.cosines[at];
      const s = rotations.sines[at];
      const mixed = s * (diagonal[at + 1] - diagonal[at]) + 2 * c * beside[at];
      diagonal[at] += s * mixed;
      diagonal[at + 1] -= s * mixed;
      x = c * mixed - beside[at];
      if (at + 1 < last) {
        bulge = s * beside[at + 1];
        beside[at + 1] *= c;
      }
    }
    beside[last - 1] = x;
    if (vectors) rotations.sweep(vectors, first, last);
  });
}

/** Leaves the singular values of an upper bidiagonal matrix, with any signs, on its diagonal, and turns the rows of `u` and `v`. */
export function diagonalizeBidiagonal(band: Band, u?: Matrix, v?: Matrix): void {
  const { diagonal, beside } = band;
  const [left, right] = [new Rotations(diagonal.length), new Rotations(diagonal.length)];

  /** A zero on the diagonal would stall the iteration, but lets the rest of its row be rotated away. */
  function splitAt(zero: number, last: number): void {
    let bulge = beside[zero];
    diagonal[zero] = beside[zero] = 0;
    for (let at = zero + 1; at <= last; at++) {
      diagonal[at] = left.aim(at, diagonal[at], bulge);
      if (u) left.turn(u, at, at, zero);
      if (at === last) break;
      bulge = -left.sines[at] * beside[at];
      beside[at] *= left.cosines[at];
    }
  }

  function chase(first: number, last: number): void {
    const [before, joint, end] = [diagonal[last - 1], beside[last - 1], diagonal[last]];
    const shift = Math.sqrt(Math.max(0, shiftOf(before ** 2 + joint ** 2, joint * end, end ** 2)));
    const start = Math.abs(diagonal[first]);
    let x = (start - shift) * (start + shift);
    let bulge = diagonal[first] * beside[first];
    for (let at = first; at < last; at++) {
      const length = right.aim(at, x, bulge);
      if (at > first) beside[at - 1] = length;
      let c = right.cosines[at];
      let s = right.sines[at];
      const upper = c * beside[at] - s * diagonal[at];
      const lower = c * diagonal[at + 1];
      diagonal[at] = left.aim(at, c * diagonal[at] + s * beside[at], s * diagonal[at + 1]);
      c = left.cosines[at];
      s = left.sines[at];
      x = c * upper + s * lower;
      diagonal[at + 1] = c * lower - s * upper;
      if (at + 1 < last) {
        bulge = s * beside[at + 1];
        beside[at + 1] *= c;
      }
    }
    beside[last - 1] = x;
    if (u) left.sweep(u, first, last);
    if (v) right.sweep(v, first, last);
  }

  deflate('singular values', band, (first, last, negligible) => {
    let zero = last - 1;
    while (zero >= first && !(Math.abs(diagonal[zero]) <= negligible)) zero--;
    if (zero >= first) splitAt(zero, last);
    else chase(first, last);
  });
}
