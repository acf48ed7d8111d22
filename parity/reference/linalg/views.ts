// A Tensor or a UniTensor as one whole matrix, with zeros where symmetry forbids an element, and the way back.
import type { Complex } from '../../../api/index.js';
import { type DtypeName, isComplex, isFloating } from '../../program/dtypes.js';
import {
  type BondSpec,
  blockShape,
  conservingSectors,
  dimOf,
  isSymmetric,
  locators,
  modulusOf,
  sectorLists,
} from '../bonds.js';
import { fromComplex, fromReal, toComplex } from '../numbers.js';
import { leaveOpenIf, refuseIf } from '../outcomes.js';
import { ModelUniTensor } from '../unitensor.js';
import { countOf, ModelTensor, outerSums, upTo } from '../variables.js';
import { diagonal, largest, type Matrix, part, real, tabulate } from './matrices.js';

export type Operand = ModelTensor | ModelUniTensor;

export const inexactOf = (dtype: DtypeName): DtypeName => (isFloating(dtype) ? dtype : 'Double');

/** The stored elements, which on a diagonal are those of the diagonal. */
export const elementsOf = ({ values }: Operand): Complex[] => values.map(toComplex);

/** Where the elements of a block lie in the whole tensor, counted row by row. */
function placesOf(bonds: readonly BondSpec[], qindices: readonly number[]): number[] {
  const dims = bonds.map(dimOf);
  return outerSums(
    bonds.map((bond, axis) =>
      sectorLists(bond)[qindices[axis]].map(({ outer }) => outer * countOf(dims.slice(axis + 1))),
    ),
  );
}

/** Row by row, with holes where symmetry forbids an element. */
function scattered(operand: ModelUniTensor): Complex[] {
  if (operand.diagonal) return diagonal(diagonalOf(operand)).flat();
  const { bonds, blocks } = operand;
  const whole: Complex[] = [];
  for (const { qindices, tensor } of blocks) {
    const values = elementsOf(tensor);
    for (const [k, place] of placesOf(bonds, qindices).entries()) whole[place] = values[k];
  }
  return whole;
}

/** The diagonal from its first index on, in whatever order its blocks are listed. */
export function diagonalOf(operand: Operand): Complex[] {
  if (operand.kind === 'Tensor' || !operand.diagonal) return elementsOf(operand);
  return operand.blocks
    .toSorted((a, b) => a.qindices[0] - b.qindices[0])
    .flatMap(({ tensor }) => elementsOf(tensor));
}

/** The first `rowrank` axes are the rows. A Tensor has one. */
export function matrixOf(
  operand: Operand,
  rowrank = operand.kind === 'Tensor' ? 1 : operand.rowrank,
): Matrix {
  const dims = operand.kind === 'Tensor' ? operand.shape : operand.bonds.map(dimOf);
  const whole = operand.kind === 'Tensor' ? elementsOf(operand) : scattered(operand);
  const columns = countOf(dims.slice(rowrank));
  return tabulate(countOf(dims.slice(0, rowrank)), columns, (i, j) => whole[i * columns + j] ?? real(0));
}

export interface Sector {
  /** That flow in through the rows. */
  readonly charges: readonly number[];
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/** For each index of these bonds taken together, the charges that flow in, or with -1 out. */
function flows(bonds: readonly BondSpec[], sign: 1 | -1): number[][] {
  const charged = bonds.filter(isSymmetric);
  const sectors = charged.map((bond) => sectorLists(bond).flat());
  return locators(bonds.map(dimOf)).map((locator) =>
    (charged[0]?.syms ?? []).map(modulusOf).map((modulus, at) => {
      const net = charged.reduce(
        (sum, { type, qnums }, axis) =>
          sum + (type === 'IN' ? sign : -sign) * qnums[sectors[axis][locator[axis]].sector][at],
        0,
      );
      return modulus === 0 ? net : ((net % modulus) + modulus) % modulus;
    }),
  );
}

/** By ascending charge. Without a symmetry there is one. */
export function sectorsOf(bonds: readonly BondSpec[], rowrank: number): Sector[] {
  const [rows, columns] = [flows(bonds.slice(0, rowrank), 1), flows(bonds.slice(rowrank), -1)];
  const having = (side: number[][], charges: readonly number[]): number[] =>
    upTo(side.length).filter((index) => side[index].join() === charges.join());
  return [...new Map(rows.map((charges) => [charges.join(), charges])).values()]
    .sort((a, b) => a.map((charge, at) => charge - b[at]).find((gap) => gap !== 0) ?? 0)
    .map((charges) => ({ charges, rows: having(rows, charges), columns: having(columns, charges) }))
    .filter((sector) => sector.columns.length > 0);
}

/** An operand of a decomposition. */
export interface View {
  readonly operand: Operand;
  /** A Tensor's axes count as plain bonds. */
  readonly bonds: readonly BondSpec[];
  readonly rowrank: number;
  readonly symmetric: boolean;
  readonly matrix: Matrix;
  readonly sectors: readonly (Sector & { readonly matrix: Matrix })[];
  /** Of the factors. */
  readonly dtype: DtypeName;
}

/** Beyond it the reference takes too long. */
export const MOST_ELEMENTS = 6000;

export function viewOf(operand: Operand): View {
  const isTensor = operand.kind === 'Tensor';
  const bonds = isTensor
    ? operand.shape.map((dim): BondSpec => ({ type: 'REG', dim }))
    : operand.requireIntact().bonds;
  const rowrank = isTensor ? 1 : operand.rowrank;
  refuseIf(
    isTensor ? bonds.length !== 2 : rowrank === 0 || rowrank === bonds.length,
    'the operand is not a matrix',
  );
  leaveOpenIf(countOf(bonds.map(dimOf)) > MOST_ELEMENTS, 'a matrix too large for the reference');
  const matrix = matrixOf(operand);
  const scale = largest(matrix);
  leaveOpenIf(
    scale !== 0 && !(scale > 1e-12 && scale < 1e15),
    'a matrix that is not finite, or is near the limits of Float',
  );
  const sectors = sectorsOf(bonds, rowrank).map((sector) => ({
    ...sector,
    matrix: part(matrix, sector.rows, sector.columns),
  }));
  return {
    operand,
    bonds,
    rowrank,
    symmetric: bonds.some(isSymmetric),
    matrix,
    sectors,
    dtype: inexactOf(operand.dtype),
  };
}

export function tensorOf(
  dtype: DtypeName,
  shape: readonly number[],
  values: readonly Complex[],
): ModelTensor {
  return ModelTensor.of(
    dtype,
    shape,
    values.map((z) => (isComplex(dtype) ? fromComplex(z, dtype) : fromReal(z.re, dtype))),
  );
}

export interface Legs {
  readonly bonds: readonly BondSpec[];
  readonly labels: readonly string[];
  readonly rowrank: number;
}

export function blocksOf(
  dtype: DtypeName,
  bonds: readonly BondSpec[],
  matrix: Matrix,
): ModelUniTensor['blocks'] {
  const whole = matrix.flat();
  return conservingSectors(bonds).map((qindices) => ({
    qindices,
    tensor: tensorOf(
      dtype,
      blockShape(bonds, qindices),
      placesOf(bonds, qindices).map((place) => whole[place]),
    ),
  }));
}

/** In the class of the view's operand. */
export function resultOf(
  { operand }: View,
  dtype: DtypeName,
  { bonds, labels, rowrank }: Legs,
  matrix: Matrix,
): Operand {
  if (operand.kind === 'Tensor') return tensorOf(dtype, bonds.map(dimOf), matrix.flat());
  return new ModelUniTensor(bonds, labels, rowrank, blocksOf(dtype, bonds, matrix));
}

export const legsOf = ({ operand, bonds, rowrank }: View): Legs => ({
  bonds,
  labels: operand.kind === 'Tensor' ? ['0', '1'] : operand.labels,
  rowrank,
});

/** A plain list of numbers, in the class of the operand. */
export function listOf(operand: Operand, dtype: DtypeName, values: readonly Complex[]): Operand {
  const tensor = tensorOf(dtype, [values.length], values);
  if (operand.kind === 'Tensor') return tensor;
  return new ModelUniTensor([{ type: 'REG', dim: values.length }], ['0'], 0, [{ qindices: [0], tensor }]);
}
