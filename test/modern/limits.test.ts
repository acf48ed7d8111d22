// Below MAX_SIZE and MAX_RANK a call works or is refused by name. Untouched zeros cost no memory.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import {
  Bool,
  Double,
  Int16,
  MAX_RANK,
  StorageImplementation,
  Type,
  TypedTensor,
  zeros,
} from '../../modern/node.js';
import { CpuStorage, cpuAllocator } from '../../modern/storage/cpu-storage.js';
import { packageRoot } from '../../support/package-root.js';

test('more values or text than JavaScript can hold are refused', () => {
  const long = zeros([1.2e8], Type.Bool);
  expect(() => long.to_vector()).toThrow(/^Tensor.to_vector: .*limit of 100000000/);
  expect(() => long.storage().to_vector()).toThrow(/^Storage.to_vector: .*limit/);
  expect(() => long.print()).toThrow(/^Tensor.print: .*limit of \d+ for text/);
  expect(() => long.storage().print()).toThrow(/^Storage.print: .*limit/);
  const deep = TypedTensor.zeros(Bool, [5e7, ...Array(MAX_RANK - 1).fill(1)]);
  expect(() => deep.toArray()).toThrow(/^TypedTensor.toArray: .*heap/);
});

test('with a small heap, the longest array and text that are not refused do fit', () => {
  const program = `
    import { TypedTensor, builtinDtypes } from 'tensorshift/modern';
    const calls = [(x) => x.toArray(), (x) => x.reshape([-1, 2]).toArray(), (x) => x.untyped().print()];
    for (const dtype of builtinDtypes.filter(({ bits }) => bits === 64))
      for (const call of calls)
        for (let size = 2 ** 21; ; size = 2 * Math.floor(size * 0.45)) {
          try {
            const x = TypedTensor.zeros(dtype, [size]);
            x.data().fill(typeof dtype.zero === 'bigint' ? 2n ** 62n : 0.1);
            call(x);
            break;
          } catch (error) {
            if (!/^\\w+\\.\\w+: .*heap/.test(error.message)) throw error;
          }
        }`;
  const flags = ['--max-old-space-size=32', '--max-semi-space-size=1', '--input-type=module'];
  const { status, stderr } = spawnSync(process.execPath, [...flags, '-e', program], {
    cwd: packageRoot,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, '']);
}, 60_000);

test('lists that select more than MAX_SIZE elements are refused', () => {
  const list = Array(40_000).fill(0);
  expect(() => zeros([2, 2]).set([list, list], 1)).toThrow(/^Tensor.set: .*more than the limit/);
});

test('lists longer than a call can spread are taken', () => {
  const list = Array(300_000).fill(1);
  expect(TypedTensor.from(Int16, list).take(list).astype(Double).sum().item()).toBe(300_000);
});

test('a storage that cannot double grows by what was asked', () => {
  const tight = {
    ...cpuAllocator,
    allocate: (dtype, count) => (count > 15 ? expect.unreachable() : cpuAllocator.allocate(dtype, count)),
  };
  class Tight extends StorageImplementation<Double, typeof tight> {
    get = CpuStorage.prototype.get;
    set = CpuStorage.prototype.set;
  }
  const storage = new Tight(Double, tight, 10);
  storage.set(9, 3);
  storage.resize(11);
  expect([storage.capacity, storage.get(9)]).toEqual([11, 3]);
});
