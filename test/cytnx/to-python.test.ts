import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { toPython } from '../../parity/cytnx/to-python.js';
import { reference } from '../../parity/subjects/reference.js';
import { endingOf } from '../../support/processes.js';
import { cytnx, findPython } from '../../support/python.js';
import { needs } from '../needs.js';
import { alterations, alteredCytnx } from './altered.js';

const vector = (dtype, values) => ({
  as: 'a',
  call: 'Tensor.from_values',
  args: [dtype, [values.length], values],
});
const made = (call, ...args) => ({ as: 'b', on: 'a', call, args });
const answer = (dtype, values, shape = [values.length]) => ({
  changed: { b: { kind: 'Tensor', dtype, shape, contiguous: true, values } },
});

async function pythonFor(program, rest = {}) {
  const { observations } = await reference.run(program);
  const steps = program.map((step, i) => ({ ...step, expect: observations[i] }));
  return toPython({ title: 'A failure', steps, ...rest });
}

test('only what the faulty build got wrong is asserted', async () => {
  const checks = async (wrong) => (await pythonFor([vector('Int32', [-3, 4]), made('Abs')], { wrong })).lines;
  expect(await checks(answer('Double', [-3, 4]))).toEqual([
    'a = tensor(Type.Int32, [2], [-3, 4])',
    'b = a.Abs()',
    'expect(values(b), [3, 4])',
  ]);
  expect((await checks(answer('Double', [3, 4]))).slice(2)).toEqual(['expect(b.dtype(), int(Type.Int32))']);
  expect((await checks(answer('Int32', [3, 4], [1, 2]))).slice(2)).toEqual(['expect(b.shape(), [2])']);
});

test('a variable that should have stayed as it was is held to that', async () => {
  const wrong = { changed: { ...answer('Int32', [3]).changed, a: answer('Int32', [3]).changed.b } };
  const { lines } = await pythonFor([vector('Int32', [-3]), made('Abs')], { wrong });
  expect(lines.slice(2)).toEqual(['expect(values(a), [-3])']);
});

describe('with Cytnx', () => {
  needs(() => findPython(cytnx));
  const folder = mkdtempSync(join(tmpdir(), 'tensorshift-python-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  const run = (python, ...args) => endingOf(spawn(python, ['-B', ...args], { cwd: folder }));
  const save = (name, { file }) => writeFileSync(join(folder, name), file);

  const failures = [
    [
      'value',
      [vector('Int32', [-3]), made('Abs')],
      { wrong: answer('Int32', [-3]) },
      'got [-3], but the right',
    ],
    ['crash', [vector('Double', [1]), made('Conj')], { wrong: { fault: 'crashed' } }, 'Segmentation fault'],
    [
      'hang',
      [vector('Float', [1]), made('Norm')],
      { wrong: { fault: 'hung' }, timeoutSeconds: 1 },
      'Timeout',
    ],
    ['leak', [vector('Bool', [true]), made('clone')], { leaks: true }, 'but the right answer is 0'],
  ] as const;
  const { wrongAbs, crashingConj, hangingNorm, leakingClone } = alterations;

  test.each(failures)('the file of a %s fails on the faulty build', async (name, program, rest, message) => {
    save(`${name}.py`, await pythonFor(program, rest));
    const { python } = alteredCytnx(wrongAbs, crashingConj, hangingNorm, leakingClone);
    expect(await run(python, `${name}.py`)).toMatchObject({
      succeeded: false,
      output: expect.stringContaining(message),
    });
  });

  describe('and pytest', () => {
    needs(() =>
      findPython(
        { ...cytnx, title: 'pytest', module: 'pytest', advice: 'Install it beside Cytnx.' },
        findPython(cytnx),
      ),
    );

    test('pytest collects the files, which pass on a sound build and fail one by one on a faulty one', async () => {
      for (const [name, program, rest] of failures)
        save(`test_${name}.py`, await pythonFor(program, { ...rest, timeoutSeconds: 30 }));
      const pytest = ['-m', 'pytest', '-q', '-p', 'no:cacheprovider'];
      expect((await run(findPython(cytnx), ...pytest)).output).toContain('4 passed');
      const { python } = alteredCytnx(wrongAbs, crashingConj);
      expect((await run(python, ...pytest)).output).toContain('2 failed, 2 passed');
    }, 120_000);
  });

  test('labels, names and the title stay text', async () => {
    const labels = ['"); raise SystemExit(3) # \\', '\n\u202e{é}\0'];
    const program = [
      { as: 'import', call: 'ones', args: [[1, 2], 'Double'] },
      { as: 'expect', call: 'UniTensor.from_tensor', args: [{ ref: 'import' }, labels, 1] },
    ];
    const { changed } = (await reference.run(program)).observations[1];
    const wrong = { changed: { expect: { ...changed.expect, labels: ['a', 'b'] } } };
    const python = await pythonFor(program, { wrong, title: '"""\nraise SystemExit(4) # "' });
    expect(python.lines.at(-1)).toContain('expect(v_expect.labels(), ');
    save('labels.py', python);
    expect(await run(findPython(cytnx), 'labels.py')).toMatchObject({ succeeded: true });
  });
});
