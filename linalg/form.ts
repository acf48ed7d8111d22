// A Tensor or a UniTensor as one matrix for each sector, and the way back from their factors.
import type { Matrix } from '../lapack/index.js';
import type { Block } from '../unitensor/block.js';
import type { Bond } from '../unitensor/bond.js';
import { isSymmetric, newLegs } from '../unitensor/legs.js';
import { show } from '../unitensor/lists.js';
import { uniTensorsOver } from '../unitensor/makers.js';
import { fromDiagonals, fromMatrices, sectorBond, toMatrices } from '../unitensor/matrices.js';
import { partsOf, UniTensor } from '../unitensor/unitensor.js';
import { type Call, checkTensor, refusal } from './checks.js';
import { type Kind, kindOf, matrixOf, tensorOf, vectorOf } from './host.js';

export type Operand<T extends Block<T>> = T | UniTensor<T>;

/** Each maker takes one item for each sector, and leaves out the sectors whose item is empty. */
export interface Form<Result> {
  readonly sectors: readonly Matrix[];
  readonly kind: Kind;
  readonly symmetric: boolean;
  /** Of the whole matrix, which is more than its sectors where a charge occurs on one side only. */
  readonly size: readonly [rows: number, columns: number];
  /** The input's rows, and a new bond. */
  left(matrices: readonly Matrix[], label: string): Result;
  /** A new bond, and the input's columns. */
  right(matrices: readonly Matrix[], label: string): Result;
  /** Between two new bonds. A Tensor gets the vector alone. */
  diagonal(kind: Kind, values: readonly Float64Array[], labels: readonly [string, string]): Result;
  /** With the input's own bonds. */
  alike(kind: Kind, matrices: readonly Matrix[]): Result;
  /** A tensor with no symmetry or directions, in the input's class. */
  list(kind: Kind, values: Float64Array): Result;
  /** The same form for a dense input read as a bare matrix, whose bonds and labels are forgotten. */
  bare(): Form<Result>;
}

function tensorForm<T extends Block<T>>(call: Call<T>, tensor: T): Form<T> {
  const shape = tensor.shape();
  if (shape.length !== 2) throw refusal(call, `needs a matrix, but the shape is ${show(shape)}.`);
  const kind = kindOf(call, tensor);
  const form: Form<T> = {
    sectors: [matrixOf(call, tensor)],
    kind,
    symmetric: false,
    size: [shape[0], shape[1]],
    left: ([matrix]) => tensorOf(call, kind, matrix),
    right: ([matrix]) => tensorOf(call, kind, matrix),
    diagonal: (kind, [values]) => vectorOf(call, kind, values),
    alike: (kind, [matrix]) => tensorOf(call, kind, matrix),
    list: (kind, values) => vectorOf(call, kind, values),
    bare: () => form,
  };
  return form;
}

const dimensionOf = (bonds: readonly Bond[]): number => bonds.reduce((size, { dim }) => size * dim, 1);

function uniTensorForm<T extends Block<T>>(call: Call<T>, source: UniTensor<T>): Form<UniTensor<T>> {
  const { name, design } = call;
  const parts = partsOf(name, source);
  const { bonds, labels, rowrank } = parts;
  checkTensor(call, parts.tensors[0], 'a UniTensor');
  if (rowrank < 1 || rowrank >= bonds.length) {
    throw refusal(
      call,
      `needs a bond for the rows and one for the columns, but the rowrank is ${rowrank} of ${bonds.length}. Use set_rowrank.`,
    );
  }
  const found = toMatrices(parts);
  const kind = kindOf(call, found[0].matrix);
  const [rows, columns] = [bonds.slice(0, rowrank), bonds.slice(rowrank)];
  const bondOf = (sizes: readonly number[]): Bond =>
    sectorBond(
      parts,
      found.map(({ charges }, at) => ({ charges, size: sizes[at] })).filter(({ size }) => size > 0),
    );
  const assemble = (
    legs: Parameters<typeof fromMatrices>[2],
    kind: Kind,
    matrices: readonly Matrix[],
  ): UniTensor<T> => {
    const filled = matrices.flatMap((matrix, at) =>
      matrix.data.length > 0 ? { charges: found[at].charges, matrix: tensorOf(call, kind, matrix) } : [],
    );
    return new UniTensor(fromMatrices(name, design, legs, filled));
  };
  const plain = (tensor: T, rows: number): UniTensor<T> =>
    uniTensorsOver(design).from_tensor(tensor, undefined, rows);
  return {
    sectors: found.map(({ matrix }) => matrixOf(call, matrix)),
    kind,
    symmetric: isSymmetric(parts),
    size: [dimensionOf(rows), dimensionOf(columns)],
    left(matrices, label) {
      const bond = bondOf(matrices.map(({ columns }) => columns));
      return assemble(
        newLegs(name, [...rows, bond], [...labels.slice(0, rowrank), label], rowrank),
        kind,
        matrices,
      );
    },
    right(matrices, label) {
      const bond = bondOf(matrices.map(({ rows }) => rows)).redirect();
      return assemble(
        newLegs(name, [bond, ...columns], [label, ...labels.slice(rowrank)], 1),
        kind,
        matrices,
      );
    },
    diagonal(kind, values, ends) {
      const bond = bondOf(values.map(({ length }) => (kind.complex ? length / 2 : length)));
      const vectors = values.filter(({ length }) => length > 0).map((each) => vectorOf(call, kind, each));
      return new UniTensor(fromDiagonals(name, design, bond, ends, vectors));
    },
    alike: (kind, matrices) => assemble(parts, kind, matrices),
    list: (kind, values) => plain(vectorOf(call, kind, values), 0),
    bare: () => uniTensorForm(call, plain(found[0].matrix, 1)),
  };
}

export function formOf<T extends Block<T>>(call: Call<T>, operand: Operand<T>): Form<Operand<T>> {
  if (operand instanceof UniTensor) return uniTensorForm(call, operand);
  return tensorForm(call, checkTensor(call, operand, 'a Tensor or a UniTensor'));
}

export function squareFormOf<T extends Block<T>>(call: Call<T>, operand: Operand<T>): Form<Operand<T>> {
  const form = formOf(call, operand);
  const { sectors, size } = form;
  if (size[0] !== size[1]) throw refusal(call, `needs a square matrix, but it is ${size.join(' x ')}.`);
  const covered = sectors.reduce((sum, { rows, columns }) => sum + (rows === columns ? rows : 0), 0);
  if (covered < size[0])
    throw refusal(
      call,
      'needs a matrix that is square in every sector, but the rows and the columns carry different charges.',
    );
  return form;
}
