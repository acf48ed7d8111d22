// Results are made in memory that is not zeroed. Here that memory is full of ones, so no slip passes by luck.
import { Buffer } from 'node:buffer';
import { expect, test, vi } from 'vitest';

const { allocUnsafeSlow } = Buffer;
const littered = vi
  .spyOn(Buffer, 'allocUnsafeSlow')
  .mockImplementation((size) => allocUnsafeSlow(size).fill(1));
const modern = await import('../../modern/node.js');
const { Bond, Symmetry, uniTensorsOver } = await import('../../unitensor/index.js');
const { Double, TensorIterator, TypedTensor } = modern;

test('a result is not zeroed first, and has a buffer of its own that can be transferred', () => {
  const ones = TypedTensor.ones(Double, [30, 30]);
  littered.mockClear();
  const { buffer } = ones.add(ones).data();
  expect(littered).toHaveBeenCalledOnce();
  expect(new Float64Array(structuredClone(buffer, { transfer: [buffer] }))).toEqual(
    new Float64Array(900).fill(2),
  );
  expect(buffer.byteLength).toBe(0);
});

test('whatever promises zeros has them', () => {
  const ones = TypedTensor.ones(Double, [900, 2]);
  const grown = ones.clone().untyped().storage();
  grown.resize(5000);
  const zeros = [
    modern.zeros([900]),
    modern.eye(900).get([0, '1:']),
    modern.Tensor.from_storage(grown).get(['1800:']),
    modern.Tensor.from_base(TensorIterator.fresh(Double, [ones.base()]).out),
    ones.sub(ones).sum([1]).untyped(),
  ];
  for (const tensor of zeros) expect(tensor.Max().item().value()).toBe(0);
});

test('a sector that the summed bond cannot carry is zero', () => {
  const bondOf = (qnums) => new Bond({ qnums, degs: qnums.map(() => 20), syms: [Symmetry.U1()] }, 'IN');
  const [outer, summed] = [bondOf([[0], [1]]), bondOf([[0]])];
  const { zeros } = uniTensorsOver(modern);
  const product = zeros([outer, summed.redirect()], ['a', 'b']).contract(
    zeros([summed, outer.redirect()], ['b', 'c']),
  );
  expect(product.get_block_([1, 1]).to_vector()).toEqual(new Array(400).fill(0));
});
