import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { Inspection } from '../../migration/gates/inspection.js';
import type { Probe } from '../../migration/step.js';
import './fixtures.js';

const tree = new Map([
  [
    'legacy/index.ts',
    'export class Box {\n  private hidden = 1;\n  shown = 2;\n  burst(): void {\n    throw new Error("It burst.");\n  }\n}\n',
  ],
]);
const withBox = (code: string) => `import { Box } from '../legacy/index.js';\n${code}`;
const where = () => ({ file: 'legacy/index.ts', line: 3 });

const cases: [string, Omit<Probe, 'claim'>, RegExp | undefined][] = [
  ['a line that is rejected', { code: withBox('new Box().hidden; // must not compile TS2341') }, undefined],
  [
    'a line that compiles',
    { code: withBox('new Box().shown; // must not compile'), where },
    /must not compile, but it does/,
  ],
  [
    'a line rejected for another reason',
    { code: withBox('new Box().hiden; // must not compile TS2341') },
    /not with TS2341/,
  ],
  [
    'a mistake in the probe',
    { code: "import { Box } from './none.js';\nBox.x; // must not compile" },
    /must compile, but: TS2307/,
  ],
  ['a syntax error in the probe', { code: 'const = ; // must not compile' }, /does not parse/],
  [
    'a file that only the package has',
    { code: "import { Type } from '../legacy/type.js';\nType;" },
    /TS2307/,
  ],
  ['a probe that cannot be written', { code: () => JSON.parse('') }, /could not be checked/],
];

let inspection: Inspection;
const stepOf = (probe: Omit<Probe, 'claim'>, step: number) => ({
  title: '',
  why: '',
  patch: '',
  resolves: [],
  structure: [],
  probes: [{ ...probe, claim: 'It holds', lastStep: step }],
});
beforeAll(async () => {
  inspection = await Inspection.of(
    tree,
    cases.map(([, probe], index) => stepOf(probe, index + 1)),
  );
});
afterEach(() => vi.unstubAllEnvs());

test.each(cases.map(([name, , message], index) => ({ name, message, step: index + 1 })))(
  '$name',
  ({ message, step }) => {
    const expected = message === undefined ? [] : [expect.stringMatching(message)];
    expect(inspection.staticObstacles(step).map((obstacle) => obstacle.message)).toEqual(expected);
  },
);

test('a failing probe points at the place to edit', () => {
  expect(inspection.staticObstacles(2)).toMatchObject([where()]);
});

test('the type gate holds the entry point to the public API, whatever the probes say', () => {
  expect(inspection.types().obstacles).toMatchObject([{ against: 'The public API is unchanged' }]);
});

const withDesign = new Map([
  ['legacy/index.ts', `${tree.get('legacy/index.ts')}export * from '../modern/node.js';\n`],
]);

test('a probe that throws is placed by its stack, and PyTorch may be missing except in CI', async () => {
  vi.stubEnv('TENSORSHIFT_TORCH_PYTHON', 'no-such-python');
  const steps = [
    stepOf({ code: withBox('new Box().burst();'), run: true }, 1),
    stepOf({ code: 'export {};', run: true, needs: 'pytorch' }, 2),
    stepOf({ code: 'export {};', run: true, needs: 'pytorch' }, 3),
  ];
  const running = await Inspection.of(withDesign, steps);
  expect((await running.probes(1)).obstacles).toMatchObject([
    { file: 'legacy/index.ts', line: 5, message: 'Error: It burst.' },
  ]);
  vi.stubEnv('CI', '');
  expect(await running.probes(2)).toMatchObject({
    obstacles: [],
    skipped: [expect.stringMatching(/It holds.*pip install torch/)],
  });
  vi.stubEnv('CI', 'true');
  expect(await running.probes(3)).toMatchObject({
    obstacles: [{ message: expect.stringMatching(/allows no skip/) }],
    skipped: [],
  });
});
