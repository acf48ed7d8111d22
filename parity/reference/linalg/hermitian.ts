import type { Complex } from '../../../api/index.js';
import { type DtypeName, isComplex } from '../../program/dtypes.js';
import { type BondSpec, sameBond, turned } from '../bonds.js';
import { realDtypeOf, toComplex } from '../numbers.js';
import { leaveOpenIf, refuseIf } from '../outcomes.js';
import type { ModelScalar } from '../variables.js';
import { eigh } from './factorize.js';
import { type Flaw, notOrthonormal, reachesFor, unequal, unlike, unlikeList, wrongSize } from './flaws.js';
import {
  adjoint,
  diagonal,
  fromLowerTriangle,
  isHermitian,
  largest,
  type Matrix,
  norm,
  part,
  plus,
  product,
  real,
  size,
  times,
  widthOf,
} from './matrices.js';
import { NewBond } from './new-bond.js';
import { dagger, inputTerm, type Named, termOf } from './terms.js';
import { legsOf, type Operand, resultOf, type View } from './views.js';

/** The view of the Hermitian matrix that the lower triangle stands for. */
export function hermitianView(view: View): View {
  const { bonds, rowrank, symmetric } = view;
  refuseIf(view.matrix.length !== widthOf(view.matrix), 'the matrix is not square');
  const mirrored =
    bonds.length === 2 * rowrank &&
    bonds.slice(rowrank).every((bond, axis) => sameBond(turned(bond), bonds[axis]));
  leaveOpenIf(
    symmetric && !(mirrored && isHermitian(view.matrix)),
    'a triangle that depends on the order within a sector',
  );
  const matrix = fromLowerTriangle(view.matrix);
  return {
    ...view,
    matrix,
    sectors: view.sectors.map((sector) => ({ ...sector, matrix: part(matrix, sector.rows, sector.columns) })),
  };
}

export function eigenFactors(given: View, withVectors: boolean, asRows: boolean): Operand[] {
  refuseIf(given.symmetric && asRows && withVectors, 'row_v is for dense input');
  const plain: BondSpec = { type: 'REG', dim: given.matrix.length };
  const view = given.symmetric ? given : { ...given, bonds: [plain, plain], rowrank: 1 };
  const found = view.sectors.map(({ matrix }) => eigh(matrix));
  const bond = new NewBond(
    view,
    found.map(({ values }) => values.length),
  );
  const labels = view.symmetric ? ['_aux_L', '_aux_R'] : ['0', '1'];
  const e = bond.diagonal(
    realDtypeOf(view.dtype),
    found.map(({ values }) => values.map(real)),
    labels,
  );
  if (!withVectors) return [e];
  if (view.symmetric)
    return [
      e,
      bond.left(
        found.map(({ vectors }) => vectors),
        '_aux_L',
      ),
    ];
  const [{ vectors }] = found;
  return [
    e,
    resultOf(
      view,
      view.dtype,
      { bonds: view.bonds, labels, rowrank: 1 },
      asRows ? adjoint(vectors) : vectors,
    ),
  ];
}

export function flawInEigh(
  name: string,
  view: View,
  asRows: boolean,
  results: readonly Named[],
): Flaw | undefined {
  const [e, vectors] = [results[0], results.at(1)];
  const { unit, scaled } = reachesFor(view, results);
  const values = view.sectors.flatMap(({ matrix }) => eigh(matrix).values.map(real));
  const inValues = unlikeList(e, values, scaled);
  if (inValues !== undefined || vectors === undefined) return inValues;
  const given = termOf(vectors, view.symmetric ? view.rowrank : 1);
  const v = asRows ? dagger(given) : given;
  return (
    wrongSize(v, values.length, values.length) ??
    notOrthonormal(v, unit) ??
    unequal([v, termOf(e, 'diagonal')], [{ ...inputTerm(name, view), mirrored: true }, v], scaled)
  );
}

const exp = ({ re, im }: Complex): Complex => ({
  re: Math.exp(re) * Math.cos(im),
  im: Math.exp(re) * Math.sin(im),
});

/** How far the exponent reaches, by which its rounding errors grow. */
const spanOf = (view: View, a: ModelScalar, b: ModelScalar): number =>
  size(toComplex(a.value)) * norm(view.matrix) + size(toComplex(b.value));

function exponentialMatrix(view: View, a: ModelScalar, b: ModelScalar): Matrix {
  leaveOpenIf(!(spanOf(view, a, b) < 60), 'an exponential near the limits of Float');
  const { values, vectors } = eigh(view.matrix);
  const powers = values.map((value) => exp(plus(times(toComplex(a.value), real(value)), toComplex(b.value))));
  return product(vectors, diagonal(powers), adjoint(vectors));
}

export function exponential(view: View, a: ModelScalar, b: ModelScalar): Operand {
  const dtype: DtypeName = [a, b].some((number) => isComplex(number.dtype))
    ? 'ComplexDouble'
    : isComplex(view.dtype)
      ? view.dtype
      : 'Double';
  return resultOf(view, dtype, legsOf(view), exponentialMatrix(view, a, b));
}

export function flawInExponential(
  view: View,
  a: ModelScalar,
  b: ModelScalar,
  results: readonly Named[],
): Flaw | undefined {
  const right = exponentialMatrix(view, a, b);
  const reach = reachesFor(view, results).unit * (1 + spanOf(view, a, b)) * largest(right);
  return unlike(termOf(results[0], view.rowrank), right, reach);
}
