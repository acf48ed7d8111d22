import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as modern from '../../modern/node.js';
import { calls } from '../../parity/calls/index.js';
import { ledgerEntries } from '../../parity/ledger/index.js';
import { mergeReports } from '../../parity/run/merge.js';
import { mergeReportFiles } from '../../parity/run/report-file.js';
import { assertParity, checkParity, describeParity, parityTest } from '../../subjects/index.js';

test('legacy and modern agree outside the ledger, on every call, dtype and pair', async () => {
  const report = await checkParity('legacy', 'modern', {
    seed: 1,
    runs: 2000,
    depth: 'least',
    mostElements: 5000,
  });
  expect(report.holds, describeParity(report)).toBe(true);
  expect(report.sweep.done).toBe(report.sweep.cells);
  expect(report.large).toMatchObject({
    done: report.large.cells,
    rank: expect.toSatisfy((rank) => rank >= 10),
  });
  for (const { id, forms } of calls) {
    // A bond has no dtype.
    const dtypes = id.startsWith('Bond.') ? 1 : 11;
    const keys = Object.keys(report.coverage.dtypes[id] ?? {});
    expect(keys.length, id).toBeGreaterThanOrEqual(forms === undefined ? dtypes : 121);
  }
  expect(Object.keys(report.steps.excused).length).toBeGreaterThan(ledgerEntries.length * 0.8);
}, 240_000);

parityTest(test, 'reference', modern, { seed: 2, sweep: false, runs: 1500 });

test('a seed repeats its run, and another does not', async () => {
  const run = async (seed) =>
    (await checkParity('legacy', 'modern', { seed, sweep: false, runs: 100 })).coverage;
  expect(await run(5)).toEqual(await run(5));
  expect(await run(5)).not.toEqual(await run(6));
});

test('comparing nothing is no pass', async () => {
  await expect(assertParity('legacy', 'modern', { sweep: false, runs: 0 })).rejects.toThrow(
    'Nothing was compared',
  );
});

describe('two designs that refuse everything', () => {
  const refuse = () => {
    throw new Error('the library did not load');
  };
  const refusing = new Proxy(class {}, { construct: refuse, apply: refuse, get: () => refuse });
  const kept = ['Type', 'Device', 'Scope', 'live_allocations'];
  const broken = Object.fromEntries(
    Object.entries(modern).map(([name, value]) => [name, kept.includes(name) ? value : refusing]),
  );
  const run = (design) => checkParity(design, design, { seed: 1, sweep: false, runs: 50 });

  test('do not pass, and the report says why', async () => {
    const report = await run(broken);
    expect(report).toMatchObject({ holds: false, failures: [] });
    expect(describeParity(report)).toMatch(/^Every compared step was refused.*the library did not load/s);
  });

  test('do not pass once their shards are merged', async () => {
    expect(mergeReports([await run(broken), await run(broken)]).holds).toBe(false);
  });

  test('do not pass in one shard on the strength of another', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'shards-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const shard = (index, report) => {
      const path = join(folder, `${index}.json`);
      writeFileSync(path, JSON.stringify({ ...report, shards: [`${index}/2`] }));
      return path;
    };
    const sound = await run(modern);
    expect(mergeReportFiles([shard(1, sound), shard(2, sound)]).holds).toBe(true);
    const paths = [shard(1, sound), shard(2, await run(broken))];
    expect(() => mergeReportFiles(paths)).toThrow(/2\.json: shard 2\/2 .*the library did not load/s);
  });

  test('are told from two that refuse only bad calls', async () => {
    const { holds, steps } = await run(modern);
    expect(holds).toBe(true);
    expect(steps.refused).toBeGreaterThan(0);
    expect(steps.refused).toBeLessThan(steps.compared / 2);
  });
});

describe('a faulty design', () => {
  const faulty = (change) => ({ ...modern, eye: (...args) => change(modern.eye(...args)) });
  const options = { seed: 3, sweep: false, runs: 3000, calls: ['eye', 'Tensor.Add'], mostElements: 100 };

  test('is reported as code that runs', async () => {
    const design = faulty((matrix) => (matrix.shape()[0] > 2 ? matrix.Add_(matrix) : matrix));
    const [failure] = (await checkParity('modern', design, options)).failures;
    expect(failure.code).toEqual([expect.stringMatching(/^const a = eye\([34], Type.Double\);$/)]);
    expect(failure.difference).toMatchObject({ place: 'a[0, 0]', left: '1', right: '2' });
    const run = new Function('eye', 'Type', `${failure.code.join('\n')} return a[0][0];`);
    expect(run(design.eye, design.Type)).toBe(2);
  });

  test('cannot hide a fault behind arguments that it lacks', async () => {
    const lacking = (size, dtype) => {
      if (size === 2) throw new modern.UnsupportedError('not 2 x 2.');
      return size === 3 && dtype === modern.Type.Int32 ? modern.ones([3, 3], dtype) : modern.eye(size, dtype);
    };
    const report = await checkParity('modern', { ...modern, eye: lacking }, { ...options, runs: 20_000 });
    expect(report.unsupported.eye).toBeGreaterThan(0);
    expect(report.failures).toMatchObject([{ code: ['const a = eye(3, Type.Int32);'] }]);
  });

  test('cannot pass a crash off as a refusal', async () => {
    const design = {
      ...modern,
      eye: (size, dtype) => (size === 0 ? undefined.crash : modern.eye(size, dtype)),
    };
    expect((await checkParity('modern', design, options)).failures[0].difference.aspect).toBe('fault');
  });
});
