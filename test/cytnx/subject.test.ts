import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { callsInPython } from '../../parity/calls/index.js';
import { readPrograms } from '../../parity/calls/read-programs.js';
import { spellings } from '../../parity/cytnx/calls.js';
import { recordingFiles } from '../../parity/program/files.js';
import { replayPrograms } from '../../parity/run/replay.js';
import type { Subject } from '../../parity/subjects/subject.js';
import { describeCoverage } from '../../parity/text/counts.js';
import { openSubject } from '../../subjects/open.js';
import { runRequest } from '../../subjects/request.js';
import { packageRoot } from '../../support/package-root.js';
import { cytnx, findPython } from '../../support/python.js';
import { needs } from '../needs.js';
import { alterations, alteredCytnx } from './altered.js';

test.each([
  ['cytnx:no-such-python', {}, 'no-such-python cannot be run'],
  ['cytnx', { TENSORSHIFT_CYTNX_PYTHON: process.execPath }, 'does not run as Python 3'],
])('%s without the package is exit status 2, with how to install it', (name, env, cause) => {
  const { status, stderr } = spawnSync(
    process.execPath,
    [join(packageRoot, 'dist/cli/main.js'), 'replay', name],
    {
      encoding: 'utf8',
      env: { ...process.env, ...env },
    },
  );
  expect(stderr).toMatch(new RegExp(`^Cytnx was not found: .*${cause}.*pip install cytnx`));
  expect(status).toBe(2);
});

test('every call but Storage.back has its Python', () => {
  const ids = callsInPython.map(({ id }) => id);
  expect(ids.filter((id) => !spellings.has(id))).toEqual(['Storage.back']);
  expect([...spellings.keys()].filter((id) => !ids.includes(id))).toEqual([]);
});

describe('with Cytnx', () => {
  let subject: Subject;
  needs(async () => {
    subject = await openSubject('cytnx', { timeoutSeconds: 60 });
  });
  afterAll(() => subject?.close());

  const vector = (as, dtype, values) => ({
    as,
    call: 'Tensor.from_values',
    args: [dtype, [values.length], values],
  });
  const last = async (...steps) => (await subject.run(steps)).observations.at(-1);

  test.each([
    ['ComplexDouble', [['NaN', '-0']]],
    ['ComplexFloat', [[Math.fround(0.1), '-Infinity']]],
    ['Double', ['-0', 5e-324, 'Infinity']],
    ['Float', [Math.fround(0.1), 'NaN']],
    ['Int64', ['-9223372036854775808', '9007199254740993']],
    ['Uint64', ['18446744073709551615', '1']],
    ['Int32', [-2147483648]],
    ['Uint32', [4294967295]],
    ['Int16', [-32768]],
    ['Uint16', [65535]],
    ['Bool', [true]],
  ])('numbers of %s keep their value and dtype', async (dtype, values) => {
    for (const value of values) {
      const number = { dtype, value };
      const { observations } = await subject.run([
        { as: 's', call: 'Scalar', args: [number] },
        { as: 'a', call: 'zeros', args: [[1], dtype] },
        { on: 'a', call: 'fill', args: [number] },
        { on: 'a', call: 'item' },
        vector('b', 'Bool', [true]),
        { as: 'c', on: 'b', call: 'Mul', args: [number] },
      ]);
      expect(observations[0].changed.s).toEqual({ kind: 'Scalar', ...number });
      expect(observations[3].result).toEqual(number);
      expect(observations[5].changed.c.dtype).toBe(dtype);
    }
  });

  test('a comparison with a Float is made in single precision', async () => {
    const compare = { as: 'b', on: 'a', call: 'Cpr', args: [{ dtype: 'Float', value: 2 ** 24 }] };
    expect((await last(vector('a', 'Int32', [2 ** 24 + 1]), compare)).changed.b.values).toEqual([true]);
  });

  test('a crash is a fault of that step, and the next program runs', async () => {
    const divide = { as: 'b', on: 'a', call: 'Div', args: [{ ref: 'a' }] };
    const { observations } = await subject.run([
      vector('a', 'Int32', [1, 0]),
      divide,
      { on: 'a', call: 'print' },
    ]);
    expect(observations[1]).toEqual({ fault: 'crashed (SIGFPE)' });
    expect((await last(vector('a', 'Int32', [7]), { on: 'a', call: 'print' })).result).toContain('+7');
  });

  test('it reproduces recordings of aliasing, files and UniTensors', async () => {
    const files = recordingFiles().filter((file) => /(layout|files|makers|dense|block)\.jsonl/.test(file));
    // What has changed in the release is listed in docs/cytnx.md.
    const hasChanged = ({ steps }) =>
      steps.some(({ call, expect, departs }) => departs || (expect.error && call.startsWith('permute'))) ||
      JSON.stringify(steps).includes('ComplexFloat');
    const programs = files.map((file) => [
      file,
      readPrograms(file)
        .filter((one) => !hasChanged(one))
        .slice(0, 10),
    ]);
    const report = await replayPrograms(subject, new Map(programs), 'legacy');
    // Release 1.1.1 leaks in each permute of a symmetric UniTensor, which contract and Trace also do.
    const kinds = report.failures.map(
      ({ program, difference }) => `${program.split('-')[0]} ${difference.aspect}`,
    );
    expect(new Set(kinds)).toEqual(new Set(['block leak']));
    expect(report.programs).toBe(50);
    expect(report.compared).toBeGreaterThan(300);
  });

  test('a leak is reported in bytes, and a program that frees all is not', async () => {
    const leaky = await openSubject(alteredCytnx(alterations.leakingClone).name, { timeoutSeconds: 60 });
    onTestFinished(() => leaky.close());
    const steps = [vector('a', 'Double', [1]), { as: 'b', on: 'a', call: 'clone' }];
    const isRight = ({ leaked }) => !leaked;
    expect((await leaky.run(steps, isRight)).leaked).toBeGreaterThan(8);
    expect((await leaky.run(steps.slice(0, 1), isRight)).leaked).toBeUndefined();
    expect((await subject.run(steps)).leaked).toBeUndefined();
  });

  test("one program's harm is not laid to the next", async () => {
    const harming = `
harmed = []
@replaces(Tensor, "Conj")
def _(old, x):
    harmed.append(True)
    return old(x)
@replaces(Tensor, "Abs")
def _(old, x):
    return old(x) * 2 if harmed else old(x)
@replaces(Tensor, "Max")
def _(old, x):
    return os.abort() if harmed else old(x)`;
    const build = await openSubject(alteredCytnx(harming).name, { timeoutSeconds: 60 });
    onTestFinished(() => build.close());
    const seen = [];
    const firstValue = ({ observations }) => observations[1].changed?.b.values[0];
    const isRight = (trace) => seen.push(firstValue(trace)) > 0 && firstValue(trace) === 3;
    for (const call of ['Conj', 'Abs', 'Max', 'Abs'])
      expect(
        firstValue(await build.run([vector('a', 'Double', [3]), { as: 'b', on: 'a', call }], isRight)),
      ).toBe(3);
    expect(seen).toEqual([3, 6, undefined, 3]);
  });

  test('a build without Scalar or capacity takes NumPy scalars', async () => {
    const build = await openSubject(alteredCytnx(alterations.noScalarOrCapacity).name, {
      timeoutSeconds: 60,
    });
    onTestFinished(() => build.close());
    const two = { dtype: 'Float', value: 2 };
    const { observations } = await build.run([
      vector('a', 'Float', [3]),
      { as: 'b', on: 'a', call: 'Mul', args: [two] },
      { as: 's', on: 'b', call: 'storage' },
      { as: 'c', call: 'Scalar', args: [two] },
    ]);
    expect(observations[2].changed.s).toEqual({ kind: 'Storage', dtype: 'Float', values: [6] });
    expect(observations[3].unsupported).toBe(true);
  });

  test('a run against it makes the calls that only Python has, and a run without it does not', async () => {
    const request = { seed: 1, runs: 0, mostElements: 32, dtypes: ['Double'], timeoutSeconds: 60 };
    const calls = ['not_equal', 'numpy', 'from_numpy*', 'Tensor.Add'];
    const report = await runRequest(subject, subject, { ...request, calls });
    for (const id of ['Tensor.not_equal', 'Tensor.numpy', 'from_numpy', 'from_numpy_fortran'])
      expect(describeCoverage(report)).toMatch(new RegExp(`^${id} +[1-9]\\d* steps`, 'm'));
    expect(describeCoverage(report)).toMatch(/^Tensor.Add .*NumPy scalar/m);
    await expect(runRequest('legacy', 'modern', { ...request, calls })).rejects.toThrow('No call matches');
  }, 60_000);

  test('each side takes its own interpreter', async () => {
    const named = `cytnx:${findPython(cytnx)}`;
    const report = await runRequest(named, subject, { seed: 1, sweep: false, runs: 5, timeoutSeconds: 60 });
    expect(report).toMatchObject({ first: named, second: 'cytnx', holds: true });
    expect(report.notes.filter((note) => /^Cytnx \d/.test(note))).toHaveLength(1);
  });
});
