import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../support/package-root.js';
import { Remote } from '../../support/remote.js';
import { scratchFolder } from '../../support/scratch.js';
import type { PythonSubject } from '../cases/case.js';
import { bytesOf, type Dense } from '../cases/dense.js';
import { caseNamed } from '../cases/index.js';
import { Checker } from '../check.js';
import { type Contestant, oneThread, type Round } from '../contestant.js';
import type { LoopLength } from '../loop.js';

/** What serve.py offers. Elements cross in files, as their raw bytes. */
interface Service {
  /** Gives the library's name and version. */
  prepare(name: string, size: number, operands: (Omit<Dense, 'lanes'> & { path: string })[]): string;
  /** Writes the last result to `path`. */
  round(milliseconds: number, calls: number, path: string): Round & { shape: number[] };
}

/** Python times its own loops. Their results are checked here, as any other subject's are. */
export function pythonContestant(subject: PythonSubject, python: string, signal?: AbortSignal): Contestant {
  const folder = scratchFolder();
  const remote = Remote.program<Service>(
    [python, '-B', join(packageRoot, 'bench/python/serve.py'), subject],
    {
      env: { ...process.env, ...oneThread },
      killSignal: 'SIGKILL',
      signal,
    },
  );
  let checker: Checker;
  async function round({ milliseconds, calls = 1 }: LoopLength): Promise<Round> {
    const path = join(folder, 'result');
    const { shape, ...timed } = await remote.ask('round', milliseconds, calls, path);
    checker.check({ shape, lanes: readFileSync(path) }, timed.calls);
    rmSync(path);
    return timed;
  }
  return {
    async prepare({ case: name, size, warmUpMs }) {
      const benchCase = caseNamed(name);
      checker = new Checker(benchCase, size);
      const operands = benchCase.operands(size).map(({ dtype, shape, lanes }, index) => {
        const path = join(folder, `operand-${index}`);
        writeFileSync(path, bytesOf(lanes));
        return { dtype, shape, path };
      });
      const version = await remote.ask('prepare', name, size, operands);
      const firstMs = (await round({ milliseconds: 0 })).meanMs;
      if (firstMs < warmUpMs) await round({ milliseconds: warmUpMs - firstMs });
      return { version, firstMs };
    },
    round,
    [Symbol.dispose]() {
      remote[Symbol.dispose]();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
