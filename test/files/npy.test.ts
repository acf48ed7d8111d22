import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Tensor, Type } from '../../modern/node.js';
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

test('Save goes by the ending of the path', () => {
  const path = join(scratch(), 'a.NPY');
  sample('Int16').Save(path);
  expect(Uint8Array.from(readFileSync(path))).toEqual(sample('Int16').to_npy());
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
    expect(() => load('bytes.npy')).toThrow(/\|u1.*Convert it to one of/);
    expect(() => load('records.npy')).toThrow(/holds records/);
    expect(() => load('objects.npy')).toThrow(/\|O/);
  });

  test('it reads what we write', () => {
    const folder = scratch();
    for (const form of forms) writeFileSync(join(folder, form.file), sample(form.name).to_npy(form));
    expect(() => numpy('check', folder)).not.toThrow();
  });
});
