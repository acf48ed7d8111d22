import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { writeWhole } from '../../support/write-whole.js';
import { linux, posix } from '../needs.js';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tensorshift-write-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

const at = (name: string) => join(folder, name);
const textOf = (name: string) => readFileSync(at(name), 'utf8');
const built = (path: string) => `(await import('${pathToFileURL(join(packageRoot, 'dist', path))}'))`;
const writer = `${built('support/write-whole.js')}.writeWhole`;

/** Runs `code` where the shell command says `run`. */
const inShell = (command: string, code: string) =>
  spawnSync('sh', ['-c', `run() { "$NODE" --input-type=module -e "$CODE"; }; ${command}`], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, CODE: code },
  });

test('text, bytes and parts are written, under the longest name too', () => {
  const long = 'x'.repeat(posix ? 255 : 100);
  writeWhole(at(long), 'é');
  writeWhole(at('parts'), [Buffer.from('xab').subarray(1), new Uint8Array(0), Uint8Array.of(99)]);
  expect([textOf(long), textOf('parts'), readdirSync(folder).length]).toEqual(['é', 'abc', 2]);
});

test('what names no file is refused', () => {
  expect(() => writeWhole(folder, '')).toThrow('not a regular file');
  expect(() => writeWhole(`${at('new')}/`, '')).toThrow('names no file');
  expect(() => writeWhole('', '')).toThrow('names no file');
  expect(() => writeWhole(at('no/such'), '')).toThrow('ENOENT');
  expect(readdirSync(folder)).toEqual([]);
});

describe.runIf(posix)('on POSIX', () => {
  test('a write that the disk cuts short fails, and leaves the earlier file and nothing else', () => {
    const writes = [
      `${writer}('kept', 'x'.repeat(1e4))`,
      `${writer}('new', 'x'.repeat(1e4))`,
      `${built('support/write-output.js')}.writeOutput('kept', 'x'.repeat(1e4))`,
      `${built('modern/node.js')}.ones([1e4]).Save('kept')`,
      `${built('modern/node.js')}.ones([1e4]).Tofile('kept')`,
      `${built('profiler/index.js')}.profile(() => { for (let n = 0; n < 99; n++) span('a', () => {}); }).writeChromeTrace('kept')`,
    ];
    writeFileSync(at('kept'), 'earlier');
    const { stdout } = inShell(
      'ulimit -f 1; run',
      `const { span } = ${built('profiler/index.js')};
      ${writes.map((write) => `try { ${write}; } catch (error) { console.log(error.message); }`).join('\n')}`,
    );
    expect(stdout.match(/EFBIG/g)).toHaveLength(writes.length);
    expect([readdirSync(folder), textOf('kept')]).toEqual([['kept'], 'earlier']);
  });

  test('a file keeps its mode, and a new one follows the umask', () => {
    writeFileSync(at('old'), '');
    chmodSync(at('old'), 0o764);
    inShell('umask 027; run', `${writer}('old', 'a'); ${writer}('new', 'a')`);
    expect(['old', 'new'].map((name) => statSync(at(name)).mode & 0o777)).toEqual([0o764, 0o640]);
    expect(textOf('old')).toBe('a');
  });

  test.runIf(process.getuid?.() === 0)('root leaves a file to its owner', () => {
    writeFileSync(at('theirs'), '');
    chownSync(at('theirs'), 1234, 2345);
    writeWhole(at('theirs'), 'a');
    expect(statSync(at('theirs'))).toMatchObject({ uid: 1234, gid: 2345, size: 1 });
  });

  test('a read-only file is not replaced', () => {
    chmodSync(folder, 0o777);
    writeFileSync(at('kept'), 'earlier', { mode: 0o444 });
    const code = `const write = ${writer}; if (process.getuid() === 0) process.setuid(1234); write('kept', 'a')`;
    expect(inShell('run', code).stderr).toMatch(/EACCES.*access/);
    expect(textOf('kept')).toBe('earlier');
  });

  test('symbolic links stay, even those to a file that is not there yet', () => {
    mkdirSync(at('deep/er'), { recursive: true });
    symlinkSync('deep/er', at('folder'));
    symlinkSync('folder/../target', at('second'));
    symlinkSync(at('second'), at('first'));
    for (const text of ['made', 'replaced']) {
      writeWhole(at('first'), text);
      expect([textOf('deep/target'), lstatSync(at('first')).isSymbolicLink()]).toEqual([text, true]);
    }
    symlinkSync('circle', at('circle'));
    expect(() => writeWhole(at('circle'), '')).toThrow('circle');
  });

  test('/dev/stdout goes where the output goes, in order', () => {
    const code = `console.log('a'); ${writer}('/dev/stdout', 'b'.repeat(3e5)); console.log('c')`;
    const expected = `a\n${'b'.repeat(3e5)}c\n`;
    expect(inShell('run', code).stdout).toBe(expected);
    inShell('echo first > log; run >> log; run | cat > piped', code);
    expect([textOf('log'), textOf('piped')]).toEqual([`first\n${expected}`, expected]);
  });

  test('a named pipe is written to if it is read, and refused if not', () => {
    execFileSync('mkfifo', [at('pipe')]);
    expect(() => writeWhole(at('pipe'), 'a')).toThrow('a pipe that nothing reads');
    const { stdout } = inShell('exec 3<>pipe; run && head -n 1 <&3', `${writer}('pipe', 'through\\n')`);
    expect([stdout, statSync(at('pipe')).isFIFO()]).toEqual(['through\n', true]);
  });

  test.runIf(linux)('a full device is an error', () => {
    expect(inShell('run > /dev/full', `${writer}('/dev/stdout', 'a')`).stderr).toContain('ENOSPC');
  });
});
