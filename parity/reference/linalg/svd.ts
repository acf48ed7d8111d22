import { realDtypeOf } from '../numbers.js';
import { leaveOpenIf, refuseIf } from '../outcomes.js';
import { svd } from './factorize.js';
import { type Flaw, notOrthonormal, reachesFor, unequal, unlikeList, wrongSize } from './flaws.js';
import { type Matrix, real, size, widthOf } from './matrices.js';
import { NewBond } from './new-bond.js';
import { dagger, inputTerm, type Named, termOf } from './terms.js';
import { listOf, type Operand, type View } from './views.js';

export interface Cut {
  readonly keepdim: number;
  readonly min_blockdim: readonly number[];
  readonly err: number;
  readonly return_err: number;
  readonly mindim: number;
}

export const noCut: Cut = { keepdim: Infinity, min_blockdim: [], err: 0, return_err: 0, mindim: 1 };

/**
 * Any method that finds the vectors too gives the singular values of a real diagonal matrix exactly, if they are short
 * binary fractions. LAPACK's method for the values alone rounds them.
 */
const isExact = (matrix: Matrix): boolean =>
  matrix.length <= 16 &&
  widthOf(matrix) <= 16 &&
  matrix.every((row, i) =>
    row.every((z, j) =>
      i === j ? z.im === 0 && Number.isInteger(z.re * 8) && size(z) < 1000 : size(z) === 0,
    ),
  );

/** The values of all sectors, descending. */
export const spectrumOf = ({
  sectors,
}: View): { value: number; sector: number; rank: number; exact: boolean }[] =>
  sectors
    .flatMap(({ matrix }, sector) =>
      svd(matrix).values.map((value, rank) => ({ value, sector, rank, exact: isExact(matrix) })),
    )
    .sort((a, b) => b.value - a.value);

/** The values that each sector keeps, and those that are dropped. Nothing is claimed where rounding could decide. */
function truncated(
  view: View,
  withFactors: boolean,
  { keepdim, min_blockdim, err, mindim }: Cut,
): { kept: number[][]; dropped: number[] } {
  const { sectors, symmetric } = view;
  refuseIf(keepdim < 1, 'nothing is to be kept');
  refuseIf(
    min_blockdim.length > 1 && min_blockdim.length !== sectors.length,
    'min_blockdim does not match the sectors',
  );
  leaveOpenIf(
    err < 0 || [keepdim, mindim, ...min_blockdim].some((n) => n < 0 || Math.floor(n) !== n),
    'an odd bound',
  );
  const all = spectrumOf(view).map((entry) => ({ ...entry, exact: entry.exact && withFactors }));
  const isSafe = ({ sector, rank }: (typeof all)[number]): boolean =>
    rank < (min_blockdim[sector] ?? min_blockdim[0] ?? 0) && (symmetric || rank < keepdim);
  const [safe, rest] = [all.filter(isSafe), all.filter((entry) => !isSafe(entry))];
  const blur = 2 * reachesFor(view, []).scaled;
  leaveOpenIf(
    err > 0 && rest.some(({ value, exact }) => !exact && Math.abs(value - err) <= blur),
    'a singular value at the bound',
  );

  const chosen = rest.filter(({ value }, place) => {
    const number = safe.length + place + 1;
    return number <= keepdim && (value >= err || number <= Math.max(mindim, 1));
  });
  const last = chosen.at(-1);
  const rivals =
    symmetric && last ? rest.slice(chosen.length).filter(({ value }) => last.value - value <= blur) : [];
  leaveOpenIf(
    rivals.some(({ value, exact }) => !exact || !last?.exact || value !== last.value),
    'a tie that rounding may break',
  );
  const winners = new Set([...safe, ...chosen, ...rivals]);
  return {
    kept: sectors.map((_, at) =>
      all.filter((entry) => entry.sector === at && winners.has(entry)).map(({ value }) => value),
    ),
    dropped: all.filter((entry) => !winners.has(entry)).map(({ value }) => value),
  };
}

const reported = (dropped: readonly number[], { return_err }: Cut): number[] =>
  dropped.length === 0 ? [0] : dropped.slice(0, return_err > 1 ? undefined : 1);

export function singularFactors(view: View, withFactors: boolean, cut: Cut): Operand[] {
  const { kept, dropped } = truncated(view, withFactors, cut);
  const bond = new NewBond(
    view,
    kept.map(({ length }) => length),
  );
  const factors = view.sectors.map(({ matrix }) => svd(matrix));
  const dtype = realDtypeOf(view.dtype);
  return [
    bond.diagonal(
      dtype,
      kept.map((values) => values.map(real)),
      ['_aux_L', '_aux_R'],
    ),
    ...(withFactors
      ? [
          bond.left(
            factors.map(({ u }) => u),
            '_aux_L',
          ),
          bond.right(
            factors.map(({ v }) => v),
            '_aux_R',
          ),
        ]
      : []),
    ...(cut.return_err > 0 ? [listOf(view.operand, dtype, reported(dropped, cut).map(real))] : []),
  ];
}

/** Orthonormal U and V with A V = U S and U† A = S V† are singular vectors, also where only some are kept. */
function flawInVectors(name: string, view: View, results: readonly Named[]): Flaw | undefined {
  const { unit, scaled } = reachesFor(view, results);
  const a = inputTerm(name, view);
  const [s, u, vT] = [
    termOf(results[0], 'diagonal'),
    termOf(results[1], view.rowrank),
    termOf(results[2], 1),
  ];
  return (
    wrongSize(u, a.matrix.length, s.matrix.length) ??
    wrongSize(vT, s.matrix.length, widthOf(a.matrix)) ??
    notOrthonormal(u, unit) ??
    notOrthonormal(dagger(vT), unit) ??
    unequal([u, s], [a, dagger(vT)], scaled) ??
    unequal([s, vT], [dagger(u), a], scaled)
  );
}

export function flawInSvd(
  name: string,
  view: View,
  withFactors: boolean,
  cut: Cut,
  results: readonly Named[],
): Flaw | undefined {
  const { kept, dropped } = truncated(view, withFactors, cut);
  const { scaled } = reachesFor(view, results);
  return (
    unlikeList(results[0], kept.flat().map(real), scaled) ??
    (cut.return_err > 0
      ? unlikeList(results[results.length - 1], reported(dropped, cut).map(real), scaled)
      : undefined) ??
    (withFactors ? flawInVectors(name, view, results) : undefined)
  );
}
