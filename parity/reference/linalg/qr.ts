import type { Complex } from '../../../api/index.js';
import { upTo } from '../variables.js';
import { columnsOf, qr, reflected } from './factorize.js';
import { type Flaw, notOrthonormal, reachesFor, unequal, unlikeList, wrongSize } from './flaws.js';
import { adjoint, conj, type Matrix, minus, over, phase, real, size, times, widthOf } from './matrices.js';
import { NewBond } from './new-bond.js';
import { inputTerm, type Named, type Term, termOf } from './terms.js';
import { diagonalOf, listOf, type Operand, type View } from './views.js';

const countsOf = ({ sectors }: View): number[] =>
  sectors.map(({ rows, columns }) => Math.min(rows.length, columns.length));

export function qrFactors(view: View, withTau: boolean): Operand[] {
  const factors = view.sectors.map(({ matrix }) => qr(matrix));
  const bond = new NewBond(view, countsOf(view));
  const taus = factors.map(({ reflections }) => reflections.map(({ tau }) => conj(tau)));
  const tau = view.symmetric
    ? bond.diagonal(view.dtype, taus, ['_tau_L', '_tau_R'])
    : listOf(view.operand, view.dtype, taus[0]);
  return [
    bond.left(
      factors.map(({ q }) => q),
      '_aux_',
    ),
    bond.right(
      factors.map(({ r }) => adjoint(r)),
      '_aux_',
    ),
    ...(withTau ? [tau] : []),
  ];
}

/** In which order a sector lists its columns is free, so each row of R only has to clear one more of them. */
function notTriangular(term: Term, view: View): Flaw | undefined {
  const { name, matrix: r } = term;
  const claim = view.symmetric ? undefined : ({ is: 'triangular', term } as const);
  const counts = countsOf(view);
  let top = 0;
  for (const [sector, { columns }] of view.sectors.entries()) {
    const rows = r.slice(top, top + counts[sector]);
    for (const i of upTo(rows.length)) {
      const cleared = columns.filter(
        (j) => rows.slice(i).every((row) => size(row[j]) === 0) && (view.symmetric || j < i),
      );
      if (cleared.length < i)
        return { place: `row ${top + i} of ${name}`, right: 'upper triangular', seen: 'not so', claim };
    }
    top += counts[sector];
  }
  return undefined;
}

/** Q is the product of the reflections, so undoing them one by one shows each scale. */
function scalesIn(q: Matrix): Complex[] {
  let columns = columnsOf(q);
  return upTo(columns.length).map((k) => {
    const tau = minus(real(1), columns[k][k]);
    // LAPACK's reflections have a scale of 0, or one of 1 at least.
    if (size(tau) < 0.5) return tau;
    const v = columns[k].map((z, i) =>
      i < k ? real(0) : i === k ? real(1) : over(times(z, conj(phase(tau))), -size(tau)),
    );
    columns = columns.map((column) => reflected({ v, tau: conj(tau) }, column));
    return tau;
  });
}

function flawInScales([name, tau]: Named, view: View, q: Matrix, reach: number): Flaw | undefined {
  const seen = diagonalOf(tau);
  if (!view.symmetric) {
    // LAPACK's QR gives the scales themselves, and its LQ of the transpose, which Cytnx calls, their conjugates.
    const scales = scalesIn(q);
    return unlikeList([name, tau], scales, reach) && unlikeList([name, tau], scales.map(conj), reach);
  }
  // They depend on the order of a sector's rows, which is free.
  const isPossible = seen.length === widthOf(q) && seen.every((z) => size(minus(z, real(1))) <= 1 + reach);
  return isPossible
    ? undefined
    : { place: `the values of ${name}`, right: `${widthOf(q)}, each within 1 of 1`, seen: 'not so' };
}

export function flawInQr(name: string, view: View, results: readonly Named[]): Flaw | undefined {
  const { unit, scaled } = reachesFor(view, results);
  const [q, r, tau] = [termOf(results[0], view.rowrank), termOf(results[1], 1), results.at(2)];
  const count = countsOf(view).reduce((a, b) => a + b);
  return (
    wrongSize(q, view.matrix.length, count) ??
    wrongSize(r, count, widthOf(view.matrix)) ??
    notOrthonormal(q, unit) ??
    unequal([q, r], [inputTerm(name, view)], scaled) ??
    notTriangular(r, view) ??
    (tau && flawInScales(tau, view, q.matrix, unit))
  );
}
