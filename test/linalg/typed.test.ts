import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linalgOver } from '../../linalg/index.js';
import * as modern from '../../modern/node.js';
import { typedUniTensorsOver } from '../../unitensor/index.js';
import { compile, scratchFolder } from '../modern/compile.js';

/** Each call on the operands below, with the class and dtype of each result. */
const CASES = [
  ['L.Svd(z)', 'T Float', 'T ComplexFloat', 'T ComplexFloat'],
  ['L.Svd(n, false)', 'T Double'],
  ['L.Svd_truncate(u, 1, 0, true, 1)', 'U Float', 'U ComplexFloat', 'U ComplexFloat', 'U Float'],
  ['L.Svd_truncate(z, 1, 0, false, 2)', 'T Float', 'T Float'],
  ['L.Qr(n)', 'T Double', 'T Double'],
  ['L.Eigh(u)', 'U Float', 'U ComplexFloat'],
  [
    '[L.ExpH(f, 2), L.ExpH(z), L.ExpH(u, { re: 0, im: 1 })] as const',
    'T Double',
    'T ComplexFloat',
    'U ComplexDouble',
  ],
  ['[L.InvM(n), L.Det(z), L.Diag(n)] as const', 'T Double', 'T ComplexFloat', 'T Int32'],
  [
    '[L.Kron(z, L.InvM(n)), L.Dot(n, f), L.Outer(L.Diag(n), L.Diag(n))] as const',
    'T ComplexDouble',
    'T Float',
    'T Int32',
  ],
  ['L.Lanczos((v) => v.conj().conj(), z)', 'T Float', 'T ComplexFloat'],
  ["L.Lanczos({ matvec: (v) => v.clone() }, u, 'Gnd')", 'U Float', 'U ComplexFloat'],
  [
    '[L.Contract([u, u]), L.Contract(u, u.astype(m.ComplexDouble))] as const',
    'U ComplexFloat',
    'U ComplexDouble',
  ],
];
const OPERANDS = `const L = linalgOver(m);
  const n = m.TypedTensor.from(m.Int32, [[2, 1], [1, 3]]);
  const [f, z] = [n.astype(m.Float), n.astype(m.ComplexFloat)];
  const u = typedUniTensorsOver(m).from(z);`;

test.each(CASES)('%s gives the classes and dtypes that the compiler is told', (code, ...kinds) => {
  const run = new Function(
    'm',
    'linalgOver',
    'typedUniTensorsOver',
    `${OPERANDS} return ${code.replace(' as const', '')}`,
  );
  const results = run(modern, linalgOver, typedUniTensorsOver);
  expect(results.map((x) => `${x instanceof modern.TypedTensor ? 'T' : 'U'} ${x.dtype.name}`)).toEqual(kinds);
});

test('the compiler knows them, and refuses wrong uses', ({ onTestFinished }) => {
  const folder = scratchFolder('linalg-');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const claims = CASES.flatMap(([code, ...kinds]) =>
    kinds.map(
      (kind, at) =>
        `{ const result = (${code})[${at}]; same<typeof result, ${kind.replace(' ', '<typeof m.')}>>(true); }`,
    ),
  );
  const program = `import { linalgOver } from 'tensorshift/linalg';
    import * as legacy from 'tensorshift/legacy';
    import * as m from 'tensorshift/modern';
    import type { TypedTensor as T } from 'tensorshift/modern';
    import { type TypedUniTensor as U, typedUniTensorsOver, uniTensorsOver } from 'tensorshift/unitensor';
    declare function same<A, B>(holds: [A] extends [B] ? ([B] extends [A] ? true : false) : false): void;
    ${OPERANDS}
    ${claims.join('\n')}
    const untyped: m.Tensor = L.Svd(m.ones([2, 2]))[0];
    linalgOver(legacy).Svd_truncate(uniTensorsOver(legacy).from_tensor(legacy.ones([2, 2])), 2, [1], 0)[0].labels();
    // @ts-expect-error
    L.Svd(z, false)[1];
    // @ts-expect-error
    linalgOver(legacy).Svd(z);
    // @ts-expect-error
    L.Det(u);`;
  expect(compile(folder, { 'use.ts': program })).toBe('');
});
