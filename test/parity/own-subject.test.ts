import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { readPrograms } from '../../parity/calls/read-programs.js';
import { openSubject } from '../../subjects/open.js';
import { runRequest } from '../../subjects/request.js';
import { packageRoot } from '../../support/package-root.js';
import { findPython, numpy } from '../../support/python.js';
import { needs } from '../needs.js';

const folder = mkdtempSync(join(tmpdir(), 'tensorshift-own-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const zeros = { as: 'a', call: 'zeros', args: [[2], 'Double'] };

test('a TypeScript module with a few calls is a subject, and only its own slip is a fault', async () => {
  fileOf('ids.ts', 'export enum Type { Double = 3 }');
  const path = fileOf(
    'mine.ts',
    `export { Type } from './ids.js';
    class Tensor {
      constructor(private readonly extents: number[]) {}
      dtype = (): number => 3;
      shape = (): number[] => this.extents;
      to_vector = (): number[] => new Array(this.extents[0]).fill(0);
      Abs = (): Tensor => (this as any).magnitude();
    }
    export const zeros = (shape: number[]): Tensor => new Tensor(shape);`,
  );
  const subject = await openSubject(path, { timeoutSeconds: 60 });
  onTestFinished(() => subject.close());
  const two = { dtype: 'Double', value: 2 };
  const { observations } = await subject.run([
    zeros,
    { on: 'a', call: 'Abs' },
    { on: 'a', call: 'clone' },
    { on: 'a', call: 'Add', args: [two] },
    { on: 'a', call: 'index', args: [[0]] },
    { on: 'a', call: 'set_index', args: [[0], two] },
    { call: 'zeros', args: [[2], 'Int16'] },
    { call: 'ones', args: [[2], 'Double'] },
    { call: 'Storage.from_vector', args: ['Double', [1]] },
    { call: 'UniTensor.from_tensor', args: [{ ref: 'a' }, ['i'], 1] },
  ]);
  const [made, slip, ...lacks] = observations;
  expect(made).toEqual({ changed: { a: { kind: 'Tensor', dtype: 'Double', shape: [2], values: [0, 0] } } });
  expect(slip.fault).toContain('magnitude is not a function');
  expect(lacks.filter(({ unsupported }) => !unsupported)).toEqual([]);
});

describe('the NumPy template', () => {
  needs(() => findPython(numpy));

  test('gives the right answers, though its snapshots have no `contiguous`', async () => {
    const name = `exec:"${findPython(numpy)}" "${join(packageRoot, 'examples/subjects/numpy_subject.py')}"`;
    const options = { seed: 1, sweep: false, runs: 600, timeoutSeconds: 60 };
    const report = await runRequest('reference', name, options);
    expect(report.failures).toEqual([]);
    expect(report.steps.compared).toBeGreaterThan(100);
  });
});

describe('a program file', () => {
  const relabelling = { as: 'u', call: 'UniTensor.from_tensor', args: [{ ref: 'a' }, ['{["\\'], 1] };
  const programs = ['p', 'q'].map((id) => ({ id, steps: [zeros, relabelling] }));
  const pretty = (value) => JSON.stringify(value, undefined, 2);

  test.each([
    ['pretty-printed', programs.map(pretty).join('\r\n')],
    ['one array', JSON.stringify(programs)],
    ['a pretty-printed array', pretty(programs)],
  ])('may be %s', (_, text) => {
    expect(readPrograms(fileOf('programs.json', text))).toEqual(programs);
  });

  test('may be an array of steps', () => {
    expect(readPrograms(fileOf('steps.json', pretty([zeros])))).toEqual([{ id: 'line 1', steps: [zeros] }]);
  });

  test.each([JSON.stringify(zeros), pretty({ programs }), pretty(programs).slice(0, -3), 'null'])(
    'in form %# is refused with the form that is expected',
    (text) => expect(() => readPrograms(fileOf('bad.json', text))).toThrow(/bad.json:1: .*"steps": \[/s),
  );
});
