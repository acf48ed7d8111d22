import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { Int16, npzNames, Tensor, Type, TypedTensor } from '../../modern/node.js';
import { integerRange } from '../../parity/program/dtypes.js';
import { findPython } from '../../support/python.js';
import { scratch } from '../cli/run.js';
import { needs } from '../needs.js';

const codes = {
  ComplexDouble: 'c16',
  ComplexFloat: 'c8',
  Double: 'f8',
  Float: 'f4',
  Int64: 'i8',
  Uint64: 'u8',
  Int32: 'i4',
  Uint32: 'u4',
  Int16: 'i2',
  Uint16: 'u2',
  Bool: 'b1',
};

function sample(name) {
  const values = Array.from({ length: 24 }, (_, i) => {
    if (name === 'Bool') return i % 3 === 0;
    if (name.startsWith('Complex')) return { re: i / 10, im: 0 - i };
    return (
      (name.includes('nt') ? integerRange(name)[i] : [-0, Infinity, Number.NaN][i]) ??
      (name.includes('nt') ? i : i / 10)
    );
  });
  return Tensor.from_values(Type[name], [2, 3, 4], values);
}

const forms = Object.entries(codes).flatMap(([name, code]) =>
  (['little', 'big'] as const).flatMap((byteOrder) =>
    [false, true].map((fortranOrder) => ({
      name,
      byteOrder,
      fortranOrder,
      file: `${code}-${byteOrder}-${fortranOrder ? 'F' : 'C'}.npy`,
    })),
  ),
);
const contents = (tensor) => [tensor.dtype(), tensor.shape(), tensor.to_vector()];

test('a permuted tensor survives every form, and writing leaves it as it was', () => {
  for (const form of forms) {
    for (const axes of [
      [0, 1, 2],
      [1, 2, 0],
      [2, 1, 0],
    ]) {
      const tensor = sample(form.name).permute(axes);
      expect(contents(Tensor.Load(tensor.to_npy(form)))).toEqual(contents(sample(form.name).permute(axes)));
      expect(contents(tensor)).toEqual(contents(sample(form.name).permute(axes)));
    }
  }
});

test('a misspelt option is refused', () => {
  expect(() => sample('Int16').to_npy({ byteOrder: 'big', fortran_order: true })).toThrow(
    'no option "fortran_order"',
  );
});

test('Save goes by the ending of the path', () => {
  const path = join(scratch(), 'a.NPY');
  sample('Int16').Save(path);
  expect(Uint8Array.from(readFileSync(path))).toEqual(sample('Int16').to_npy());
});

test('the typed API reads and writes the same files', () => {
  const [folder, untyped] = [scratch(), sample('Int16')];
  const options = { byteOrder: 'big', fortranOrder: true } as const;
  const typed = TypedTensor.load(Int16, untyped.to_npy(options));
  expect(typed.toNpy(options)).toEqual(untyped.to_npy(options));
  for (const name of ['a.npy', 'a.NPZ', 'a.cytn']) {
    const [ours, theirs] = [join(folder, name), join(folder, `untyped-${name}`)];
    typed.contiguous().save(ours);
    untyped.Save(theirs);
    expect(readFileSync(ours)).toEqual(readFileSync(theirs));
    expect(TypedTensor.load(Int16, theirs).toNpy()).toEqual(untyped.to_npy());
  }
  expect(TypedTensor.load(Int16, join(folder, 'a.NPZ'), 'arr_0').shape).toEqual([2, 3, 4]);
  expect(() => TypedTensor.load(Int16, sample('Float').to_npy())).toThrow(
    /^TypedTensor.load: .*Float, not Int16/,
  );
});

describe('against NumPy', () => {
  const find = () =>
    findPython({
      title: 'NumPy',
      module: 'numpy',
      variable: 'TENSORSHIFT_NUMPY_PYTHON',
      advice: 'Run `pip install numpy`.',
    });
  needs(find);
  const numpy = (action, folder) =>
    execFileSync(find(), ['-B', join(import.meta.dirname, 'numpy_peer.py'), action, folder]);

  test('we read what it writes, or say why not', () => {
    const folder = scratch();
    numpy('write', folder);
    const load = (file) => Tensor.Load(join(folder, file));
    for (const { name, file } of forms) expect(contents(load(file)), file).toEqual(contents(sample(name)));
    for (const major of [2, 3]) expect(load(`version-${major}.npy`).to_vector()).toEqual([1.5, 2.5]);
    expect(contents(load('scalar.npy'))).toEqual([Type.Double, [1], [7]]);
    expect(() => load('empty.npy')).toThrow(/Tensor.Load: each axis of shape \[2, 0\]/);
    expect(() => load('strings.npy')).toThrow(/<U1" \(strings\).*Convert it to one of/);
    expect(() => load('records.npy')).toThrow(/holds records/);
    expect(() => load('objects.npy')).toThrow(/\|O/);
  });

  test('narrow dtypes widen to the values that it gives them, and archives open by name', () => {
    const folder = scratch();
    numpy('archive', folder);
    for (const archive of ['stored', 'deflated', 'streamed', 'zip64'].map((name) =>
      join(folder, `${name}.npz`),
    )) {
      expect(npzNames(archive).slice(0, 2)).toEqual(['arr_0', 'größe']);
      expect(contents(Tensor.Load(archive, 'arr_0'))).toEqual([Type.Double, [1], [7]]);
      expect(contents(Tensor.Load(archive, 'größe'))).toEqual(contents(sample('ComplexFloat')));
      expect(() => Tensor.Load(archive, 'objects')).toThrow(/"objects.npy" in .*pickled objects/);
      for (const code of ['i1', 'u1', '<f2', '>f2']) {
        const [narrow, wide] = [code, `wide ${code}`].map((name) => Tensor.Load(archive, name));
        expect([narrow.dtype(), narrow.shape()], code).toEqual([wide.dtype(), wide.shape()]);
        expect(isDeepStrictEqual(narrow.to_vector(), wide.to_vector()), code).toBe(true);
      }
    }
    expect(() => Tensor.Load(join(folder, 'bzip2.npz'), 'arr_0')).toThrow(/method 12/);
  });

  test('it reads what we write', () => {
    const folder = scratch();
    for (const form of forms) writeFileSync(join(folder, form.file), sample(form.name).to_npy(form));
    sample('Int64').Save(join(folder, 'one.npz'));
    expect(() => numpy('check', folder)).not.toThrow();
  });
});
