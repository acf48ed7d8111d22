import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CustomUint64Storage, storageFactory } from '../../examples/backends/custom-uint64.js';
import nested, { type NestedArrays, NestedTensor } from '../../examples/backends/nested-arrays.js';
import {
  Constant,
  Device,
  defaultStorageFactory,
  type Kernels,
  makeDesign,
  Storage,
  Tensor,
  Type,
  UnsupportedError,
  zeros,
} from '../../modern/node.js';
import { packageRoot } from '../../support/package-root.js';

test.each(['custom-uint64', 'nested-arrays', 'file-storage'])('%s passes the parity command', (name) => {
  const args = [
    'cli/main.js',
    'parity',
    'modern',
    `./examples/backends/${name}.js`,
    '--no-sweep',
    '--seed',
    '4',
    '--runs',
    '200',
  ];
  const { status, stdout } = spawnSync(process.execPath, args, {
    cwd: join(packageRoot, 'dist'),
    encoding: 'utf8',
  });
  expect(status, stdout).toBe(0);
});

test('results stay on the back end that they came from', () => {
  const storage = new Storage(2, Type.Uint64, Device.cpu, storageFactory);
  expect(Tensor.from_storage(storage.astype(Type.Bool)).astype(Type.Uint64).storage().base()).toBeInstanceOf(
    CustomUint64Storage,
  );
  const result = nested
    .eye(2)
    .Exp()
    .Matmul(zeros([2, 1]).Add(1));
  expect(result).toBeInstanceOf(nested.Tensor);
  expect(result.base()).toBeInstanceOf(NestedTensor);
  expect((result.base().memory as NestedArrays).rows).toEqual([[Math.E + 1], [1 + Math.E]]);
  expect(() => result.storage()).toThrow(UnsupportedError);
});

test('a kernel takes the calls that it accepts, and the rest take the general path', () => {
  const kernels: Kernels = {
    binary(name, out, _left, right) {
      if (name !== 'add' || !(right instanceof Constant)) return false;
      out.set([0], 42);
      return true;
    },
  };
  const { ones } = makeDesign({
    storageFactory: {
      makeStorage: (...args) => Object.assign(defaultStorageFactory.makeStorage(...args), { kernels }),
    },
  });
  expect([ones([1]).Add(1), ones([1]).Sub(1), ones([1]).Add(ones([1]))].map((x) => x[0])).toEqual([42, 0, 2]);
});

test('a factory that makes the wrong dtype is caught', () => {
  const careless = { makeStorage: () => new CustomUint64Storage(1) };
  expect(() => new Storage(1, Type.Double, Device.cpu, careless)).toThrow('asked for Double and made Uint64');
});
