import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { declared } from '../../migration/analysis/declarations.js';
import { bundle, requireFromPackage } from '../../migration/code/bundle.js';
import { Inspection } from '../../migration/gates/inspection.js';
import { referenceTree } from '../../migration/series.js';
import { Sources, type Tree } from '../../migration/sources.js';
import { steps } from '../../migration/steps/index.js';
import { ledgerEntries } from '../../parity/ledger/index.js';
import { packageRoot } from '../../support/package-root.js';

const treeOf = (text: string): Tree => new Map([['legacy/elsewhere/mine.ts', text]]);

function linesFound(step: number, text: string) {
  const sources = new Sources(treeOf(text));
  return steps[step - 1].structure.flatMap((check) => check.find(sources)).map(({ line }) => line);
}

/** What the compiler says against the probes of one step alone. */
async function objections(step: number, tree: Tree) {
  const alone = { ...steps[step - 1], structure: [] };
  const inspection = await Inspection.of(tree, [alone]);
  return inspection.staticObstacles(1).map(({ message }) => message);
}

describe('the series', () => {
  test('resolves each ledger entry at exactly one step', () => {
    const named = steps.flatMap(({ resolves }) => resolves);
    expect(named.toSorted()).toEqual(ledgerEntries.map(({ id }) => id).toSorted());
  });

  test('is described in MIGRATION.md, each step with its own entries', () => {
    const sections = readFileSync(join(packageRoot, 'MIGRATION.md'), 'utf8').split(/^## /m);
    for (const [index, { title, resolves }] of steps.entries()) {
      const section = sections.find((text) => text.startsWith(`Step ${index + 1}: ${title}\n`));
      const listed = ledgerEntries.map(({ id }) => id).filter((id) => section?.includes(`\`${id}\``));
      expect(section, title).toBeDefined();
      expect(listed.toSorted(), title).toEqual(resolves.toSorted());
    }
  });

  test("ends with none of legacy's machinery, and without borrowing modern's public classes", () => {
    const text = [...referenceTree(10).values()].join('\n');
    expect(text).not.toMatch(/VoidPtr|intrusive|slips|_ii\b|TYPE_SIZES/);
    expect(text).not.toMatch(/modern\/(index|node|untyped)/);
  });

  test.each(steps.map((_, index) => index + 1))('step %i can be profiled', async (step) => {
    // Node's own loader, so that the step and the profiler share the hooks in dist/.
    const design = requireFromPackage(await bundle(referenceTree(step)));
    const { profile } = requireFromPackage(join(packageRoot, 'dist/profiler/index.js'));
    const { events } = profile(() => {
      const x = design.zeros([2, 3]);
      x[1][0] = 3;
      x.permute([1, 0]).contiguous();
    });
    for (const expected of [
      { kind: 'call', name: 'zeros' },
      { kind: 'call', name: 'Tproxy[].set' },
      {
        kind: 'call',
        name: 'Tensor.contiguous',
        inputs: [expect.objectContaining({ shape: [3, 2], strides: [1, 3] })],
      },
      { kind: 'allocate', bytes: 48 },
      { kind: 'copy', bytes: 48 },
    ]) {
      expect(events).toContainEqual(expect.objectContaining(expected));
    }
  });
});

describe('one step earlier, a probe fails for the right reason', () => {
  const compiles = /^This must not compile, but it does/;
  test.concurrent.each([
    [1, [compiles, compiles]],
    [2, [compiles, compiles]],
    [3, [compiles, compiles, compiles]],
    [4, [compiles, compiles]],
    [5, [compiles]],
    [6, [/Tensor_impl has no type parameter/]],
    [7, [/TS2488/, /TS2488/]],
    [8, [/TS2554/, /TS2554/]],
    [10, [/Add legacy\/torch\.ts/]],
  ])('step %i', async (step, reasons) => {
    expect(await objections(step, referenceTree(step - 1))).toEqual(
      reasons.map((reason) => expect.stringMatching(reason)),
    );
  });

  test.concurrent.each([
    [3, [/has no dtype yet/, /Storage\.Init sets up a storage that is already made/]],
    [9, [/Tensor\.Exp: this function still needs the library's own storage/]],
  ])('step %i, when it runs', async (step, reasons) => {
    const probes = steps[step - 1].probes.filter(({ run }) => run);
    const inspection = await Inspection.of(referenceTree(step - 1), [
      { ...steps[step - 1], probes, structure: [] },
    ]);
    const { obstacles } = await inspection.probes(1);
    expect(obstacles.map(({ message }) => message)).toEqual(
      reasons.map((reason) => expect.stringMatching(reason)),
    );
  });
});

describe('the probes accept solutions unlike ours', () => {
  test.concurrent.each([
    [
      1,
      'export class Storage_base { protected Mem: unknown; #n = 0; get len() { return this.#n; } resize(n: number) { this.#n = n; } }',
    ],
    [
      2,
      'export abstract class Storage_base { protected constructor(readonly size: number) {} abstract resize(n: number): void; }',
    ],
    [
      4,
      `type Elems = Float64Array | BigInt64Array;
      export function Movemem_cpu<T extends Elems>(shape: number[], des: T, src: T, width: number) {}
      export const Fill_cpu = <V>(value: V, des: Record<number, NoInfer<V>>, len = 0) => {};`,
    ],
    [
      5,
      'export class StorageImplementation<D extends { zero: unknown }, Allocator> { fill(value: D["zero"], from?: Allocator) {} }',
    ],
  ])('step %i', async (step, text) => {
    expect(await objections(step, treeOf(text))).toEqual([]);
  });
});

describe('a structural check names the lines at fault, and no others', () => {
  test.each([
    [
      1,
      'class A {\n a = 1; \n private b = 1; protected c = 1; #d = 1; readonly e = 1; get f() { return 1; }\n set f(v) {}\n constructor(public g: number, private h: number) {}\n static i = 1;\n}',
      [2, 4, 5, 6],
    ],
    [
      2,
      'class Storage_base {\n fill() { throw new Error(); }\n real() { this.no(); }\n no(): never { throw 1; }\n check() { if (bad) refuse(); }\n to() { this.no(); }\n}',
      [1, 2, 6],
    ],
    [
      3,
      `abstract class Storage_base { #mem; #len; private allocate(len, device) { this.#mem = alloc(len, device); this.#len = len; }
      Setup(len, device) { this.allocate(len, device); }
      resize(len) { const old = this.#mem; this.allocate(len, 0); } set_size(len) { this.#len = len; } }
      class Empty extends Storage_base {}
      class Whole extends Storage_base { constructor(len) { super(); this.allocate(len, 0); } static Init(len) { return new Whole(len); } }`,
      [2, 4],
    ],
    [
      4,
      `function Fill_gpu(type, des, value) { copy({ des, type }, { type, value }); }
      const shorts = (des, x) => { Fill_gpu('u16', des, x); };
      function paint(des, x) { new Float32Array(des).fill(x); }
      function turn(src, des: Float64Array, a: number[], b: number[]) {}
      function anyDtype(src, des, a: number[], b: number[]) { const offsets = new Int32Array(a.length); }
      function eightBytes(src: BigUint64Array, des: BigUint64Array, a: number[], b: number[]) {}`,
      [2, 3, 4],
    ],
    [
      5,
      'class Storage_base<D> {}\nclass Reals extends OnGpu<Double> {}\nclass OnGpu<D> extends Storage_base<D> {}\nclass Shorts<T> extends Storage_base<Int16> {}',
      [2, 4],
    ],
    [
      6,
      'class Storage_base {\n reorder(old_shape: number[]) {}\n turn(how: Turn) {}\n take(flat: number[]) {}\n}\nclass Tensor_impl { reshape(shape: number[]) {} }\ntype Turn = { a: number[]; b: Array<number> };',
      [2, 3],
    ],
    [7, 'class Storage { *[Symbol.iterator]() {} }', []],
    [7, '\nclass Storage { iterator() {} }', [2]],
    [
      8,
      `class Shared { #users = 0; #size = 0; hold() { this.#users += 1; } push() { this.#size++; }
      drop() { this.#users = this.#users - 1; if (!this.#users) this.free(); }
      pop() { if (this.#size === 0) throw new Error(); this.#size--; } }`,
      [2],
    ],
    [
      9,
      `type Raw = any; const sizes = [8, 4]; const width = (x) => sizes[x.dtype()];
      const doubles = (memory: Raw) => new Float64Array(memory);
      function sum(x, id = x.dtype()) { const kernel = sums[id]; kernel(x); }
      const apply = (name) => operations[name]();`,
      [2, 3],
    ],
    [
      10,
      'sizes[dtype];\nshape[axis];\nnames[x.dtype()];\nkernels[Type.Double];\nconst width = (k) => sizes[k];\nwidth(x.dtype());\nconst other = (k) => shape[k];',
      [1, 3, 4, 5],
    ],
  ])('step %i', (step, text, lines) => {
    expect(linesFound(step, text)).toEqual(lines);
  });
});

describe('a structural check goes by what the code does', () => {
  // The names that MIGRATION.md says the gates rely on, and those that come from outside the copy.
  const kept = new Set(
    `Storage Tensor Storage_base Tensor_impl Movemem_cpu Movemem_gpu Fill_cpu Fill_gpu Type constructor real imag fill re value
    ComplexDouble ComplexFloat Double Float Int64 Uint64 Int32 Uint32 Int16 Uint16 Bool`.split(/\s+/),
  );

  /** Every declaration, member and parameter gets a name that means nothing. `x.dtype()` is the public API's. */
  function renamed(tree: Tree): Sources {
    const sources = new Sources(tree);
    const own = [
      ...declared(sources, /./).map(({ name }) => name),
      'dtype',
      'shape',
      'old_shape',
      'mapper',
      'locators',
    ];
    const names = [...new Set(own)].filter((name) => !kept.has(name));
    const rename = (file) =>
      file
        .all('Identifier', 'PrivateIdentifier')
        .map(({ node }) => ({ at: file.text.indexOf(node.name, node.start), name: node.name }))
        .filter(
          ({ at, name }, index, all) =>
            names.includes(name) && at !== all[index - 1]?.at && !file.text.startsWith('dtype()', at),
        )
        .toSorted((a, b) => b.at - a.at)
        .reduce(
          (text, { at, name }) =>
            `${text.slice(0, at)}n${names.indexOf(name)}${text.slice(at + name.length)}`,
          file.text,
        );
    return new Sources(new Map(sources.files.map((file) => [file.path, rename(file)])));
  }

  const filesFound = (step: number, sources: Sources) => [
    ...new Set(steps[step - 1].structure.flatMap((check) => check.find(sources)).map(({ file }) => file)),
  ];

  test.each([2, 3, 4, 5, 6, 8, 9, 10])(
    'so new names alone do not pass step %i, and do not fail it',
    (step) => {
      const [before, after] = [referenceTree(step - 1), referenceTree(step)];
      const found = filesFound(step, new Sources(before));
      expect(found).not.toEqual([]);
      expect(filesFound(step, renamed(before))).toEqual(found);
      expect(filesFound(step, renamed(after))).toEqual([]);
    },
  );
});
