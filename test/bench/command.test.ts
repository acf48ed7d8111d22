import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runBenchmarks } from '../../bench/run.js';
import { startWorker } from '../../bench/worker/start.js';
import { packageRoot } from '../../support/package-root.js';
import { cytnx, findPython } from '../../support/python.js';
import { needs } from '../needs.js';

// A copy of the package as a user has it, without the peers.
const installed = mkdtempSync(join(tmpdir(), 'tensorshift-bench-'));

beforeAll(() => {
  for (const name of ['dist', 'bench/python', 'package.json'])
    cpSync(join(packageRoot, name), join(installed, name), { recursive: true });
  mkdirSync(join(installed, 'node_modules'));
  for (const name of readdirSync(join(packageRoot, 'node_modules'))) {
    if (/^(ndarray|numpy-ts|\.)/.test(name)) continue;
    symlinkSync(join(packageRoot, 'node_modules', name), join(installed, 'node_modules', name), 'junction');
  }
}, 60_000);
afterAll(() => rmSync(installed, { recursive: true }));

const bench = (...args) =>
  spawnSync(process.execPath, ['dist/cli/main.js', 'bench', '--quick', ...args], {
    cwd: installed,
    encoding: 'utf8',
    env: {
      ...process.env,
      TENSORSHIFT_GPU: 'none',
      TENSORSHIFT_NUMPY_PYTHON: 'absent',
      TENSORSHIFT_CYTNX_PYTHON: 'absent',
    },
  });

describe('tensorshift bench', { timeout: 120_000 }, () => {
  it('prints JSON, skips absent peers by name, and rewrites only the figures of a page', () => {
    const page = join(installed, 'page.md');
    writeFileSync(page, 'before\n<!-- figures -->\nstale\n<!-- /figures -->\nafter\n');
    const { status, stdout, stderr } = bench('slice', '--json', '--markdown', page);
    expect([status, stderr]).toEqual([0, 'Report: .tensorshift/report.html\n']);
    const { results, skipped, targets } = JSON.parse(stdout);
    expect(results.map((result) => result.subject)).toEqual(['raw', 'legacy', 'modern', 'modern-arena']);
    for (const { medianMs, intervalMs } of results) {
      expect(0 < intervalMs.low && intervalMs.low <= medianMs && medianMs <= intervalMs.high).toBe(true);
    }
    for (const { medianMs, ratio } of results.slice(1))
      expect(ratio.value).toBe(medianMs / results[0].medianMs);
    expect(skipped.map(({ subject }) => subject)).toEqual(['numpy', 'cytnx', 'ndarray', 'numpy-ts']);
    expect(targets.map(({ claim }) => claim)).toEqual(['faster than legacy, even in its worst case']);
    const text = readFileSync(page, 'utf8');
    expect(text).toMatch(/^before\n<!-- figures -->\n.*\| slice \|.*<!-- \/figures -->\nafter\n$/s);
    expect(text).not.toContain('stale');
  });

  it('does not pass when there is no adapter and nothing else to time', () => {
    const { status, stdout } = bench('gpu-add', '--subjects', 'modern-webgpu');
    expect(status).toBe(2);
    expect(stdout).toMatch(/Skipped modern-webgpu: .*Nothing was timed/s);
  });

  it('fails on a wrong result, and gives it no time', () => {
    const raw = join(installed, 'dist/bench/subjects/raw.js');
    writeFileSync(raw, readFileSync(raw, 'utf8').replace('= i - j', '= j - i'));
    const { status, stdout } = bench('fill', '--subjects', 'raw');
    expect(status).toBe(1);
    expect(stdout).toContain('FAILED fill on raw: wrong result: element 1 differs.');
    expect(stdout).not.toContain(' ms');
  });

  it('refuses a page without markers before it times anything', () => {
    const { status, stdout, stderr } = bench('--markdown', 'package.json');
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain('package.json needs a line <!-- figures -->');
  });
});

describe('two builds of Cytnx', () => {
  needs(() => findPython(cytnx));
  const builds = () => ['cytnx', 'Cytnx'].map((name) => `${name}:${findPython(cytnx)}`);

  it('have the names that were typed, and the second is measured against the first', () => {
    const { status, stdout } = bench('sum', '--json', '--subjects', builds().join());
    const { results, cases, versions } = JSON.parse(stdout);
    expect([status, results.map(({ subject }) => subject), Object.keys(versions)]).toEqual([
      0,
      builds(),
      builds(),
    ]);
    const { low, value, high } = results[1].ratio;
    expect([cases[0].baseline, 0 < low && low <= value && value <= high]).toEqual([builds()[0], true]);
  });

  it('get no time for a wrong result', () => {
    const jobs = join(installed, 'bench/python/cytnx_jobs.py');
    writeFileSync(jobs, readFileSync(jobs, 'utf8').replace('a[::2, ::2]', 'a[::2, 1::2]'));
    const { status, stdout } = bench('slice', '--subjects', builds()[0]);
    expect(status).toBe(1);
    expect(stdout).toContain(`FAILED slice on ${builds()[0]}: wrong result: element 0 differs.`);
  });
});

describe('runBenchmarks', { timeout: 120_000 }, () => {
  it('names the nearest case or subject', async () => {
    await expect(runBenchmarks({ cases: ['fil'] })).rejects.toThrow('no case "fil". Did you mean fill?');
    await expect(runBenchmarks({ subjects: ['numpyts'] })).rejects.toThrow('Did you mean numpy-ts?');
    await expect(runBenchmarks({ subjects: ['cytnx:'] })).rejects.toThrow('needs an interpreter');
    await expect(runBenchmarks({ subjects: ['cytnx:absent'] })).rejects.toThrow('absent cannot be run');
    await expect(runBenchmarks({ cases: ['append'], subjects: ['ndarray'] })).rejects.toThrow(
      'none of these cases',
    );
  });

  it('keeps the finished cases when it is stopped', async () => {
    const controller = new AbortController();
    const report = await runBenchmarks({
      cases: ['append', 'slice'],
      subjects: ['raw'],
      quick: true,
      signal: controller.signal,
      onProgress: (done) => done > 0.7 && controller.abort(),
    });
    expect([report.results.map((result) => result.case), report.failures]).toEqual([['append'], []]);
  });

  it("finds that a tensor of each dtype takes its elements' bytes and a constant", async () => {
    const child = startWorker();
    const footprints = await child.ask('footprints', [100, 1000]).finally(() => child[Symbol.dispose]());
    expect(footprints).toHaveLength(11);
    expect(footprints.filter(({ holds, extraBytes }) => !holds || Math.min(...extraBytes) < -500)).toEqual(
      [],
    );
  });
});
