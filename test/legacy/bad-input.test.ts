import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import {
  arange,
  eye,
  live_allocations,
  ones,
  Scalar,
  Storage,
  Tensor,
  Type,
  zeros,
} from '../../legacy/index.js';

const x = arange(0, 6).reshape([2, 3]);
const folder = mkdtempSync(join(tmpdir(), 'legacy-'));
afterAll(() => rmSync(folder, { recursive: true }));

function patched(bytes: Uint8Array, offset: number, value: number): Uint8Array {
  new DataView(bytes.buffer).setUint32(offset, value, true);
  return bytes;
}

test.each([
  [() => zeros([]), 'zeros: a shape needs at least one axis'],
  [() => ones([2, 0]), 'ones: shape [2, 0] has an axis of 0'],
  [() => new Tensor([1.5]), 'Tensor: shape [1.5] has an axis of 1.5'],
  [() => new Tensor(3), 'Tensor: the shape must be an array, not 3'],
  [() => zeros(Array(65).fill(1)), 'zeros: rank 65 is past the limit of 64'],
  [() => zeros([2 ** 14, 2 ** 14]), 'past the limit of 2147483647 bytes'],
  [() => eye(1e200), 'eye:'],
  [() => arange(0, 1e15), 'past the limit of 2147483647 bytes'],
  [() => arange(0, 1, 0), 'arange: cannot count from 0 to 1 by 0'],
  [() => zeros([1], 12), 'zeros: 12 is not the dtype of an element'],
  [() => zeros([1], Type.Double, 3), 'zeros: 3 is not a device'],
  [() => new Storage(-1), 'Storage: the size -1 is not a whole number'],
  [() => new Scalar('1'), 'Scalar: "1" is not a number'],
  [() => Tensor.from_values(Type.Double, [3], [1, 2]), 'cannot fit 2 values into shape [3]'],
  [() => x.reshape([4]), 'Tensor.reshape: cannot fit 6 elements into shape [4]'],
  [() => x.reshape_([6, 0]), 'Tensor.reshape_: shape [6, 0] has an axis of 0'],
  [() => x.permute([0, 2]), 'Tensor.permute: 2 is not an axis of a tensor of rank 2'],
  [() => x.at([0]), 'Tensor.at: locator [0] needs one index for each axis'],
  [() => x.set_at([0, 3], 1), 'Tensor.set_at: index 3 is out of range for size 3'],
  [() => x.get(['1:6']), 'Tensor.get: the slice "1:6" is out of range on an axis of 2'],
  [() => x.Add(null), 'Tensor.Add: null is not a number'],
  [() => x.Matmul(x), 'Tensor.Matmul: cannot multiply shapes [2, 3] and [2, 3]'],
  [() => x.Tensordot(x, [0], [1]), 'Tensor.Tensordot: the axes to sum have lengths [2] and [3]'],
  [() => x.Trace(0, 1), 'Tensor.Trace: axes 0 and 1 of shape [2, 3] differ'],
  [() => Storage.Load(x.Save()), 'Storage.Load: not a storage file'],
  [() => Tensor.Load(x.Save().slice(0, 30)), 'Tensor.Load: the file ends inside its header'],
  [() => Tensor.Load(patched(x.Save(), 4, 1e9)), 'Tensor.Load: rank 1000000000 is past the limit'],
  [() => Tensor.Load(patched(x.Save(), 20, 5)), "the file's shape [5, 3] does not fit its 6 elements"],
  [() => Tensor.Load(patched(x.Save(), 36, 1)), 'Tensor.Load: axis 1 is named twice'],
  [() => Tensor.Load(patched(x.Save(), 72, 1e8)), 'Tensor.Load: the file claims 100000000 elements'],
  [() => Tensor.Fromfile(new Uint8Array(9), Type.Double), '9 bytes are not a whole number of Double'],
  [() => Tensor.Load(join(folder, 'absent')), 'Tensor.Load: cannot read'],
  [() => Tensor.Load(folder), 'it is not a regular file'],
])('%s', (call, message) => {
  const before = live_allocations();
  expect(call).toThrow(message);
  expect(live_allocations()).toBe(before);
  expect(x.shape()).toEqual([2, 3]);
});

test('a failed Save leaves the earlier file whole and no litter', () => {
  const path = join(folder, 'x.cytn');
  x.permute([1, 0]).Save(path);
  const broken = x.clone();
  expect(() => broken.reshape_([4])).toThrow();
  expect(() => broken.Save(path)).toThrow('Tensor.Save: the tensor is broken');
  mkdirSync(join(folder, 'taken'));
  expect(() => x.Save(join(folder, 'taken'))).toThrow('Tensor.Save: cannot write');
  expect(Tensor.Load(path).to_vector()).toEqual([0, 3, 1, 4, 2, 5]);
  expect(readdirSync(folder).sort()).toEqual(['taken', 'x.cytn']);
});
