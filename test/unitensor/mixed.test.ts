import { describe, expect, it } from 'vitest';
import * as modern from '../../modern/index.js';
import { uniTensorsOver } from '../../unitensor/index.js';
import { needsGpu } from '../needs.js';
import { blockMatrix, charged, valuesOf } from './fixtures.js';

const { Type, Device, Tensor } = modern;
const UniTensor = uniTensorsOver(modern);

function mixedMatrix([firstDtype, firstValues, firstDevice], [secondDtype, secondValue, secondDevice]) {
  const m = UniTensor.zeros([charged, charged.redirect()], ['a', 'b']);
  m.put_block(Tensor.from_values(firstDtype, [2, 2], firstValues, firstDevice), 0, { mixed: true });
  m.put_block(Tensor.from_values(secondDtype, [1, 1], [secondValue], secondDevice), 1, { mixed: true });
  return m;
}

describe.each([
  ['the CPU', Device.cpu, Device.cpu],
  ['the GPU and the CPU', Device.gpu, Device.cpu],
  ['the CPU and the GPU', Device.cpu, Device.gpu],
])('blocks of mixed dtypes on %s', (_, here, there) => {
  if (here !== there) needsGpu();

  it('promote before Trace adds', () => {
    // In Float, 2^24 + 1 is 2^24; in Int16, 30000 + 30000 wraps.
    const floats = mixedMatrix([Type.Float, [2 ** 24, 0, 0, 1], here], [Type.Double, 0.5, there]).Trace(
      'a',
      'b',
    );
    expect([floats.dtype(), floats.device(), floats.at([]).value()]).toEqual([
      Type.Double,
      here,
      2 ** 24 + 1.5,
    ]);
    const integers = mixedMatrix([Type.Int16, [30000, 0, 0, 30000], here], [Type.Int64, 1n, there]);
    expect(integers.Trace('a', 'b').at([]).value()).toBe(60001n);
  });

  it('promote before Norm adds', () => {
    const norm = mixedMatrix([Type.Float, [1, 1, 0, 0], here], [Type.Double, 1, there]).Norm();
    expect([norm.dtype(), norm.device()]).toEqual([Type.Double, here]);
    expect(norm.item().value()).toBeCloseTo(Math.sqrt(3), 14);
    const complex = mixedMatrix(
      [Type.Double, [1, 0, 0, 0], here],
      [Type.ComplexFloat, { re: 1, im: 1 }, there],
    );
    expect(complex.dtype()).toBe(Type.ComplexDouble);
    expect(complex.Norm().item().value()).toBeCloseTo(Math.sqrt(3), 14);
  });

  it('give the Norm of their true values where the common integer dtype would wrap', () => {
    const m = mixedMatrix([Type.Uint32, [4e9, 0, 0, 0], here], [Type.Int32, 0, there]);
    expect(m.Norm().item().value()).toBe(4e9);
  });

  it('stay as they are under Add and Mul, and contract in the common dtype', () => {
    const m = mixedMatrix([Type.Float, [1, 2, 3, 4], here], [Type.Double, 5, there]);
    const doubled = m.Add(m).Mul(new modern.Scalar(0.5, Type.Float));
    const kinds = [0, 1].map((index) => [
      doubled.get_block_(index).dtype(),
      doubled.get_block_(index).device(),
    ]);
    expect(kinds).toEqual([
      [Type.Float, here],
      [Type.Double, there],
    ]);
    const square = m.contract(blockMatrix(modern, UniTensor, ['b', 'c'], Type.Float));
    expect([square.get_block_(0).dtype(), valuesOf(square)]).toEqual([
      Type.Double,
      [7, 10, 0, 15, 22, 0, 0, 0, 25],
    ]);
  });

  it('become one kind again, in a copy, through astype and to', () => {
    const m = mixedMatrix([Type.Float, [1, 2, 3, 4], here], [Type.Double, 5, there]);
    const plain = m.astype(Type.Double).to(Device.cpu);
    plain.set_at([2, 2], 0);
    expect(String(plain)).toBe(String(blockMatrix(modern, UniTensor)));
    expect(m.at([2, 2]).value()).toBe(5);
  });
});
