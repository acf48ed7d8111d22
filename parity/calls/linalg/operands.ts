// Matrices of the kinds on which decompositions go wrong: with ties, of low rank, wide, tall and zero.
import type { Complex } from '../../../api/index.js';
import { type DtypeName, isComplex, isFloating } from '../../program/dtypes.js';
import { encode } from '../../program/encoding.js';
import type { Ref } from '../../program/types.js';
import { type BondSpec, conservingSectors, dimOf, turned } from '../../reference/bonds.js';
import { permuted } from '../../reference/layout.js';
import {
  adjoint,
  fromLowerTriangle,
  type Matrix,
  product,
  real,
  tabulate,
  times,
} from '../../reference/linalg/matrices.js';
import { blocksOf, sectorsOf } from '../../reference/linalg/views.js';
import { magnitude } from '../../reference/numbers.js';
import { countOf, type ModelTensor, upTo } from '../../reference/variables.js';
import { newTensor } from '../operands.js';
import type { Dice, Layout, Supply } from '../supply.js';
import { bondLike, freshLabels, newUniTensor, someBonds } from '../unitensor-arguments.js';

/** What a call asks of its matrix. A `triangle` is Hermitian, or has anything above its diagonal. */
export type Need = 'any' | 'square' | 'triangle' | 'hermitian';

type Pattern = (draw: Dice, rows: number, columns: number, element: () => Complex) => Matrix;

const random: Pattern = (_, rows, columns, element) => tabulate(rows, columns, element);

const lowRank: Pattern = (draw, rows, columns, element) => {
  const rank = draw.integer(1, Math.max(1, Math.min(rows, columns) - 1));
  const left = tabulate(rows, rank, element);
  return product(
    left,
    rows === columns && draw.chance(0.5) ? adjoint(left) : tabulate(rank, columns, element),
  );
};

/** Its singular values are exact in any arithmetic, so that ties are ties for every subject. */
const tiedDiagonal: Pattern = (draw, rows, columns) =>
  tabulate(rows, columns, (i, j) => real(i === j ? draw.pick([1, 2, 2, 2, 3, 0]) : 0));

/** Square ones have only equal singular values. */
const shifted: Pattern = (draw, rows, columns) => {
  const shift = draw.integer(0, columns);
  return tabulate(rows, columns, (i, j) => real((i + shift) % columns === j ? 2 : 0));
};

const graded: Pattern = (_, rows, columns, element) =>
  tabulate(rows, columns, (i) => times(element(), real(64 ** -i)));
const zero: Pattern = (_, rows, columns) => tabulate(rows, columns, () => real(0));

const patterns = [
  random,
  random,
  random,
  random,
  lowRank,
  lowRank,
  tiedDiagonal,
  tiedDiagonal,
  tiedDiagonal,
  shifted,
  graded,
  zero,
];

/** One pattern for all sectors. */
function someMatrix(
  draw: Dice,
  dtype: DtypeName,
  bonds: readonly BondSpec[],
  rowrank: number,
  need: Need,
): Matrix {
  const pattern = draw.pick(patterns);
  const part = (): number =>
    dtype === 'Bool'
      ? draw.integer(0, 1)
      : isFloating(dtype)
        ? draw.integer(-12, 12) / 4
        : draw.integer(-3, 5);
  const element = (): Complex => ({ re: part(), im: isComplex(dtype) ? part() : 0 });
  const scale =
    need !== 'hermitian' && isFloating(dtype) && pattern === random
      ? draw.pick([1, 1, 1, 1, 2 ** 20, 2 ** -20])
      : 1;
  const [height, width] = [bonds.slice(0, rowrank), bonds.slice(rowrank)].map((side) =>
    countOf(side.map(dimOf)),
  );
  const whole = tabulate(height, width, () => real(0));
  for (const { rows, columns } of sectorsOf(bonds, rowrank)) {
    for (const [i, row] of pattern(draw, rows.length, columns.length, element).entries())
      for (const [j, z] of row.entries()) whole[rows[i]][columns[j]] = times(z, real(scale));
  }
  const mirrors = need === 'hermitian' || (need === 'triangle' && ('syms' in bonds[0] || draw.chance(0.7)));
  return mirrors && height === width ? fromLowerTriangle(whole) : whole;
}

const literal = (supply: Supply, { dtype, shape, values }: ModelTensor): Ref =>
  supply.make('Tensor.from_values', [dtype, shape, values.map(encode)]);

/** Makes a variable with its axes in some order, and then puts them right, in place or as a view. */
function laidOut(
  supply: Supply,
  layout: Layout,
  rank: number,
  make: (order: readonly number[]) => Ref,
  undoing: (order: readonly number[]) => readonly unknown[],
): Ref {
  const order = layout.startsWith('permuted')
    ? rank === 2
      ? [1, 0]
      : supply.draw.permutation(rank)
    : upTo(rank);
  const made = make(order);
  if (layout.endsWith('shared')) return supply.make('permute', undoing(order), made.ref);
  if (layout === 'permuted') supply.change(made.ref, 'permute_', undoing(order));
  return made;
}

/** Elements that print in a line, in a matrix that is large for LAPACK's blocking and not too large for the reference. */
function largeMatrix(supply: Supply, dtype: DtypeName, need: Need): Ref {
  const shape = supply.shape(2);
  const side = Math.max(2, Math.floor(Math.sqrt(countOf(shape))));
  const made = newTensor(supply, dtype, need === 'any' ? shape : [side, side]);
  if (need !== 'hermitian') return made;
  return supply.make(
    'Add',
    [
      supply.make(
        'Conj',
        [],
        supply.make('contiguous', [], supply.make('permute', [[1, 0]], made.ref).ref).ref,
      ),
    ],
    made.ref,
  );
}

const SIDES = [1, 2, 2, 3, 3, 3, 4, 4, 5, 7];

export function matrixTensor(supply: Supply, dtype: DtypeName, layout: Layout, need: Need): Ref {
  const { draw } = supply;
  if (supply.scale === 'large')
    return laidOut(
      supply,
      layout,
      2,
      () => largeMatrix(supply, dtype, need),
      (order) => [order],
    );
  const isWrong = supply.invalid();
  if (isWrong && (need === 'any' || draw.chance(0.5)))
    return newTensor(supply, dtype, draw.shape(draw.pick([1, 3])));
  const rows = draw.pick(SIDES);
  const columns = isWrong ? rows + 1 : need === 'any' ? draw.pick(SIDES) : rows;
  const bonds = [rows, columns].map((dim): BondSpec => ({ type: 'REG', dim }));
  const [{ tensor }] = blocksOf(dtype, bonds, someMatrix(draw, dtype, bonds, 1, need));
  return laidOut(
    supply,
    layout,
    2,
    (order) => literal(supply, permuted(tensor, order)),
    (order) => [order],
  );
}

const MOST_BLOCKS = 6;

/** The rows, and the columns. Those with a symmetry mostly have several sectors. */
function matrixBonds(supply: Supply, need: Need): [BondSpec[], BondSpec[]] {
  const { draw } = supply;
  const [model] = someBonds(supply);
  const side = (): BondSpec[] =>
    upTo(need === 'hermitian' ? 1 : draw.pick([1, 1, 2])).map(() => bondLike(draw, model));
  const rows = side();
  const columns = need !== 'any' || draw.chance(0.5) ? rows.map(turned) : side();
  const bonds = [...rows, ...columns];
  const blocks = conservingSectors(bonds).length;
  const isDull = 'syms' in model && sectorsOf(bonds, rows.length).length < 2 && draw.chance(0.7);
  const suits = blocks > 0 && blocks <= MOST_BLOCKS && countOf(bonds.map(dimOf)) <= 100 && !isDull;
  return suits ? [rows, columns] : matrixBonds(supply, need);
}

export function matrixUniTensor(supply: Supply, dtype: DtypeName, layout: Layout, need: Need): Ref {
  const { draw } = supply;
  if (supply.scale === 'large')
    return supply.make('UniTensor.from_tensor', [
      matrixTensor(supply, dtype, layout, need),
      freshLabels(draw, 2),
      1,
    ]);
  const [rows, columns] = matrixBonds(supply, need);
  if (draw.chance(0.08))
    return newUniTensor(supply, dtype, layout, [rows[0], turned(rows[0])], undefined, { diagonal: true });
  const bonds = [...rows, ...columns];
  const labels = freshLabels(draw, bonds.length);
  const matrix = someMatrix(draw, dtype, bonds, rows.length, need);
  const rowrank = supply.invalid() ? draw.pick([0, bonds.length]) : rows.length;
  const make = (order: readonly number[]): Ref => {
    const [turnedBonds, turnedLabels] = [order.map((axis) => bonds[axis]), order.map((axis) => labels[axis])];
    const blocks = blocksOf(dtype, bonds, matrix).map(({ qindices, tensor }) => ({
      key: order.map((axis) => qindices[axis]).join(),
      tensor: permuted(tensor, order),
    }));
    if (bonds[0].type === 'REG')
      return supply.make('UniTensor.from_tensor', [literal(supply, blocks[0].tensor), turnedLabels, rowrank]);
    const made = supply.make('UniTensor', [turnedBonds, turnedLabels, rowrank, dtype]);
    const keys = conservingSectors(turnedBonds).map(String);
    for (const { key, tensor } of blocks.filter(({ tensor }) => tensor.values.some(magnitude)))
      supply.change(made.ref, 'put_block', [literal(supply, tensor), keys.indexOf(key)]);
    return made;
  };
  return laidOut(supply, layout, bonds.length, make, () => [labels, -1]);
}
