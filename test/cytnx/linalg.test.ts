import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { runRequest } from '../../subjects/request.js';
import { cytnx, findPython } from '../../support/python.js';
import { scratch } from '../cli/run.js';
import { needs } from '../needs.js';
import { alterations, alteredCytnx } from './altered.js';

needs(() => findPython(cytnx));

const sweepOf = (call, dtype) => ({
  calls: [call],
  dtypes: [dtype],
  seed: 1,
  runs: 0,
  mostElements: 32,
  timeoutSeconds: 60,
});

test('the sweep finds that Outer crashes on Int16', async () => {
  const { failures } = await runRequest('modern', 'cytnx', sweepOf('linalg.Outer', 'Int16'));
  expect(failures).toMatchObject([
    { call: 'linalg.Outer', wrongSide: 'cytnx', difference: { right: 'crashed (SIGSEGV)' } },
  ]);
}, 60_000);

test('generated programs find that a block Svd_truncate reports a tied value as kept and as dropped', async () => {
  const request = { ...sweepOf('linalg.Svd_truncate', 'Double'), runs: 60, keepGoing: true };
  const { failures } = await runRequest('modern', 'cytnx', request);
  const tie = failures.find(({ group }) => /^linalg.Svd_truncate.*: value$/.test(group));
  const { as, also, args, expect: right } = tie.steps.at(-1);
  const kept = right.changed[as].blocks.flatMap(({ tensor }) => tensor.values);
  expect(kept.length).toBeGreaterThan(args[0]);
  expect(tie).toMatchObject({ wrongSide: 'cytnx', difference: { place: `the values of ${also.at(-1)}` } });
  expect(JSON.parse(tie.difference.right)[0]).toBe(Math.min(...kept));
}, 60_000);

test('an Svd that forgets a conjugate is a regression, whose Python passes on the sound build', async () => {
  const faulty = alteredCytnx(alterations.svdWithoutConjugate);
  const request = { ...sweepOf('linalg.Svd', 'ComplexDouble'), failuresFolder: scratch() };
  const { failures } = await runRequest('cytnx', faulty.name, request);
  expect(failures).toMatchObject([{ group: 'regression: linalg.Svd gives a wrong value' }]);
  const run = (python) => spawnSync(python, ['-B', failures[0].pythonFile], { encoding: 'utf8' });
  expect(run(faulty.python)).toMatchObject({ status: 1, stderr: expect.stringContaining('but the right') });
  expect(run(findPython(cytnx)).status).toBe(0);
}, 60_000);
