import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { endingOf } from '../../support/processes.js';
import { cytnx, findPython } from '../../support/python.js';
import { UsageError } from '../../support/usage-error.js';
import type { Step } from '../program/types.js';
import { type ProcessOptions, processSubject } from '../subjects/process.js';
import type { Subject, Trace } from '../subjects/subject.js';
import { pythonFolder } from './helper-text.js';
import { statementsOf } from './statements.js';

const cytnxName = /^cytnx(?::(.+))?$/is;

export const isCytnx = (name: string): boolean => cytnxName.test(name);

// Unbuffered, so that what C++ prints can be read as soon as the call returns.
const server = ['-B', '-u', join(pythonFolder, 'serve.py')];
const programsInSharedFork = 1000;
/** A hang would be waited for twice, and more of them follow while it is shrunk. */
const programsAloneAfterHang = 50;

function encode(steps: readonly Step[]): string {
  const json = JSON.stringify(statementsOf(steps));
  return String(Buffer.byteLength(json)).padStart(10, '0') + json;
}

async function versionIn(python: string): Promise<string> {
  const child = spawn(python, [...server, '--version'], {
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 120_000,
  });
  const { succeeded, output } = await endingOf(child);
  if (!succeeded) throw new UsageError(`Cytnx does not load in ${python}: ${output.trim().slice(-1500)}`);
  return output.trim().replace(/^.*\n/s, '');
}

/**
 * A fork costs more than most programs, so they first share one. Only an answer that the caller vouches for is taken
 * from there: any other may be the harm of an earlier program, and is asked for again in a fork of its own.
 */
function sharingWhileRight(alone: Subject, openShared: () => Promise<Subject>): Subject {
  let shared: Promise<Subject> | undefined;
  let wary = 0;

  async function run(steps: readonly Step[], isRight?: (trace: Trace) => boolean): Promise<Trace> {
    if (isRight !== undefined && wary-- <= 0) {
      shared ??= openShared();
      const trace = await (await shared).run(steps);
      if (isRight(trace)) return trace;
    }
    const trace = await alone.run(steps);
    if (trace.observations.at(-1)?.fault?.startsWith('gave no answer')) wary = programsAloneAfterHang;
    return trace;
  }

  async function close(): Promise<void> {
    await Promise.allSettled([alone.close(), shared?.then((subject) => subject.close())]);
  }

  return { ...alone, run, close };
}

/** The real library, through its Python package. Without a `:PYTHON`, an interpreter that has it is looked for. */
export async function cytnxSubject(options: Omit<ProcessOptions, 'command'>): Promise<Subject> {
  const python = findPython(cytnx, cytnxName.exec(options.name)?.[1]);
  const note = `Cytnx ${await versionIn(python)} in ${python}`;

  // The process is killed, not asked to end, so it cannot clear up after itself.
  const scratch = mkdtempSync(join(tmpdir(), 'tensorshift-cytnx-'));
  const clearUp = (): void => {
    process.off('exit', clearUp);
    rmSync(scratch, { recursive: true, force: true });
  };
  process.on('exit', clearUp);
  // glibc counts the blocks in its thread cache as in use, which would hide a small leak.
  const tunables = [process.env.GLIBC_TUNABLES, 'glibc.malloc.tcache_count=0'].filter(Boolean).join(':');
  const open = (programsInFork: number): Promise<Subject> =>
    processSubject({
      ...options,
      note,
      encode,
      command: [python, ...server, scratch, String(programsInFork)],
      env: { ...process.env, GLIBC_TUNABLES: tunables },
    });
  const subject = sharingWhileRight(await open(1), () => open(programsInSharedFork));
  return { ...subject, close: () => subject.close().finally(clearUp) };
}
