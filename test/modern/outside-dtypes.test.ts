import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BFloat16 } from '../../examples/dtypes/bfloat16.js';
import { Int128 } from '../../examples/dtypes/int128.js';
import {
  ComplexFloat,
  defineDtype,
  Float,
  Int16,
  Int64,
  matchDtype,
  promote,
  Scalar,
  Storage,
  Tensor,
  Type,
  TypedTensor,
  Uint64,
} from '../../modern/node.js';
import { packageRoot } from '../../support/package-root.js';
import { seeded } from './arbitraries.js';

const big = 2n ** 100n;

test('they work together in storage, casts, arithmetic and printing', () => {
  const storage = Storage.from_vector(Int128, [-big]);
  storage.append(3);
  const integers = Tensor.from_storage(storage);
  expect(integers.Mul(new Scalar(2n ** 63n, Uint64)).to_vector()).toEqual([0n, 3n * 2n ** 63n]);
  expect(integers.Div(7n).Sum().to_vector()).toEqual([-big / 7n]);
  expect(integers.astype(Int16).to_vector()).toEqual([0, 3]);
  const mixed = integers.Add(Tensor.from_values(BFloat16, [2], [0, 0.1]));
  expect([Type.getname(mixed.dtype()), mixed.to_vector()]).toEqual(['BFloat16', [-(2 ** 100), 3.09375]]);
  expect(mixed.Pow(2).astype(Int128).to_vector()).toEqual([2n ** 127n - 1n, 9n]);
  expect(mixed.print()).toMatch(/type {2}: BFloat16.*\[-1\.26765e\+30 3\.09375e\+00 \]/s);
  expect(storage.print()).toContain(`${-big}`);
  expect(matchDtype(mixed, { Float: () => 'Float', otherwise: String })).toContain('TypedTensor<BFloat16>');
});

test('their promotion follows from their records', () => {
  expect([
    promote(BFloat16, Float),
    promote(BFloat16, Int64),
    promote(Int128, Uint64),
    promote(Int128, ComplexFloat),
  ]).toEqual([Float, BFloat16, Int128, ComplexFloat]);
});

test('BFloat16 rounds to the nearest of its values, and a tie to the even one', () => {
  const decoded = (bits: number) => BFloat16.read(Uint16Array.of(bits), 0);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 0x7f7f }), (bits) => {
      const [low, high] = [decoded(bits), decoded(bits + 1)];
      const tie = (low + Math.min(high, 2 ** 128)) / 2;
      const rounded = [tie * (1 - 2 ** -50), tie, tie * (1 + 2 ** -50), -low].map(BFloat16.fromFloat);
      expect(rounded).toEqual([low, bits % 2 === 0 ? low : high, high, -low]);
    }),
    { ...seeded, examples: [[0], [0x7f], [0x7f7f]] },
  );
  expect(BFloat16.fromBigInt(2n ** 100n + 2n ** 92n + 1n)).toBe(2 ** 100 + 2 ** 93);
});

test('a file records the name, so the order of loading does not matter', () => {
  const run = (modules: string[], code: string) => {
    const imports = modules.map(
      (name) => `Object.values(await import('./examples/dtypes/${name}.js')).map(Type.of);`,
    );
    const script = `import { Tensor, Type } from './modern/node.js'; ${imports.join('')} console.log(String(${code}));`;
    const options = { cwd: join(packageRoot, 'dist'), encoding: 'utf8', stdio: 'pipe' } as const;
    return execFileSync(process.execPath, ['--input-type=module', '-e', script], options).trim();
  };
  const load = (tensor: TypedTensor) => `Tensor.Load(Uint8Array.of(${tensor.save()}))`;
  const sum = `${load(TypedTensor.from(Int128, [-big, 3n]))}.Add(${load(TypedTensor.from(BFloat16, [0, 0.5]))}).to_vector()`;
  expect(run(['bfloat16', 'int128'], sum)).toBe(`${-(2 ** 100)},3.5`);
  expect(run(['int128', 'bfloat16'], sum)).toBe(`${-(2 ** 100)},3.5`);
  expect(() => run(['bfloat16'], sum)).toThrow(
    'holds the dtype "Int128". Import the module that defines it.',
  );
});

test('a clash, a pair with no common dtype, a missing hook and a bad record are clear errors', () => {
  const spec = { kind: 'unsigned', bits: 8, Lanes: Uint8Array } as const;
  expect(() => defineDtype({ ...spec, name: 'Int128' })).toThrow(
    'defineDtype: there is already a dtype named Int128',
  );
  expect(() => defineDtype({ ...spec, name: 'Wide', bits: 16 })).toThrow(
    'Wide needs both a read and a write',
  );
  expect(() => defineDtype({ ...spec, name: 'Odd', bits: 64, Lanes: Float64Array })).toThrow(
    'Odd needs both a read and a write',
  );
  const [first, second] = ['Byte', 'Octet'].map((name) => new Tensor([1], defineDtype({ ...spec, name })));
  expect(first.Sub(true).to_vector()).toEqual([255]);
  expect(() => first.Add(second)).toThrow('Tensor.Add: Byte and Octet have no common dtype');
  expect(() => first.Save()).toThrow('Tensor.Save: Byte has no file form');
});
