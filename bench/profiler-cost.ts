// node dist/bench/profiler-cost.js [legacy | modern | modern-typed]...
// What the profiler's hooks cost while it is off, in instructions counted by Valgrind: on a shared machine, time
// varies by more than the 2 % that is allowed.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Argument, Command } from 'commander';
import { packageRoot } from '../support/package-root.js';

const allowedPercent = 2;

/** The `fill` benchmark, with fewer rows where a write is slow. */
const subjects = [
  { name: 'legacy', design: 'legacy', rows: 10, make: 'design.zeros(shape)', write: 'a[i][j] = i - j' },
  { name: 'modern', design: 'modern', rows: 20, make: 'design.zeros(shape)', write: 'a[i][j] = i - j' },
  {
    name: 'modern-typed',
    design: 'modern',
    rows: 1000,
    make: 'design.TypedTensor.zeros(design.Double, shape)',
    write: 'a.set(i, j, i - j)',
  },
];
const [warmUpFills, measuredFills] = [4, 6];

const noHooks = `
  export const probe = { sink: null };
  export const timed = (name, call) => call;
  export function registerClass() {}
  export function registerObject() {}`;

function copyBuild(root: string, withHooks: boolean): void {
  cpSync(join(packageRoot, 'dist'), root, { recursive: true });
  writeFileSync(join(root, 'package.json'), '{"type": "module"}');
  symlinkSync(join(packageRoot, 'node_modules'), join(root, 'node_modules'));
  if (withHooks) return;
  writeFileSync(join(root, 'profiler/hooks.js'), noHooks);
  for (const design of ['legacy', 'modern']) writeFileSync(join(root, design, 'profiling.js'), '');
  for (const file of readdirSync(root, { recursive: true, encoding: 'utf8' })) {
    if (!/^(legacy|modern)\/.*\.js$/.test(file)) continue;
    const path = join(root, file);
    // V8 emits no code for what follows `false &&`.
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll('probe.sink?.', 'false && probe.sink?.'));
  }
}

async function instructions(
  root: string,
  subject: (typeof subjects)[number],
  fills: number,
): Promise<number> {
  const script = `
    import * as design from './${subject.design}/index.js';
    function fill(shape) {
      const a = ${subject.make};
      for (let i = 0; i < shape[0]; i++) for (let j = 0; j < shape[1]; j++) ${subject.write};
    }
    for (let count = 0; count < ${fills}; count++) fill([${subject.rows}, 1000]);`;
  writeFileSync(join(root, `fill-${fills}.js`), script);
  const counter = ['--tool=cachegrind', '--cache-sim=no', '--cachegrind-out-file=counts.%p'];
  const node = [process.execPath, '--predictable', '--predictable-gc-schedule', `fill-${fills}.js`];
  const { stderr } = await promisify(execFile)('valgrind', [...counter, ...node], { cwd: root });
  const count = /I\s+refs:\s+([\d,]+)/.exec(stderr);
  if (!count) throw new Error(`valgrind gave no count: ${stderr}`);
  return Number(count[1].replaceAll(',', ''));
}

/** A longer run less a shorter one, which leaves out start-up and compilation. */
async function perWrite(root: string, subject: (typeof subjects)[number]): Promise<number> {
  const lengths = [warmUpFills + measuredFills, warmUpFills];
  const [longer, shorter] = await Promise.all(lengths.map((fills) => instructions(root, subject, fills)));
  return (longer - shorter) / (measuredFills * subject.rows * 1000);
}

const names = subjects.map(({ name }) => name);
const wanted = new Command('profiler-cost')
  .addArgument(new Argument('[subjects...]', 'all by default').choices(names))
  .parse().args;
const folder = mkdtempSync(join(tmpdir(), 'profiler-cost-'));
try {
  const [hooked, bare] = [join(folder, 'with'), join(folder, 'bare')];
  copyBuild(hooked, true);
  copyBuild(bare, false);
  for (const subject of subjects.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
    const [withHooks, without] = await Promise.all([perWrite(hooked, subject), perWrite(bare, subject)]);
    const percent = 100 * (withHooks / without - 1);
    console.log(
      `${subject.name.padEnd(12)}  ${withHooks.toFixed(1)} instructions a write with the hooks, ` +
        `${without.toFixed(1)} without: ${percent.toFixed(2)} %`,
    );
    if (percent >= allowedPercent) process.exitCode = 1;
  }
} catch (error) {
  console.error(`profiler-cost: ${error}`);
  process.exitCode = 2;
} finally {
  rmSync(folder, { recursive: true });
}
