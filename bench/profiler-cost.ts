// node dist/bench/profiler-cost.js
// What the profiler's hooks cost while it is off, in instructions counted by Valgrind: on a shared machine, time
// varies by more than the 2 % that is allowed.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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
  export const probe = {};
  export const timed = (name, call) => call;
  export function registerClass() {}
  export function registerObject() {}`;

function copyBuild(root: string, withHooks: boolean): void {
  cpSync(join(packageRoot, 'dist'), root, { recursive: true });
  writeFileSync(join(root, 'package.json'), '{"type": "module"}');
  symlinkSync(join(packageRoot, 'node_modules'), join(root, 'node_modules'));
  if (withHooks) return;
  writeFileSync(join(root, 'profiler/hooks.js'), noHooks);
  for (const file of readdirSync(root, { recursive: true, encoding: 'utf8' })) {
    if (!/^(legacy|modern)\/.*\.js$/.test(file)) continue;
    const path = join(root, file);
    // V8 emits no code for what follows `false &&`.
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll('probe.sink?.', 'false && probe.sink?.'));
  }
}

function instructions(root: string, subject: (typeof subjects)[number], fills: number): number {
  const script = `
    import * as design from './${subject.design}/index.js';
    function fill(shape) {
      const a = ${subject.make};
      for (let i = 0; i < shape[0]; i++) for (let j = 0; j < shape[1]; j++) ${subject.write};
    }
    for (let count = 0; count < ${fills}; count++) fill([${subject.rows}, 1000]);`;
  writeFileSync(join(root, 'fill.js'), script);
  const counter = ['--tool=cachegrind', '--cache-sim=no', '--cachegrind-out-file=counts'];
  const node = [process.execPath, '--predictable', '--predictable-gc-schedule', 'fill.js'];
  const { status, stderr, error } = spawnSync('valgrind', [...counter, ...node], {
    cwd: root,
    encoding: 'utf8',
  });
  const count = status === 0 ? /I\s+refs:\s+([\d,]+)/.exec(stderr) : null;
  if (!count) throw new Error(`valgrind gave no count: ${error?.message ?? stderr}`);
  return Number(count[1].replaceAll(',', ''));
}

/** A longer run less a shorter one, which leaves out start-up and compilation. */
function perWrite(root: string, subject: (typeof subjects)[number]): number {
  const extra =
    instructions(root, subject, warmUpFills + measuredFills) - instructions(root, subject, warmUpFills);
  return extra / (measuredFills * subject.rows * 1000);
}

const folder = mkdtempSync(join(tmpdir(), 'profiler-cost-'));
try {
  const [hooked, bare] = [join(folder, 'with'), join(folder, 'bare')];
  copyBuild(hooked, true);
  copyBuild(bare, false);
  for (const subject of subjects) {
    const [withHooks, without] = [perWrite(hooked, subject), perWrite(bare, subject)];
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
