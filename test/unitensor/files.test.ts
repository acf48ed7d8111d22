import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import * as modern from '../../modern/index.js';
import { Bond, typedUniTensorsOver, uniTensorsOver } from '../../unitensor/index.js';
import { blockMatrix, designs } from './fixtures.js';

const i32s = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer);
const i64s = (...numbers) => Buffer.from(BigInt64Array.from(numbers, BigInt).buffer);

describe.each(designs)('over %s', (_, design) => {
  const UniTensor = uniTensorsOver(design);
  const matrix = () => blockMatrix(design, UniTensor, ['é', '']).set_name('H');

  it('saves to a path and loads from it, from bytes and from an ArrayBuffer', () => {
    const folder = mkdtempSync(join(tmpdir(), 'unitensor-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [path, saved] = [join(folder, 'h.cytnx'), matrix().permute([1, 0])];
    saved.Save(path);
    for (const source of [path, readFileSync(path), saved.Save().buffer]) {
      const loaded = UniTensor.Load(source);
      expect([String(loaded), loaded.equals(saved)]).toEqual([String(saved), true]);
    }
    expect(() => saved.set_name('\ud800').Save(path)).toThrow(/UniTensor.Save: .* surrogate/);
    expect(UniTensor.Load(path).name()).toBe('H');
    expect(() => matrix().Save(folder)).toThrow(/UniTensor.Save: cannot write/);
    expect(() => UniTensor.Load(join(folder, 'none'))).toThrow(/UniTensor.Load: cannot read/);
  });

  it('reads the versioned format, in which a scalar has rank 0 and lists its symmetries', () => {
    const file = Buffer.concat([
      ...[i32s(556, 1, 2), Buffer.from([0, 1, 0]), i64s(0), i32s(0), i64s(0)],
      ...[i64s(1), i32s(777, -1, 1), i64s(1)],
      ...[i32s(889, 1), i64s(0, 1), i32s(999), i64s(1), i32s(5, -1), i64s(42)],
    ]);
    expect(UniTensor.Load(file).item().value()).toBe(42n);
  });

  it('makes no tensor for a file that is cut, too long or damaged', () => {
    const Fromfile = vi.spyOn(design.Tensor, 'Fromfile');
    onTestFinished(() => Fromfile.mockRestore());
    const good = matrix().Save();
    for (let length = 0; length < good.length; length++) {
      expect(() => UniTensor.Load(good.subarray(0, length))).toThrow(/^UniTensor.Load: the file/);
    }
    expect(() => UniTensor.Load(Buffer.concat([good, i32s(0)]))).toThrow(/goes on for 4 bytes/);
    expect(Fromfile).not.toHaveBeenCalled();
    let refused = 0;
    for (const [at, byte] of good.entries()) {
      for (const mask of [0x01, 0x80]) {
        Fromfile.mockClear();
        let loaded: ReturnType<typeof matrix> | undefined;
        try {
          loaded = UniTensor.Load(good.with(at, byte ^ mask));
        } catch (error) {
          expect([error.message.slice(0, 24), Fromfile.mock.calls.length]).toEqual([
            'UniTensor.Load: the file',
            0,
          ]);
          refused++;
        }
        // Only elements, names and fields that say nothing can change unnoticed.
        if (loaded) expect([loaded.shape(), loaded.Nblocks()]).toEqual([[3, 3], 2]);
      }
    }
    expect(refused).toBeGreaterThan(good.length);
  });

  it('says what a file is that it does not read', () => {
    const ofKind = (kind) => Buffer.concat([i32s(555, kind), matrix().Save().subarray(8)]);
    expect(() => UniTensor.Load(ofKind(3))).toThrow(/holds fermions/);
    expect(() => UniTensor.Load(ofKind(1))).toThrow(/SparseUniTensor/);
    expect(() => UniTensor.Load(design.ones([2]).Save())).toThrow(/it is a Cytnx Tensor/);
    expect(() => UniTensor.Load(i32s(556, 2, 0))).toThrow(/format version 2/);
    expect(() => UniTensor.Load(5)).toThrow(/needs a path, a Uint8Array or an ArrayBuffer/);
  });
});

it('saves mixed blocks in their common dtype', () => {
  const UniTensor = uniTensorsOver(modern);
  const mixed = blockMatrix(modern, UniTensor);
  mixed.put_block(modern.ones([1, 1], modern.Type.Int16), 1, { mixed: true });
  const loaded = UniTensor.Load(mixed.Save());
  expect([loaded.get_block_(1).dtype(), loaded.equals(mixed)]).toEqual([modern.Type.Double, true]);
});

it('loads a typed UniTensor only in its own dtype', () => {
  const { zeros, load } = typedUniTensorsOver(modern);
  const saved = zeros(modern.Float, [new Bond(3)]).fillUniform(0, 1, 1);
  expect(load(modern.Float, saved.save()).equals(saved)).toBe(true);
  expect(() => load(modern.Double, saved.save())).toThrow(/Float/);
});
