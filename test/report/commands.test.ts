import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { webgpuStage } from '../../cli/report/tour/parity.js';
import { scratch, start, tensorshift } from '../cli/run.js';
import { posix } from '../needs.js';

const defaultPage = join('.tensorshift', 'report.html');
const tiny = ['parity', '--no-sweep', '--runs', '100', '--seed', '1'];
const read = (cwd: string, path = defaultPage) => readFileSync(join(cwd, path), 'utf8');
const sections = (page: string) => [...page.matchAll(/<h2>([\w ]+)/g)].map(([, title]) => title);

afterEach(() => vi.unstubAllEnvs());

describe('the page of a command', () => {
  test('is whole after two shards at once, and holds nothing of them after the next command', async () => {
    const cwd = scratch();
    const shards = await Promise.all(
      ['1/2', '2/2'].map((shard) => tensorshift([...tiny, '--json', '--shard', shard], { cwd })),
    );
    for (const { stdout, stderr } of shards) {
      expect(JSON.parse(stdout).holds).toBe(true);
      expect(stderr).toBe(`Report: ${defaultPage}\n`);
    }
    expect(readdirSync(join(cwd, '.tensorshift'))).toEqual(['report.html']);
    expect(read(cwd)).toMatch(/^<!doctype html>.*--shard (\d)\/2.*This is shard \1\/2 alone.*<\/html>\n$/s);
    expect(sections(read(cwd))).toEqual(['Coverage', 'Known differences']);

    const args = ['bench', 'astype', '--quick', '--subjects', 'raw', '--svg', 'plot.svg'];
    expect((await tensorshift(args, { cwd })).stdout).toContain(`Report: ${defaultPage}`);
    expect(sections(read(cwd))).toEqual(['Benchmarks']);
    expect(read(cwd, 'plot.svg')).toMatch(/^<svg .*>astype</s);
  });

  test('is written by migrate verify, where --report says', async () => {
    const cwd = scratch();
    await tensorshift(['migrate', 'verify', '1', '--gates', 'types', '--report', 'out/a.html'], { cwd });
    expect(read(cwd, 'out/a.html')).toMatch(/1 gate passed on 1 step.*Gates not run: probes, parity/s);
  });

  test.runIf(posix).each([
    [0, ['--report', 'pipe']],
    [1, ['--report', 'pipe/a.html', '--no-ledger']],
  ])('leaves exit status %i alone when it cannot be written', async (status, flags) => {
    const cwd = scratch();
    execFileSync('mkfifo', ['pipe'], { cwd });
    const run = await tensorshift([...tiny, '--runs', '30', ...flags], { cwd });
    expect(run).toMatchObject({
      status,
      stderr: expect.stringMatching(/^The report was not written\. pipe/),
    });
    expect(statSync(join(cwd, 'pipe')).isFIFO()).toBe(true);
    expect(run.stdout).not.toContain('Report:');
  });

  test('is left out with --no-report', async () => {
    const cwd = scratch();
    expect((await tensorshift([...tiny, '--runs', '5', '--no-report'], { cwd })).status).toBe(0);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe('the tour', () => {
  const allowance = {
    seed: 1,
    signal: new AbortController().signal,
    secondsLeft: () => 1,
    onProgress() {},
  };

  test('names the adapter that it ran on', async ({ skip }) => {
    const { checks, parities } = await webgpuStage(allowance);
    skip(checks[0].outcome === 'not run', checks[0].summary);
    expect(checks).toMatchObject([
      {
        outcome: 'holds',
        notes: [
          expect.any(String),
          expect.stringMatching(/^WebGPU adapter: .*ware$/),
          expect.stringMatching(/^Matrix routines: ./),
        ],
      },
    ]);
    expect(parities).toMatchObject([{ first: 'modern', second: 'modern-webgpu' }]);
  });

  test('says what it cut short and what it left out, when it has no time and no adapter', async () => {
    vi.stubEnv('TENSORSHIFT_GPU', 'none').stubEnv('CI', '');
    const cwd = scratch();
    const { status, stdout, stderr } = await tensorshift(
      ['tour', '--time', '0.001', '--seed', '7', '--json'],
      { cwd },
    );
    const { verdict, checks, parities, checklist } = JSON.parse(stdout);
    expect({ status, stderr }).toEqual({ status: 0, stderr: `Report: ${defaultPage}\n` });
    expect(verdict).toBe('Everything that ran holds. Not run: Benchmark, WebGPU.');
    expect(JSON.stringify(checks)).toMatch(
      /replay was cut short, after 1 of.*It (tried [\d,]+ of|did not go through).*no adapter/,
    );
    expect(parities).toMatchObject([{ first: 'legacy', second: 'modern', seed: 7, holds: true }]);
    expect(checklist).toHaveLength(10);
    expect(sections(read(cwd))).toEqual(['Coverage', 'Known differences', 'Checklist']);
    expect(read(cwd)).not.toContain('class="gates"');
  });

  test('fails without an adapter in CI', async () => {
    vi.stubEnv('TENSORSHIFT_GPU', 'none').stubEnv('CI', 'true');
    expect((await webgpuStage(allowance)).checks).toMatchObject([{ outcome: 'fails' }]);
  });

  test.runIf(posix)('gives no verdict when interrupted, and no progress in a pipe', async () => {
    const { child, ended } = start(['tour', '--no-report']);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    const { status, stdout, stderr } = await ended;
    expect({ status, stderr }).toEqual({ status: 2, stderr: '' });
    expect(stdout).toMatch(/No verdict.*Try next/s);
    expect(stdout).not.toMatch(/^Parity|\r/m);
  });
});
