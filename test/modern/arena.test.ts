import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FreeList } from '../../modern/arena/free-list.js';
import {
  arenaStorageFactory,
  Double,
  makeDesign,
  Scope,
  TensorFactoryImplementation,
  TypedTensor,
} from '../../modern/node.js';
import { packageRoot } from '../../support/package-root.js';
import { dtypes, seeded } from './arbitraries.js';
import { elementsOf, expectElements, largeTensors } from './large-tensors.js';

const arenaOf = (bytes?: number) => ({
  factory: new TensorFactoryImplementation(arenaStorageFactory(bytes)),
});
const lanesOf = (tensor) => tensor.base().memory.data();
const ordinary = (tensor) => TypedTensor.fromTypedArray(tensor.dtype, tensor.toTypedArray(), tensor.shape);

test('the free list hands out the lowest run that fits, and never one in use', () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 12 })), { minLength: 40 });
  fc.assert(
    fc.property(steps, (steps) => {
      const list = new FreeList(50);
      const used = Array(50).fill('.');
      const taken: number[][] = [];
      for (const [takes, number] of steps) {
        if (takes || taken.length === 0) {
          const start = used.join('').indexOf('.'.repeat(number));
          expect(list.take(number) ?? -1).toBe(start);
          if (start >= 0) taken.push([start, number]);
          if (start >= 0) used.fill('x', start, start + number);
        } else {
          const [[start, length]] = taken.splice(number % taken.length, 1);
          list.giveBack(start, length);
          used.fill('.', start, start + length);
        }
      }
    }),
    seeded,
  );
});

test('arithmetic in used memory gives what ordinary tensors give, and touches nothing beside its result', () => {
  const place = arenaOf(2 ** 18);
  const shapes = fc.array(fc.integer({ min: 1, max: 23 }), { minLength: 1, maxLength: 2 });
  // Operands are made inside the scope, so each run finds the last one's leavings.
  fc.assert(
    fc.property(
      fc.constantFrom('add', 'sub', 'mul'),
      dtypes,
      shapes,
      fc.nat(),
      (name, dtype, shape, seed) => {
        using _scope = new Scope();
        const [a, b] = fc.sample(largeTensors(dtype, shape, place), { seed, numRuns: 2 });
        const blank = TypedTensor.zeros(dtype, shape, place);
        const [left, right] = [ordinary(a), ordinary(b)];
        const expected = elementsOf(left[name](right));
        expectElements(a[name](b), expected);
        expectElements(b[name](blank), elementsOf(right[name](TypedTensor.zeros(dtype, shape))));

        const memory = lanesOf(a);
        const outside = () => {
          const own = new Set(Array.from(a.locators(), (at) => a.base().layout.position(at)));
          return [...memory].filter((_, lane) => !own.has(Math.floor(lane / dtype.lanesPerElement)));
        };
        const before = outside();
        expectElements(a[`${name}InPlace`](b), expected);
        expect(outside()).toEqual(before);
        expectElements(b, elementsOf(right));
      },
    ),
    seeded,
  );
});

test('memory is used again once its scope ends, as zeros, and nothing reaches it through the old tensor', () => {
  const place = arenaOf();
  const scope = new Scope();
  const old = TypedTensor.ones(Double, [100], place);
  const [row, kept] = [old.slice('2:5'), scope.keep(old.add(old))];
  const { memory } = old.base();
  const address = lanesOf(old).byteOffset;
  expect(() => old.data()).toThrow('TypedTensor.data: an array could outlive');
  scope[Symbol.dispose]();

  const next = TypedTensor.zeros(Double, [100], place);
  expect(lanesOf(next).byteOffset).toBe(address);
  expect(elementsOf(next)).toEqual(Array(100).fill(0));
  expect(elementsOf(kept)).toEqual(Array(100).fill(2));
  for (const use of [() => old.get(0), () => row.set(0, 1), () => next.add(old)])
    expect(use).toThrow('was freed');
  expect(memory.data!()).toHaveLength(0);
});

test('a full arena goes on with ordinary arrays, and a storage grows out of it', () => {
  const { ones, Storage } = makeDesign({ storageFactory: arenaStorageFactory(1024) });
  const [inside, outside] = [ones([100]), ones([100])];
  expect(lanesOf(outside).buffer).not.toBe(lanesOf(inside).buffer);
  expect(inside.Add_(outside).Add(inside).to_vector()).toEqual(Array(100).fill(4));
  const storage = new Storage(0);
  for (let value = 0; value < 300; value++) storage.append(value);
  expect(storage.to_vector()).toEqual([...Array(300).keys()]);
});

test('memory made outside any scope comes back when it is collected', () => {
  const program = `
    import { arenaStorageFactory, Double } from './dist/modern/index.js';
    const factory = arenaStorageFactory(1024);
    const inArena = () => factory.makeStorage(Double, 100, -1).data().buffer.byteLength > 800;
    const seen = [inArena(), inArena()];
    for (let turn = 0; turn < 5; turn++) await new Promise((resolve) => setTimeout(resolve, 1)).then(() => gc());
    console.log(...seen, inArena());`;
  const flags = ['--expose-gc', '--input-type=module', '-e', program];
  const { stdout } = spawnSync(process.execPath, flags, { cwd: packageRoot, encoding: 'utf8', env: {} });
  expect(stdout).toBe('true false true\n');
}, 30_000);

test.each([0, 1.5, 2 ** 31, '9'])('an arena of %j bytes is refused', (bytes) => {
  expect(() => arenaOf(bytes as number)).toThrow('arenaStorageFactory: the size must be a whole number');
});
