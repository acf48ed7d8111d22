import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { arange, Double, Float, Storage, Tensor, Type, TypedTensor } from '../../modern/node.js';
import { profile } from '../../profiler/index.js';
import { packageRoot } from '../../support/package-root.js';
import { posix } from '../needs.js';
import { snapshot } from './arbitraries.js';

const folder = mkdtempSync(join(tmpdir(), 'modern-files-'));
afterAll(() => rmSync(folder, { recursive: true }));

const matrix = arange(0, 6).reshape([2, 3]).permute([1, 0]);

test('tensors and storages go to paths and come back', () => {
  const path = join(folder, 'a b.cytn');
  matrix.Save(path);
  expect(new Uint8Array(readFileSync(path))).toEqual(matrix.Save());
  expect(snapshot(Tensor.Load(path))).toEqual(snapshot(matrix));
  expect(TypedTensor.load(Double, path).get(2, 1)).toBe(5);
  expect(() => TypedTensor.load(Float, path)).toThrow('holds Double, not Float');
  matrix.Tofile(path);
  expect(Storage.Fromfile(path, Type.Double, 3).to_vector()).toEqual([0, 3, 1]);
  new Storage(0, Type.Bool).Save(path);
  expect(Storage.Load(path).size()).toBe(0);
});

test('a file cut at any byte is refused', () => {
  const bytes = matrix.Save();
  for (let length = 0; length < bytes.length; length++) {
    expect(() => Tensor.Load(bytes.subarray(0, length))).toThrow(/^Tensor\.Load: the file is cut short/);
  }
});

test.each([
  [0, 'is not a tensor'],
  [4, 'the rank must be from 1 to 64, not 200'],
  [20, 'has 6 elements for shape [200, 2]'],
  [27, 'more than the limit'],
  [36, 'not inverse permutations'],
  [68, 'has no storage at byte 68'],
  [79, 'is cut short: it holds 6 of'],
  [80, 'unknown dtype id 200'],
])('a wrong byte at %i is named, and nothing is allocated', (place, cause) => {
  const bytes = matrix.Save();
  bytes[place] = 200;
  const { events } = profile(() => expect(() => Tensor.Load(bytes)).toThrow(cause));
  expect(JSON.stringify(events)).not.toContain('allocate');
});

test('a huge file is judged by its header, and a prefix of it can be read', () => {
  const path = join(folder, 'sparse');
  writeFileSync(path, '');
  truncateSync(path, 2 ** 40);
  expect(() => Tensor.Load(path)).toThrow('is not a tensor: it opens with the bytes [0, ');
  expect(() => Tensor.Fromfile(path, Type.Double)).toThrow('more than the limit');
  expect(Tensor.Fromfile(path, Type.Double, 2).to_vector()).toEqual([0, 0]);
});

test('a bad path or count names its cause', () => {
  expect(() => Tensor.Load(join(folder, 'none'))).toThrow(/^Tensor\.Load: cannot read .*none.*ENOENT/);
  expect(() => Storage.Load(folder)).toThrow('is not a regular file');
  expect(() => matrix.Save(join(folder, 'no', 'such'))).toThrow(/^Tensor\.Save: cannot write/);
  expect(() => Storage.Fromfile(new Uint8Array(9), Type.Double)).toThrow(
    'no whole number of Double elements',
  );
  expect(() => Storage.Fromfile(new Uint8Array(8), Type.Double, -2)).toThrow('the count must be');
});

test.runIf(posix)('a Save that runs out of room leaves the earlier file whole', () => {
  const room = mkdtempSync(join(folder, 'full-'));
  const path = join(room, 'kept.cytn');
  matrix.Save(path);
  const script = `process.on('SIGXFSZ', () => {});
    import(process.argv[1]).then(({ zeros }) => zeros([100000]).Save(process.argv[2]));`;
  const entry = join(packageRoot, 'dist/modern/node.js');
  const { stderr } = spawnSync(
    'sh',
    ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, '-e', script, entry, path],
    { encoding: 'utf8' },
  );
  expect(stderr).toMatch(/Tensor\.Save: cannot write .*EFBIG/);
  expect(snapshot(Tensor.Load(path))).toEqual(snapshot(matrix));
  expect(readdirSync(room)).toEqual(['kept.cytn']);
});
