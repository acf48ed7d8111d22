import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { zipFormat } from '../../modern/files/zip.js';
import { arange, Double, npzNames, ones, Storage, Tensor, Type, TypedTensor } from '../../modern/node.js';
import { packageRoot } from '../../support/package-root.js';

const tensor = Tensor.from_values(Type.Double, [2], [1.5, -2]);
const latin1 = (text) => Buffer.from(text, 'latin1');
const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);

test('bytes may come in any buffer, from any realm', () => {
  const holders = [
    (bytes) => bytes.slice().buffer,
    (bytes) => new DataView(Uint8Array.of(9, ...bytes, 9).buffer, 1, bytes.length),
    (bytes) => runInNewContext('Uint8Array.from(bytes)', { bytes }),
    (bytes) => runInNewContext('Uint8Array.from(bytes).buffer', { bytes }),
    (bytes) => {
      const shared = new SharedArrayBuffer(bytes.length);
      new Uint8Array(shared).set(bytes);
      return shared;
    },
  ];
  for (const hold of holders) {
    for (const loaded of [
      Tensor.Load(hold(tensor.Save())),
      Tensor.Load(hold(zipSync({ 'a.npy': tensor.to_npy() }))),
      Tensor.Fromfile(hold(tensor.Tofile()), Type.Double),
      Storage.Load(hold(tensor.storage().Save())),
    ])
      expect(loaded.to_vector()).toEqual([1.5, -2]);
    expect(TypedTensor.load(Double, hold(tensor.to_npy())).get(1)).toBe(-2);
  }
  const gone = tensor.Save();
  structuredClone(gone, { transfer: [gone.buffer] });
  for (const source of [gone, gone.buffer])
    expect(() => Tensor.Load(source)).toThrow(/^Tensor.Load: .*empty/);
  expect(() => Tensor.Load(new Float64Array(9))).toThrow(/^Tensor.Load: a Float64Array is neither a path/);
});

test('a tensor that moves in several parts keeps each element in its place', () => {
  const large = arange(0, 2 ** 23 + 3, 1, Type.Double);
  const bytes = large.Tofile();
  expect(new Float64Array(bytes.buffer).every((value, index) => value === index)).toBe(true);
  expect(Buffer.compare(Tensor.Load(large.to_npy()).Tofile(), bytes)).toBe(0);
});

test('a tensor of no axes in the format of 2026 gets the shape [1]', () => {
  const scalar = (values) =>
    Buffer.concat([u32(889, 1, 0, 0, 1, 0), Storage.from_vector(Type.Int32, values).Save()]);
  const loaded = Tensor.Load(scalar([7]));
  expect([loaded.shape(), loaded.dtype(), loaded.to_vector()]).toEqual([[1], Type.Int32, [7]]);
  expect(() => Tensor.Load(scalar([7, 8]))).toThrow('2 elements for shape [1]');
});

test.each([
  ['a Cytnx UniTensor', u32(555, 0)],
  ['a Cytnx UniTensor', u32(556, 1)],
  ['a Cytnx Bond', u32(666, 0)],
  ['a Cytnx Symmetry', u32(777, 0)],
  ['an HDF5 file', latin1('\x89HDF\r\n\x1a\n\0\0')],
  ['a Python pickle', latin1('\x80\x04\x95\x05\0\0')],
  ['a Python pickle', latin1('cnumpy.core.multiarray\n_reconstruct\n')],
  ['a gzip file', gzipSync(tensor.to_npy())],
  ['a MATLAB file', latin1('MATLAB 5.0 MAT-file')],
  ['a safetensors file', latin1('\x40\0\0\0\0\0\0\0{"a":')],
  ['a Git LFS pointer', latin1('version https://git-lfs.github.com/spec/v1\n')],
  ['an HTML page', latin1('\n<!DOCTYPE html>')],
  ['JSON text', latin1('[[1, 2], [3, 4]]\n')],
  ['text', Buffer.from(`#${'é'.repeat(40)}\r\n1,2\r\n`)],
  ['text', latin1('1\n')],
])('a file that is %s is called so', (kind, bytes) => {
  expect(() => Tensor.Load(bytes)).toThrow(`Tensor.Load: the file is not a tensor: it is ${kind}`);
  expect(() => Storage.Load(bytes)).toThrow(`Storage.Load: the file is not a storage: it is ${kind}`);
  expect(() => TypedTensor.load(Double, bytes)).toThrow(`it is ${kind}`);
});

test('our own files are sent to the call that reads them', () => {
  expect(() => Tensor.Load(tensor.storage().Save())).toThrow(/a Cytnx Storage.*Use Storage.Load/);
  expect(() => Storage.Load(tensor.Save())).toThrow(/a Cytnx Tensor.*Use Tensor.Load/);
  expect(() => Storage.Load(tensor.to_npy())).toThrow(/a NumPy array.*Tensor.Load/);
  expect(() => Tensor.Load(tensor.Tofile())).toThrow(/no known format.*Fromfile/);
  expect(() => npzNames(tensor.to_npy())).toThrow(
    /^npzNames: the file is not a .npz archive: it is a NumPy array/,
  );
});

describe('a .npz archive', () => {
  const two = zipSync({
    'a.npy': tensor.to_npy(),
    'b.npy': ones([3]).to_npy(),
    'notes.txt': latin1('hello'),
  });

  test('of several arrays needs a name', () => {
    expect(npzNames(two)).toEqual(['a', 'b']);
    expect(['a', 'b.npy'].map((name) => Tensor.Load(two, name).shape())).toEqual([[2], [3]]);
    expect(() => Tensor.Load(two)).toThrow('holds 2 arrays, ["a", "b"]');
    expect(() => Tensor.Load(two, 'constructor')).toThrow('has no array "constructor". It holds ["a", "b"]');
    expect(() => Tensor.Load(two, 1)).toThrow('1 is neither the name of an array');
    expect(() => Tensor.Load(tensor.to_npy(), 'a')).toThrow('is not a .npz archive');
  });

  test('is told from other zip archives', () => {
    expect(() => Tensor.Load(zipSync({}))).toThrow('holds no arrays');
    expect(() => Tensor.Load(zipSync({ 'x/data.pkl': latin1('') }))).toThrow('a PyTorch checkpoint');
    expect(() => Tensor.Load(zipSync({ 'a.csv': latin1('') }))).toThrow('no .npy file. It holds ["a.csv"]');
    expect(() => Tensor.Load(zipSync({ 'a.npy': two }))).toThrow(/"a.npy" in the file is not a .npy file/);
    expect(() => Tensor.Load(two.subarray(0, -30), 'a')).toThrow('cut short');
  });

  test.each([0, 6])('at level %i never gives wrong values for a changed byte', (level) => {
    const archive = zipSync({ 'a.npy': tensor.to_npy() }, { level });
    const outcomes = new Set();
    for (let place = 0; place < archive.length; place++) {
      try {
        outcomes.add(String(Tensor.Load(archive.with(place, archive[place] ^ 4)).to_vector()));
      } catch (error) {
        outcomes.add(error.message.split(':')[0]);
      }
    }
    expect(outcomes).toEqual(new Set(['1.5,-2', 'Tensor.Load']));
  });

  test('opens in a page, through a bundler', async () => {
    const { outputFiles } = await build({
      stdin: { contents: "export { Tensor } from 'tensorshift/modern';", resolveDir: packageRoot },
      bundle: true,
      write: false,
      globalName: 'bundled',
      target: 'es2023',
      logLevel: 'silent',
    });
    const script = `Symbol.dispose ??= Symbol(); ${outputFiles[0].text}; bundled.Tensor.Load(two, 'a').to_vector().join()`;
    expect(runInNewContext(script, { two, TextDecoder })).toBe('1.5,-2');
  });

  test('is not unpacked beyond what its header asks for', () => {
    const padded = Buffer.concat([tensor.to_npy(), Buffer.alloc(2 ** 23)]);
    const archive = zipSync({ 'a.npy': padded }, { level: 1 });
    const [member] = zipFormat.members(archive);
    expect(member.opening(100).length).toSatisfy((length) => length >= 100 && length < 5e6);
    const unpack = vi.fn();
    vi.spyOn(zipFormat, 'members').mockReturnValueOnce([{ ...member, unpack }]);
    expect(() => Tensor.Load(archive)).toThrow(`goes on for ${2 ** 23} bytes after its 2 Double elements`);
    expect(unpack).not.toHaveBeenCalled();
  });
});
