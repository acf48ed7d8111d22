import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../support/package-root.js';
import { cytnx, findPython } from '../../support/python.js';
import { UsageError } from '../../support/usage-error.js';
import { type ProcessOptions, processSubject } from '../subjects/process.js';
import type { Subject } from '../subjects/subject.js';

const cytnxName = /^cytnx(?::(.+))?$/is;

export const isCytnx = (name: string): boolean => cytnxName.test(name);

/** The real library, through its Python package. Unless the name is `cytnx:PYTHON`, an interpreter that has it is looked for. */
export async function cytnxSubject(options: Omit<ProcessOptions, 'command'>): Promise<Subject> {
  const python = findPython(cytnx, cytnxName.exec(options.name)?.[1]);
  // Unbuffered, so that what C++ prints can be read as soon as the call returns.
  const args = ['-B', '-u', join(packageRoot, 'parity', 'cytnx', 'serve.py')];
  const { status, stdout, stderr } = spawnSync(python, [...args, '--version'], {
    encoding: 'utf8',
    timeout: 120_000,
  });
  if (status !== 0) throw new UsageError(`Cytnx does not load in ${python}: ${stderr.trim().slice(-1500)}`);
  const note = `Cytnx ${stdout.trim().split('\n').at(-1)} in ${python}`;

  // The process is killed, not asked to end, so it cannot clear up after itself.
  const scratch = mkdtempSync(join(tmpdir(), 'tensorshift-cytnx-'));
  const clearUp = (): void => {
    process.off('exit', clearUp);
    rmSync(scratch, { recursive: true, force: true });
  };
  process.on('exit', clearUp);
  const subject = await processSubject({ ...options, note, command: [python, ...args, scratch] });
  return { ...subject, close: () => subject.close().finally(clearUp) };
}
