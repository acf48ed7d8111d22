import { spawnSync } from 'node:child_process';
import { UsageError } from './usage-error.js';

export interface PythonPackage {
  /** As people write it. */
  readonly title: string;
  readonly module: string;
  /** The environment variable that names an interpreter. */
  readonly variable: string;
  /** How to get it, as a sentence. */
  readonly advice: string;
}

export const cytnx: PythonPackage = {
  title: 'Cytnx',
  module: 'cytnx',
  variable: 'TENSORSHIFT_CYTNX_PYTHON',
  advice:
    'Install it with `python3 -m venv .venv && .venv/bin/pip install cytnx`, and name the subject cytnx:.venv/bin/python.',
};

export const numpy: PythonPackage = {
  title: 'NumPy',
  module: 'numpy',
  variable: 'TENSORSHIFT_NUMPY_PYTHON',
  advice: 'Run `pip install numpy`.',
};

const usualInterpreters = process.platform === 'win32' ? ['python'] : ['python3', '/usr/bin/python3'];

const absent = 3;
// A folder of the module's name in the working directory is not the package. Importing it would take seconds.
const probe = `
import sys
sys.path = [folder for folder in sys.path if folder]
from importlib.util import find_spec
spec = find_spec(sys.argv[1])
print("found") if spec and spec.origin else sys.exit(${absent})`;

function obstacle(python: string, { module }: PythonPackage): string | undefined {
  const { error, status, stdout } = spawnSync(python, ['-c', probe, module], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  if (error) return `cannot be run (${'code' in error ? error.code : error.message})`;
  if (status === absent) return `has no module ${module}`;
  return status === 0 && stdout.includes('found') ? undefined : 'does not run as Python 3';
}

/** An interpreter that has the package. One that the user named is never passed over for another. */
export function findPython(
  wanted: PythonPackage,
  named: string | undefined = process.env[wanted.variable],
): string {
  const obstacles: string[] = [];
  for (const python of named ? [named] : usualInterpreters) {
    const found = obstacle(python, wanted);
    if (found === undefined) return python;
    obstacles.push(`${python} ${found}`);
  }
  throw new UsageError(
    `${wanted.title} was not found: ${obstacles.join(', and ')}. ${wanted.advice} ` +
      `${wanted.variable} names the Python to use.`,
  );
}
