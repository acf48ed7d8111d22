import * as legacy from '../../legacy/index.js';
import { linalgOver } from '../../linalg/index.js';
import * as modern from '../../modern/node.js';
import { Bond, Symmetry, uniTensorsOver } from '../../unitensor/index.js';
import { matrixOf, randomFrom } from '../lapack/matrices.js';

export const designs = Object.entries({ legacy, modern }).map(([name, design]) => ({
  name,
  design,
  L: linalgOver(design),
  U: uniTensorsOver(design),
}));

const partsOf = (value) => (typeof value === 'object' ? [value.re, value.im] : [Number(value), 0]);

/** A Tensor, or a UniTensor as its rows by its columns, for the arithmetic of ../lapack/matrices.ts. */
export function plain(x) {
  // A diagonal in blocks takes two steps to become dense.
  const tensor = x.to_dense ? x.to_dense().to_dense().get_block() : x;
  const values = tensor.to_vector();
  const rows = x
    .shape()
    .slice(0, x.rowrank?.() ?? 1)
    .reduce((a, b) => a * b, 1);
  const columns = values.length / rows;
  return matrixOf(rows, columns, true, (i, j) => partsOf(values[i * columns + j]));
}

export function randomTensor({ Tensor, Type }, dtype, shape, seed = 1) {
  const random = randomFrom(seed + 1000);
  const size = shape.reduce((a, b) => a * b);
  if (dtype.startsWith('Complex'))
    return Tensor.from_values(
      Type[dtype],
      shape,
      Array.from({ length: size }, () => ({ re: random(), im: random() })),
    );
  return Tensor.from_values(
    Type.Double,
    shape,
    Array.from({ length: size }, () => 5 * random()),
  ).astype(Type[dtype]);
}

export const u1 = (sectors, type = 'IN') =>
  new Bond(
    {
      qnums: sectors.map(([charge]) => [charge]),
      degs: sectors.map(([, size]) => size),
      syms: [Symmetry.U1()],
    },
    type,
  );

export function randomUniTensor(design, dtype, bonds, labels, rowrank, seed = 1) {
  const x = uniTensorsOver(design).zeros(bonds, labels, rowrank, design.Type[dtype]);
  for (let at = 0; at < x.Nblocks(); at++)
    x.put_block(randomTensor(design, dtype, x.get_block_(at).shape(), seed + 97 * at), at);
  return x;
}

/** With these singular values in the sectors 0, 1 and so on. */
export function withValues(design, sectors) {
  const bond = u1(sectors.map((values, charge) => [charge, values.length]));
  const x = uniTensorsOver(design).zeros([bond, bond.redirect()], ['a', 'b'], 1);
  for (const [at, value] of sectors.flat().entries()) x.set_at([at, at], value);
  return x;
}
