// The vocabulary in which a result is held to its properties.
import type { Complex } from '../../../api/index.js';
import { type DtypeName, isSingle } from '../../program/dtypes.js';
import { identity, type Matrix, minus, norm, product, real, size, times, widthOf } from './matrices.js';
import { dagger, type Named, productName, type Term } from './terms.js';
import { diagonalOf, type View } from './views.js';

/** What every right answer satisfies, so that a saved failure can ask for it. */
export type Claim =
  | {
      readonly is: 'product';
      readonly left: readonly Term[];
      readonly right: readonly Term[];
      readonly scale: number;
    }
  | { readonly is: 'orthonormal' | 'triangular'; readonly term: Term }
  | { readonly is: 'size'; readonly term: Term; readonly right: readonly [number, number] }
  | {
      readonly is: 'element';
      readonly term: Term;
      readonly at: readonly [number, number];
      readonly right: Complex;
    }
  | { readonly is: 'values'; readonly name: string; readonly right: readonly Complex[]; readonly at: number };

/** A property that does not hold. */
export interface Flaw {
  /** As in `b† b at [0, 1]`. */
  readonly place: string;
  readonly right: string;
  readonly seen: string;
  readonly claim?: Claim;
  /** How far a number of the claim may be off. */
  readonly within?: number;
}

const show = ({ re, im }: Complex): string =>
  im === 0
    ? String(Number(re.toPrecision(15)))
    : `(${[re, im].map((x) => Number(x.toPrecision(15))).join(', ')})`;

const isOff = (seen: Complex | undefined, right: Complex, within: number): boolean =>
  seen === undefined || !(size(minus(right, seen)) <= within);

function firstOff(
  place: string,
  [seen, right]: readonly [Matrix, Matrix],
  within: number,
  claimAt: (i: number, j: number) => Claim,
): Flaw | undefined {
  for (const [i, row] of right.entries()) {
    const j = row.findIndex((z, column) => isOff(seen[i][column], z, within));
    if (j !== -1)
      return {
        place: `${place} at [${i}, ${j}]`,
        right: show(row[j]),
        seen: show(seen[i][j]),
        claim: claimAt(i, j),
        within,
      };
  }
  return undefined;
}

export function wrongSize(term: Term, rows: number, columns: number): Flaw | undefined {
  const [seen, right] = [`${term.matrix.length} x ${widthOf(term.matrix)}`, `${rows} x ${columns}`];
  if (seen === right) return undefined;
  return {
    place: `the size of ${productName([term])}`,
    right,
    seen,
    claim: { is: 'size', term, right: [rows, columns] },
  };
}

export const unlike = (term: Term, right: Matrix, within: number): Flaw | undefined =>
  wrongSize(term, right.length, widthOf(right)) ??
  firstOff(term.name, [term.matrix, right], within, (i, j) => ({
    is: 'element',
    term,
    at: [i, j],
    right: right[i][j],
  }));

const productOf = ([first, ...rest]: readonly Term[]): Matrix =>
  product(first.matrix, ...rest.map(({ matrix }) => matrix));

/** The left product should be `scale` times the right one. Their sizes are known to fit. */
export function unequal(
  left: readonly Term[],
  right: readonly Term[],
  within: number,
  scale = 1,
): Flaw | undefined {
  const wanted = productOf(right).map((row) => row.map((z) => times(z, real(scale))));
  const place = `${productName(left)}, against ${scale === 1 ? '' : `${show(real(scale))} `}${productName(right)},`;
  return firstOff(place, [productOf(left), wanted], within, () => ({ is: 'product', left, right, scale }));
}

/** Of the term's columns. */
export function notOrthonormal(term: Term, within: number): Flaw | undefined {
  const terms = [dagger(term), term];
  return firstOff(productName(terms), [productOf(terms), identity(widthOf(term.matrix))], within, () => ({
    is: 'orthonormal',
    term,
  }));
}

/** The stored values, which on a diagonal are those of the diagonal. */
export function unlikeList(
  [name, operand]: Named,
  right: readonly Complex[],
  within: number,
): Flaw | undefined {
  const seen = diagonalOf(operand);
  const off = right.findIndex((z, k) => isOff(seen[k], z, within));
  if (off === -1 && seen.length === right.length) return undefined;
  const at = off === -1 ? right.length - 1 : off;
  const from = Math.max(0, at - 2);
  const text = (list: readonly Complex[]): string =>
    `[${[...(from > 0 ? ['...'] : []), ...list.slice(from, from + 6).map(show), ...(list.length > from + 6 ? ['...'] : [])].join(', ')}]`;
  return {
    place: `the values of ${name}`,
    right: text(right),
    seen: text(seen),
    claim: { is: 'values', name, right, at },
    within,
  };
}

/** LAPACK's own standard for a relative residual. The least precise of the dtypes decides. */
export function standardFor({ matrix }: Pick<View, 'matrix'>, dtypes: readonly DtypeName[]): number {
  return 50 * Math.max(matrix.length, widthOf(matrix)) * (dtypes.some(isSingle) ? 2 ** -23 : 2 ** -52);
}

/** How far a number of size 1 may be off in these results, and one of the matrix's own size. */
export function reachesFor(view: View, results: readonly Named[]): { unit: number; scaled: number } {
  const unit = standardFor(view, [view.dtype, ...results.map(([, { dtype }]) => dtype)]);
  return { unit, scaled: unit * norm(view.matrix) };
}
