import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { scratch, start, tensorshift } from '../cli/run.js';
import { posix } from '../needs.js';

const outside = (mode) =>
  `exec:"${process.execPath}" "${join(packageRoot, 'test/parity/fixtures/outside.mjs')}" ${mode}`;
const short = ['--no-sweep', '--seed', '1', '--runs', '400'];
const parity = async (second, flags = [], cwd = scratch()) => {
  const { status, stdout, stderr } = await tensorshift(
    ['parity', 'modern', second, ...short, '--json', ...flags],
    { cwd },
  );
  return { status, stderr, report: stdout && JSON.parse(stdout) };
};

describe('a subject in another process', () => {
  test.each([
    ['crash', /crashed|exited/],
    ['hang', /no answer within 1 s/],
    ['nonsense', /nonsense.*oops/],
    ['owns-up', /reported a crash/],
  ])('is restarted after a %s, and the program is shrunk and saved', async (mode, wording) => {
    const cwd = scratch();
    const { status, report } = await parity(outside(mode), ['--timeout', mode === 'hang' ? '1' : '30'], cwd);
    expect(status).toBe(1);
    const [{ steps, difference, file }] = report.failures;
    expect(steps.at(-1).call).toBe('flatten');
    expect(steps.length).toBeLessThanOrEqual(3);
    expect(difference.right).toMatch(wording);
    expect((await tensorshift(['replay', outside(mode), file, '--timeout', '1'], { cwd })).status).toBe(1);
    expect((await tensorshift(['replay', 'modern', file], { cwd })).status).toBe(0);
  });

  test('is soon no longer sent a call that it lacks', async () => {
    const { status, report } = await parity(outside('lacks-add'), ['--runs', '800']);
    expect(status).toBe(0);
    expect(report.unsupported['Tensor.Add']).toBe(12);
    expect(report.coverage.dtypes['Tensor.Add']).toBeUndefined();
    expect(report.coverage.dtypes['Tensor.Sub']).toBeDefined();
  });

  test('has its crash reported even if it never starts again', async () => {
    const { status, report } = await parity(outside('crash-for-good'), ['--keep-going']);
    expect(status).toBe(1);
    expect(report.failures).toMatchObject([{ call: 'Tensor.flatten' }]);
    expect(report.notes).toContainEqual(expect.stringMatching(/ended early.*status 3/));
  });

  test('has a crash marked that its program alone does not cause', async () => {
    expect((await parity(outside('wears-out'))).report.failures).toMatchObject([{ passesAlone: true }]);
  });

  test('does not differ from another that crashes alike', async () => {
    const args = ['parity', outside('crash'), outside('crash'), ...short, '--runs', '100'];
    expect(await tensorshift(args, { cwd: scratch() })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Wrong in both.*\n.*Tensor.flatten crashes/),
    });
  });

  test('does not pass by lacking everything, or by not starting', async () => {
    expect((await parity(outside('lacks-all'))).status).toBe(2);
    const { status, stderr } = await parity('exec:no-such-program-here');
    expect(status).toBe(2);
    expect(stderr).toMatch(/did not answer.*no-such-program-here/s);
  });

  test.runIf(posix).each([
    ['SIGINT', 'refuses'],
    ['SIGINT', 'crash'],
    ['SIGHUP', 'refuses'],
  ])('ends on %s, and the failures so far are kept (%s)', async (signal, mode) => {
    const cwd = scratch();
    const { child, ended } = start(
      ['parity', 'modern', outside(`${mode} pid`), '--no-sweep', '--keep-going', '--time', '600'],
      { cwd },
    );
    await vi.waitUntil(
      () =>
        existsSync(join(cwd, '.tensorshift/failures')) &&
        readdirSync(join(cwd, '.tensorshift/failures')).length > 0,
      60_000,
    );
    child.kill(signal);
    const { status, stdout } = await ended;
    expect(status).toBe(1);
    expect(stdout).toContain('.flatten()');
    expect(stdout).not.toContain('\0');
    const stat = `/proc/${readFileSync(join(cwd, 'pid'), 'utf8')}/stat`;
    await vi.waitUntil(() => !existsSync(stat) || / Z /.test(readFileSync(stat, 'utf8')), 10_000);
  });

  test("may be a user's module", async () => {
    const cwd = scratch();
    const modern = pathToFileURL(join(packageRoot, 'dist/modern/node.js'));
    writeFileSync(
      join(cwd, 'mine.mjs'),
      `console.log('hello'); export * from '${modern}'; export { zeros as ones } from '${modern}';`,
    );
    writeFileSync(join(cwd, 'empty.mjs'), 'export const Type = {};');
    expect((await parity('./mine.mjs', [], cwd)).report.failures[0].call).toBe('ones');
    expect((await parity('./empty.mjs', [], cwd)).stderr).toMatch(/does not export Device, Scalar/);
  });
});

describe("a user's ledger", () => {
  const witness = [
    { as: 'a', call: 'ones', args: [[1], 'Double'] },
    { on: 'a', call: 'same_data', args: [{ ref: 'a' }] },
  ];
  const entry = {
    id: 'mine',
    reason: 'The old build had it backwards.',
    calls: ['tensor.same_data'],
    witness,
  };
  const run = (first, second, name, content) => {
    const cwd = scratch();
    writeFileSync(join(cwd, name), content);
    return tensorshift(['parity', first, second, ...short, '--ledger', name], { cwd });
  };

  test('excuses the old answer, but never a wrong new one', async () => {
    const json = JSON.stringify({ entries: [entry] });
    const excused = await run(outside('inverts'), 'modern', 'ledger.json', json);
    expect(excused).toMatchObject({ status: 0, stdout: expect.stringMatching(/Known differences.* mine/) });
    expect((await run('modern', outside('inverts'), 'ledger.json', json)).stderr).toMatch(
      /mine: its witness fails/,
    );
  });

  test('excuses only what it names, and is refused once its witness stops differing', async () => {
    const narrow = JSON.stringify({ entries: [{ ...entry, dtypes: [['Double']] }] });
    expect((await run(outside('inverts'), 'modern', 'ledger.json', narrow)).status).toBe(1);
    expect(await run('modern', 'modern', 'ledger.json', narrow)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no longer differ/),
    });
  });

  test('may state a right answer of its own', async () => {
    const refusing = {
      ...entry,
      calls: ['Tensor.flatten'],
      witness: [witness[0], { as: 'b', on: 'a', call: 'flatten' }],
    };
    const module = `export const entries = [{ ...${JSON.stringify(refusing)}, right: () => ({ error: true }) }];`;
    expect((await run(outside('none'), outside('refuses'), 'ledger.mjs', module)).status).toBe(0);
  });

  test('names its mistakes', async () => {
    const { status, stderr } = await run(
      'legacy',
      'modern',
      'ledger.json',
      JSON.stringify({ entries: [{ ...entry, calls: ['Tensor.Addd'] }] }),
    );
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /ledger.json: entries\[0\].calls\[0\]: unknown call "Tensor.Addd". Did you mean Tensor.Add\?/,
    );
  });
});

test('a recording of a subject catches a later change to it', async () => {
  const cwd = scratch();
  const record = ['record', 'modern', 'before.jsonl.gz', ...short];
  expect((await tensorshift(record, { cwd })).status).toBe(0);
  expect((await tensorshift(record, { cwd })).stderr).toMatch(/exists already/);
  expect((await tensorshift(['replay', outside('none'), 'before.jsonl.gz'], { cwd })).status).toBe(0);
  expect((await tensorshift(['replay', outside('inverts'), 'before.jsonl.gz'], { cwd })).status).toBe(1);
});

test('a subject that refuses every step is not recorded', async () => {
  const cwd = scratch();
  const { status, stderr } = await tensorshift(['record', outside('refuses-all'), 'before.jsonl', ...short], {
    cwd,
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/refused every step/);
  expect(existsSync(join(cwd, 'before.jsonl'))).toBe(false);
});

describe('splitting a run', () => {
  test('shards and jobs together check what the whole run does', async () => {
    const cwd = scratch();
    const whole = (await parity('legacy')).report;
    for (const index of [1, 2]) {
      const { report } = await parity('legacy', ['--shard', `${index}/2`, '--jobs', `${index}`]);
      expect(report.programs).toBeLessThan(whole.programs);
      writeFileSync(join(cwd, `${index}.json`), JSON.stringify(report));
    }
    const merged = JSON.parse((await tensorshift(['merge', '1.json', '2.json', '--json'], { cwd })).stdout);
    expect(merged).toMatchObject({
      holds: true,
      programs: whole.programs,
      steps: whole.steps,
      coverage: whole.coverage,
    });
    const other = await parity('legacy', ['--shard', '2/2', '--runs', '10']);
    writeFileSync(join(cwd, 'other.json'), JSON.stringify(other.report));
    expect((await tensorshift(['merge', '1.json', 'other.json'], { cwd })).stderr).toMatch(
      /400 runs.*10 runs/,
    );
    expect((await tensorshift(['merge', '1.json'], { cwd })).stderr).toMatch(/no report for shard 2\/2/);
    expect((await tensorshift(['merge', '1.json', '2.json', '2.json'], { cwd })).stderr).toMatch(
      /given once/,
    );
  });

  test("JUnit output has the failure under its call, and a subject's text as text", async () => {
    const cwd = scratch();
    expect((await parity(outside('refuses'), ['--junit', 'out/junit.xml', '--jobs', '2'], cwd)).status).toBe(
      1,
    );
    const xml = readFileSync(join(cwd, 'out/junit.xml'), 'utf8');
    expect(xml).toMatch(/failures="1".*name="Tensor.flatten"><failure/s);
    expect(xml).toContain('&#60;no&#62; &#38; \\x00');
  });
});
