import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as modern from '../../modern/index.js';
import { packageRoot } from '../../support/package-root.js';
import { typedUniTensorsOver, uniTensorsOver } from '../../unitensor/index.js';
import { hasGpu } from '../needs.js';
import { blockMatrix, charged } from './fixtures.js';

const { ComplexDouble, ComplexFloat, Double, Float, Int64, TypedTensor, builtinDtypes, promote, scalar } =
  modern;
const Typed = typedUniTensorsOver(modern);
const matrix = (dtype, labels?) =>
  Typed.narrow(blockMatrix(modern, uniTensorsOver(modern), labels), Double).astype(dtype);

it('has TypedTensor blocks that show its memory, also after a contraction', () => {
  const m = Typed.zeros(Int64, [charged, charged.redirect()], { labels: ['a', 'b'] });
  const block = m.block([0, 0]);
  m.set(2, 2, 2n ** 60n + 1n);
  const gram = m.contract(m.dagger().relabel(['b'], ['c']));
  block.assign(TypedTensor.eye(Int64, 2));
  expect([m.get(1, 1), m.get(2, 2), m.get(0, 2), gram.get(1, 1)]).toEqual([
    1n,
    2n ** 60n + 1n,
    undefined,
    0n,
  ]);
  expect(m.blocks().map(([qindices, { shape }]) => [qindices, shape])).toEqual([
    [
      [0, 0],
      [2, 2],
    ],
    [
      [1, 1],
      [1, 1],
    ],
  ]);
  expect(() => m.set(0, 2, 1n)).toThrow(/does not exist/);
});

it('gives the promoted dtype for all 121 pairs', () => {
  for (const left of builtinDtypes) {
    for (const right of builtinDtypes) {
      const results = [matrix(left).add(matrix(right)), matrix(left).contract(matrix(right, ['b', 'c']))];
      for (const result of results)
        expect([result.dtype, result.block(1).dtype]).toEqual([promote(left, right), promote(left, right)]);
    }
  }
});

it('computes', () => {
  const m = matrix(ComplexFloat).mul(scalar(ComplexFloat, { re: 0, im: 1 }));
  expect([m.dtype, m.mul(2).dtype, m.norm().dtype]).toEqual([ComplexFloat, ComplexDouble, Float]);
  expect(m.norm().item()).toBeCloseTo(Math.sqrt(55), 5);
  expect(m.sub(m.conj()).trace('0', '1').get()).toEqual({ re: 0, im: 20 });
  const dense = matrix(Double).permute(['b', 'a']).contiguous().clone().toDense();
  expect(dense.block().toArray()).toEqual([
    [1, 3, 0],
    [2, 4, 0],
    [0, 0, 5],
  ]);
});

it('shares memory with the untyped forms, but keeps its dtype whatever becomes of them', () => {
  const tensor = TypedTensor.zeros(Float, [2]);
  const typed = Typed.from(tensor, ['i']);
  const untyped = typed.untyped();
  untyped.set_at([1], 3);
  untyped.get_block_().Mul_({ re: 0, im: 1 });
  expect([tensor.get(1), typed.get(1), typed.block().dtype]).toEqual([3, 3, Float]);
  expect(() => typed.add(untyped)).toThrow(/TypedUniTensor.add: needs a TypedUniTensor/);
});

it('refuses to narrow mixed blocks', () => {
  const mixed = matrix(Double).untyped();
  mixed.put_block(modern.ones([1, 1], modern.Type.Float), 1, { mixed: true });
  expect(() => Typed.narrow(mixed, Double)).toThrow(/narrow: the tensor is Float, not Double/);
});

it.runIf(hasGpu())('outlives a scope on the GPU when it is kept', () => {
  const m = matrix(Double).to(modern.Device.gpu);
  const square = () => {
    using scope = new modern.Scope();
    return scope.keep(m.contract(m.relabel(['b', 'c'])));
  };
  expect([square().get(1, 1), m.get(1, 1)]).toEqual([22, 4]);
});

it('has the types that types.ts states, and what it marks as wrong does not compile', () => {
  const flags =
    '--ignoreConfig --noEmit --strict --skipLibCheck --target es2023 --module nodenext --types node';
  const compile = () =>
    execFileSync(
      join(packageRoot, 'node_modules/.bin/tsc'),
      [...flags.split(' '), '--lib', 'es2023,esnext.disposable,dom', 'test/unitensor/types.ts'],
      { cwd: packageRoot, stdio: 'inherit' },
    );
  expect(compile).not.toThrow();
});
