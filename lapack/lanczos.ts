// The lowest eigenpair of a Hermitian operator. On the real and imaginary parts of its vectors such an operator is
// real and symmetric, with the same eigenvalues, so one real iteration serves both kinds.
import { identity, largestMagnitude, zeroMatrix } from './matrix.js';
import { diagonalizeTridiagonal } from './own/bands.js';
import { MatrixError } from './routines.js';

export interface LanczosSettings {
  /** Stop when the value changes by less than `tolerance`, or when the residual is below it, relative to the operator. */
  readonly watch: 'value' | 'residual';
  readonly tolerance: number;
  /** Of the numbers that the operator works in. */
  readonly epsilon: number;
  readonly mostProducts: number;
  /** With so many vectors, start again from the best state so far. */
  readonly mostVectors: number;
  readonly onStep?: (products: number, value: number) => void;
}

/** Far above rounding in single precision. */
const ASYMMETRY = 1e-3;
/** Below this share of the operator's norm, a residual is made orthogonal a second time. */
const CANCELLED = 1e-6;

function dot(x: Float64Array, y: Float64Array): number {
  let [even, odd, at] = [0, 0, 0];
  for (; at + 1 < x.length; at += 2) {
    even += x[at] * y[at];
    odd += x[at + 1] * y[at + 1];
  }
  return even + odd + (at < x.length ? x[at] * y[at] : 0);
}

function addMultiple(target: Float64Array, factor: number, x: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * x[at];
}

/** Takes from `target` its part along a unit vector, and returns that part. */
function removePart(target: Float64Array, unit: Float64Array): number {
  const part = dot(unit, target);
  addMultiple(target, -part, unit);
  return part;
}

function divide(vector: Float64Array, divisor: number): number {
  if (divisor > 0) for (let at = 0; at < vector.length; at++) vector[at] /= divisor;
  return divisor;
}

/** Returns the length that the vector had. */
export function normalize(vector: Float64Array): number {
  const squares = dot(vector, vector);
  if (squares > 1e-280 && squares < Infinity) return divide(vector, Math.sqrt(squares));
  return divide(vector, largestMagnitude(vector)) * divide(vector, Math.sqrt(dot(vector, vector)));
}

/** The lowest eigenvalue of a tridiagonal matrix, and all of its vector or only the last element. */
function lowestOf(
  alphas: readonly number[],
  betas: readonly number[],
  norm: number,
  wanted: 'all' | 'last',
): { value: number; weights: Float64Array } {
  const size = alphas.length;
  const unit = norm || 1;
  const [diagonal, beside] = [alphas, betas].map((band) => Float64Array.from(band, (x) => x / unit));
  const vectors = wanted === 'all' ? identity(size, size, false) : zeroMatrix(size, 1, false);
  vectors.data[vectors.data.length - 1] = 1;
  diagonalizeTridiagonal({ diagonal, beside }, vectors);
  const lowest = diagonal.indexOf(Math.min(...diagonal));
  const weights = vectors.data.subarray(lowest * vectors.columns, (lowest + 1) * vectors.columns);
  return { value: diagonal[lowest] * unit, weights };
}

/** `start` has length 1. `apply` leaves its argument alone, and returns an array that may be overwritten. */
export function lowestState(
  apply: (vector: Float64Array) => Float64Array,
  start: Float64Array,
  { watch, tolerance, epsilon, mostProducts, mostVectors, onStep }: LanczosSettings,
): { value: number; vector: Float64Array } {
  let [basis, alphas, betas]: [Float64Array[], number[], number[]] = [[start], [], []];
  let [norm, previous, left] = [0, Infinity, Infinity];
  for (let products = 1; products <= mostProducts; products++) {
    const last = basis.length - 1;
    const next = apply(basis[last]);
    const backward = last > 0 ? removePart(next, basis[last - 1]) : 0;
    alphas.push(removePart(next, basis[last]));
    // Rounding spoils orthogonality only after the value has settled, but before the residual has.
    if (watch === 'residual') for (const unit of basis) removePart(next, unit);
    let beta = normalize(next);
    // Little is left of a state that was all but right, and much of that is rounding along the last two vectors.
    if (beta < CANCELLED * Math.max(norm, Math.abs(alphas[last]))) {
      for (const unit of basis.slice(-2)) removePart(next, unit);
      beta *= normalize(next);
    }
    norm = Math.max(norm, Math.abs(alphas[last]), beta);
    if (last > 0 && !(Math.abs(backward - betas[last - 1]) <= ASYMMETRY * norm))
      throw new MatrixError('the function is not linear and Hermitian.');

    const { value, weights } = lowestOf(alphas, betas, norm, 'last');
    onStep?.(products, value);
    const residual = beta * Math.abs(weights[0]);
    // The first value after a restart repeats the one before it.
    left = watch === 'residual' ? residual : last > 0 ? Math.abs(previous - value) : left;
    previous = value;
    const allowed =
      watch === 'residual'
        ? tolerance * norm
        : Math.max(tolerance * Math.min(1, norm), 2 * Number.EPSILON * norm);
    const converged = left < allowed || residual <= 4 * epsilon * norm;
    if (!converged && basis.length < mostVectors) {
      basis.push(next);
      betas.push(beta);
      continue;
    }
    const vector = new Float64Array(start.length);
    for (const [at, weight] of lowestOf(alphas, betas, norm, 'all').weights.entries())
      addMultiple(vector, weight, basis[at]);
    normalize(vector);
    if (converged) return { value, vector };
    [basis, alphas, betas] = [[vector], [], []];
  }
  const state = watch === 'residual' ? 'the residual is still' : 'the value still changes by';
  throw new MatrixError(
    `no convergence in ${mostProducts} iterations: ${state} ${left.toPrecision(2)}. Raise Maxiter or CvgCrit.`,
  );
}
