// Sizes at which the loops are copied, tiled and blocked, against plain loops.
import { expect, test } from 'vitest';
import {
  arange,
  builtinDtypes,
  type Dtype,
  Scalar,
  Storage,
  Tensor,
  Type,
  zeros,
} from '../../modern/node.js';

const pattern = (dtype: Dtype, shape: number[]) =>
  arange(
    0,
    shape.reduce((size, length) => size * length),
  )
    .Mul(7)
    .Mod(11)
    .reshape(shape)
    .astype(dtype);

test.each(builtinDtypes)('a transposed $name operand is copied and added right', (dtype) => {
  const [a, b] = [pattern(dtype, [131, 259]), pattern(dtype, [259, 131])];
  const values = a.to_vector();
  const transposed = Tensor.from_values(
    dtype,
    [259, 131],
    values.map((_, n) => values[(n % 131) * 259 + Math.floor(n / 131)]),
  );
  expect(a.permute([1, 0]).contiguous().storage().equals(transposed.storage())).toBe(true);
  const sum = b.Add(a.permute([1, 0]));
  expect(sum.storage().equals(b.Add(transposed).storage())).toBe(true);
  expect(sum.at([258, 129]).value()).toEqual(
    b
      .at([258, 129])
      .Add(a.at([129, 258]))
      .value(),
  );
});

test.each(builtinDtypes)('a blocked $name product adds in logical order', (dtype) => {
  const [rows, depth, columns] = [9, 6, 71];
  const [a, b] = [pattern(dtype, [rows, depth]).Div(new Scalar(3, dtype)), pattern(dtype, [depth, columns])];
  const expected = Array.from({ length: rows * columns }, (_, n) => {
    let sum = new Scalar(0, dtype);
    for (let k = 0; k < depth; k++)
      sum = sum.Add(a.at([Math.floor(n / columns), k]).Mul(b.at([k, n % columns])));
    return sum.value();
  });
  expect(a.Matmul(b).to_vector()).toEqual(expected);
});

test('appending moves the elements only a logarithmic number of times', () => {
  const [storage, tensor] = [new Storage(0), zeros([1], Type.Int32)];
  const capacities = new Set<number>();
  for (let i = 1; i <= 5000; i++) {
    storage.append(i);
    tensor.append(i);
    capacities.add(storage.capacity()).add(tensor.storage().capacity());
  }
  expect(capacities.size).toBeLessThan(16);
  expect(tensor.Sum().item().value()).toBe((5000 * 5001) / 2);
});
